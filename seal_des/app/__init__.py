"""The classroom app.

``page`` puts the views together, one module to each. A view turns its controls into a scenario,
and shows what the public interface makes of it.
"""
