"""What `behelf check` looks for, before a failure finds it."""
