"""Hunts: whom a fleet can reach, how it paces itself, and when it stops.

- ``outing.py``: the one step in which seals are struck.
- ``hunt.py`` asks it for a number or a share, and ``quota.py`` for a day's capacity.
- ``ground.py`` and ``access.py``: which seals are within reach, and whether the season is open.
- ``pace.py`` and ``account.py``: how a catch is spread over days, and over a fleet's seasons.
"""
