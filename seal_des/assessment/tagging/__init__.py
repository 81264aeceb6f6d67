"""Mark-recapture, from real tags and from simulated ones."""
