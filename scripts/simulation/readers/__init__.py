"""What a connection knows from the FIX text that it was sent. Nothing here looks at the engine or the gateway."""
