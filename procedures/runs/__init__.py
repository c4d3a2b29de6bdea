"""What is reported of a run: that it is agreed, has left, has arrived, or has ended elsewhere."""
