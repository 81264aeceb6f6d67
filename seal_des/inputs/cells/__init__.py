"""From a file to cells under their headers, each of which knows its place in the file.

Start with ``table.py``, which is all that a kind of table sees. A file reaches it in this order:

1. ``text.py`` reads the bytes, and ``delimited.py`` or ``workbook.py`` makes rows of them.
2. ``rows.py``, ``grid.py`` and ``columns.py`` find the table among the rows.
3. ``headers.py``, ``numerals.py`` and ``dates.py`` say what each cell means.

``reshaping.py`` turns long tables wide and back. ``reading.py`` notes every cell that is not used.
"""
