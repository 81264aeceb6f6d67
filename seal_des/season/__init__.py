"""The seal year, as SimPy runs it.

- ``calendar.py``: what happens in a year. ``_seasonal`` lists it all.
- ``year.py``: the SimPy kernel, and all that a process can see and do.
- ``process.py``: the class that each of ``processes``, and a user's own, derives from.
- ``steps.py`` and ``clock.py``: phases, and how a window is cut into steps.
- ``ice_cover.py`` and ``log.py``: the ice as a process reads it, and the event log.
"""
