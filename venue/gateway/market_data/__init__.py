"""Market data: what the public sees of books, trades and phases."""
