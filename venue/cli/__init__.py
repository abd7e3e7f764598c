"""The venue command."""
