"""Entries, state and situation: data only."""
