"""Requests in: each FIX message is read, and becomes an engine command or a refusal."""
