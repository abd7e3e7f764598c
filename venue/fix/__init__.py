"""FIX as text: framing, fields, and the one definition behind both dictionaries."""
