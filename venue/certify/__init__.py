"""Takes a member's own system through a certification script. See docs/testing/certify.md."""
