"""The built-in scenarios, and example scripts."""
