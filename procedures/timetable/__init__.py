"""Which train comes next: the timetable, journeys in several runs, and trains that wait."""
