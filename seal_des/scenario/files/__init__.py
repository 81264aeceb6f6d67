"""Scenario files.

``loading.py`` reads them and ``writing.py`` writes them. ``starters.py`` makes the short ones that
``init`` gives. ``differences.py`` finds what a user changed, and ``fingerprint.py`` whether a saved
fit still belongs.
"""
