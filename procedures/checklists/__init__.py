"""Procedures that are walked step by step."""
