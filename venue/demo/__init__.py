"""Simulated members that keep the example market lively, over ordinary FIX connections."""
