"""One grammar for all prompts: what the Fdl types, read against the names in the rulebook."""
