"""Readers of users' files.

- ``cells``: from a CSV file or a workbook to a ``Table`` of cells under their headers.
- ``tables``: from a ``Table`` to one kind of data, such as surveys.
- ``ices.py``, ``dfo_workbooks.py`` and ``draws.py``: ICES's folders, DFO's files and saved fits.
- ``archive.py`` and ``manifest.py``: the checksums in a saved fit, and in a result folder.
- ``limits.py``: the most that is taken in.
"""
