"""A small FIX client."""
