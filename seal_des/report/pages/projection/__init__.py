"""The reports of a projection, and of the difference between two runs or projections."""
