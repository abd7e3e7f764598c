"""What can be read from the journal afterwards: an order's life, a past book, and the day's reports."""
