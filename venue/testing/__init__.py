"""Tools for tests and benchmarks that need a real venue, ours or a member's."""
