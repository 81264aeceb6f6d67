"""A scenario: frozen settings, the files that hold them, and what can be said of them unrun.

- ``settings``: every key, declared once. ``model.py`` adds ``set``, ``add`` and ``in_year``.
- ``keys.py``, ``document.py`` and ``convert.py``: from dotted keys to nested tables to settings.
- ``by_year.py`` and ``changes.py``: the settings of one year, and changes that begin later.
- ``checks``: what is refused. ``files``: reading and writing TOML.
- ``walk.py``: which settings are read and which are assumed. ``effects.py``, ``notices.py`` and
  ``ice_notices.py`` tell the user.
"""
