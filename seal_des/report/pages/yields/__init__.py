"""The report of yield curves."""
