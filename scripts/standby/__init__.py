"""A primary and a standby on three NATS servers, under load and through faults."""
