"""A folder or module for each kind of outcome, with its page and its figures.

Each page registers itself with ``describe``.
"""
