"""The durable record of everything that the venue was told."""
