"""The report of the checks on a fit to the surveys."""
