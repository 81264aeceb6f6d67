"""The seals: herds, cohorts and regions, and the ledger of what befalls them.

- ``population.py``: the one array of numbers, and the only code that changes it. Read it first.
- ``layout.py``: which row is which region, herd, sex and age. ``groups.py``: views of those rows.
- ``changes.py``: how a process describes a death or a move. ``kernels.py`` carries those out.
- ``ledger.py``: where every change is booked.
- ``whole.py`` and ``followed.py``: the same seals, drawn as whole numbers or with some followed.
"""
