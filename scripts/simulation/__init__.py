"""A seeded simulation of the whole venue without its sockets. docs/simulation.md is the manual."""
