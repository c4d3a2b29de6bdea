"""Drills: the real desk and UI on a journal of their own, with simulated callers."""
