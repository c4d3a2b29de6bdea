"""The append-only journal: one SQLite file."""
