"""A derivatives exchange that follows MEFF's published rules, reached over FIX."""

from venue import compiled

compiled.activate()
