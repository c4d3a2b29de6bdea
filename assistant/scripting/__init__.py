"""Entries from programs: `behelf apply` and the scenarios."""
