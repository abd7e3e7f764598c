"""A seeded simulation of the whole venue without its sockets. docs/developing/simulation.md is the manual."""
