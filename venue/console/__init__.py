"""The supervisor's web console: a helper process, and the views that the core builds for it."""
