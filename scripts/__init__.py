"""Tools that are run from a checkout, as `python -m scripts.NAME`."""
