"""Who may be where, whatever has failed: vehicles, runs, closures and single faults."""
