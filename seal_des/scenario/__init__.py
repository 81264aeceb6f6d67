"""Frozen classes that describe a run, and the TOML files that hold them."""
