"""MEFF's daily files, read and written, and the example market in MEFF's manner."""
