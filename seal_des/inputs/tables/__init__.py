"""The kinds of input table, one to a module.

Start with ``dataset.py``, which loads, names and writes any of them. ``ice.py`` is the shortest
example: a kind only has to ``read`` a table of cells, and give its values back as a ``frame``.
"""
