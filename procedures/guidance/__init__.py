"""What the Fdl has to know and do now."""
