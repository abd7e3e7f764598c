"""What the console shows, built in the core between turns. No view walks all the orders or all the trades."""
