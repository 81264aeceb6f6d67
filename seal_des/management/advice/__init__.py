"""Harvest advice: plans, projections and the catches that meet an objective."""
