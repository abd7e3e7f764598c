"""A derivatives exchange that follows MEFF's published rules, reached over FIX."""
