"""Fitting the model to surveys, and running it."""
