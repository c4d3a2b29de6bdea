"""A simulated railway that knows no rule, and the people on it. It judges a desk by what happens to the trains."""
