"""A year's ice, and the pups that it costs.

- ``model.py``: what the engines ask of the ice, and ``ice_of``, which picks the scenario's model.
- ``recorded.py``: the loss is an input, and falls on set days.
- ``dated.py``: the loss follows from when pups are born and when their ice goes.
- ``drowning.py`` and ``break_ups.py``: the integrals and the dates that ``dated.py`` works with.
"""
