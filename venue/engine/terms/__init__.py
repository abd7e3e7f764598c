"""The plain data of the market: orders' terms, commands, events, trades, and what snapshots store."""
