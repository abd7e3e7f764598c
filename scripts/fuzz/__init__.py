"""Coverage-guided fuzzing of what a member can send: `make fuzz`."""
