"""Simulated members that keep a market lively, over ordinary FIX connections."""
