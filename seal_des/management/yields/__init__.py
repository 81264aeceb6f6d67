"""Sustainable yield under density dependence."""
