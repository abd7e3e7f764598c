"""Theoretical prices (F1). They are worked out here in floating point and journaled as integers, never recomputed."""
