"""FIX messages to engine commands, and engine events to FIX messages. No I/O, so it replays exactly."""
