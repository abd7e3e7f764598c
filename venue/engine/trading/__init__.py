"""Continuous trading: an order's way from admission through the book."""
