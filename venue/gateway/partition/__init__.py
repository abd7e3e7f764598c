"""What one partition of a split market does with letters: its own, and those of the others."""
