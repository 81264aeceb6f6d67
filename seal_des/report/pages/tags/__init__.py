"""The reports of tag recoveries, real or simulated."""
