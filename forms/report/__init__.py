"""The report on an incident."""
