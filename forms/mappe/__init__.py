"""The binder for a desk without a computer."""
