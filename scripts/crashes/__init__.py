"""Kill the real venue under load, again and again, and check from the members' side that nothing is lost."""
