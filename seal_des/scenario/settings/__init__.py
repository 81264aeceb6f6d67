"""Every key of a scenario, with its type, its sentence, when it is read and what it assumes.

Start with ``setting`` in ``fields.py``, and then ``whole.py``, which gathers the tables.
``when.py`` has the conditions for being read. Each other module has the tables of one subject.
"""
