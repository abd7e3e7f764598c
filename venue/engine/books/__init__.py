"""What is waiting to trade, what the public sees of it, and how it leaves."""
