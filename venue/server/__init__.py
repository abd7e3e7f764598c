"""The running venue: QuickFIX, the journal and the front door around the gateway."""
