"""Closed-loop trials of harvest rules against a hidden truth.

``evaluation.py`` has ``mse``, which runs each of the ``cases.py`` through ``closed_loop.py``. There
the seals of ``truth.py`` yield ``evidence.py``, an assessor fits it, and one of ``procedures.py``
sets the quota. ``performance.py``, ``tally.py`` and ``verdicts.py`` sum up.
"""
