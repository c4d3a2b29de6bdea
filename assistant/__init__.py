"""The program: the journal, the desk, and the doors onto it."""
