"""Strategies: books that traders create on the legs of one of 30 types."""
