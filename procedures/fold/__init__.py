"""Entries -> situation. It follows the stored verdicts and judges nothing again."""
