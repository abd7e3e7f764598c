"""Erroneous trades (E1 to E9). Nothing is overwritten: a trade is reversed by one trade and replaced by another."""
