"""A split market under kills and network faults, checked from the members' side."""
