"""One generator for each thing the Fdl can do: it asks its questions and returns an entry."""
