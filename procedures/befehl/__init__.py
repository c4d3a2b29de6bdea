"""The Befehl: what has to hold for one, what goes on it, and how it reaches the driver."""
