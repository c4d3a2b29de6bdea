"""Reading a timetable, from the operator's own sheet or a GTFS feed, into the operator's folder."""
