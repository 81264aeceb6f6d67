"""``run``, in ``running.py``, and ``compare``, which runs both engines, in ``comparison.py``."""
