"""This PC: its configuration, and whether it is ready."""
