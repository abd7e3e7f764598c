"""What a market is made of: products, members, the calendar, and the files that describe them."""
