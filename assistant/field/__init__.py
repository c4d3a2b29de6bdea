"""The maintainers' page: a door onto the desk for reports from the track."""
