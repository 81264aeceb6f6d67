"""What a scenario is refused for, once each of its values is good by itself.

``consistency.py`` has ``check_run`` and ``check_year``, which call ``ice.py``, ``ordering.py`` and
``top_age.py``. ``periods.py`` comes last, since it needs the settings of each year.
``alternatives.py`` checks that several fits can be pooled.
"""
