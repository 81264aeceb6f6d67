"""From a file to cells under their headers, each of which knows its place in the file.

Start with ``table.py``, which is all that a kind of table sees. A file reaches it in this order:

1. ``text.py`` reads the bytes, and ``delimited.py``, ``workbook.py`` or ``r_files.py`` makes rows.
2. ``rows.py``, ``grid.py`` and ``columns.py`` find the table, and ``selection.py`` its rows.
3. ``headers.py``, ``numerals.py`` and ``dates.py`` say what each cell means.

``calendar_days.py`` reads a column of dates, and ``neighbours.py`` finds values that are unlikely.
``reshaping.py`` turns long tables wide and back. ``reading.py`` notes every cell that is not used.
"""
