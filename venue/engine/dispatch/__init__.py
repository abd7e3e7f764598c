"""The engine's front: it hands each command and timer to its rule, and saves and restores the state."""
