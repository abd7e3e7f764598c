"""The front door: the process that owns the public port."""
