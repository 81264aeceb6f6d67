"""The seal year: its conditions, the two calendars and their processes."""
