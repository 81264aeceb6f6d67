"""The checks that reviewers expect of an integrated fit. Each has a table and a verdict.

``whole.py`` makes them all, and ``verdict.py`` has what they can conclude. ``starts.py`` and
``profile.py`` fit again, and read the last total with ``../totals.py``. ``runs.py`` and
``ages.py`` test the residuals. ``hindcasts.py`` judges the fits that lack the later data.
"""
