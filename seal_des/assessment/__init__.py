"""Fitting the model to data, and checking the fit.

- ``kinds``: how the rest of the package asks for parameters. Start there.
- ``objective.py``, ``search.py``, ``least_squares.py`` and ``fitting.py``: the fit to the surveys.
- ``integrated``: the fit to all the data.
- ``diagnostics.py``, ``profiles.py`` and ``retrospective.py``: the checks.
- ``tagging`` and ``cohort_analysis.py``: estimates that need no model of the population.
"""
