"""A line as data: the model, reading it, and what is wrong with it."""
