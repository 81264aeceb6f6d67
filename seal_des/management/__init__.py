"""Projections, reference points, harvest rules, yield curves and closed-loop trials."""
