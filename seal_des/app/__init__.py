"""The classroom app.

``page`` lays out the views, one module to each. The browser sends a view's controls as one
``Question``. ``serving`` has ``jobs`` call the view's ``answer``, which uses the public interface.

- The views are ``history``, ``seal_year``, ``cohorts``, ``thousand_pups``, ``harvest_plans`` and
  ``wrong_surveys``. They are built from ``parts``, ``charts`` and ``words``.
- The map, ``seal_year``: ``year_controls`` describe a ``spring``, which a ``diary`` notes down day
  by day. ``sea_map``, ``year_tables``, ``explanation`` and ``years_after`` show it.
- ``stories`` are guided links, and ``links`` keeps those of earlier releases working.
"""
