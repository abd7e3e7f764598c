"""Benchmarks, one to a module, each with a docstring that states its mix and a `run(plan: Plan)` that prints."""
