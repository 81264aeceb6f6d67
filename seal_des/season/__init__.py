"""The seal year: its conditions, its calendar, and one module for each process."""
