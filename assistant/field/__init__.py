"""The pages for phones: maintainers report from the track, and drivers fetch a Befehl."""
