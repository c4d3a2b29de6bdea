"""Text, km, times and files as people write them."""
