"""What the order and the dates of events do to the answer.

- ``study.py``: what every study is. ``sweep.py`` varies values, and ``variants.py`` named variants.
- ``pairing.py`` runs the changes over the history, and ``forward.py`` under a plan.
- ``changes.py`` and ``ranges.py``: which changes can be compared, and how values are written.
"""
