"""Closed-loop trials of harvest rules against a hidden truth."""
