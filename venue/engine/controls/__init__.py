"""Filters, limits and protections."""
