"""The years after the record, and what can be taken in them.

- ``future``: all that is drawn for a year to come. ``harvest``: how a managed catch is taken.
- ``quotas``: a plan as a policy for the forward loop. ``rules`` and ``estimate``: harvest rules.
- ``projection``: ``project``, which follows one plan and keeps all that a run does.
- ``branch``: every replicate at the start of a year, from which many futures can be tried.
- ``search``, ``solvers`` and ``verdict``: the largest catch, and whether an objective is met.
- ``reference_points``, ``levels``, ``capacity`` and ``pbr``: the sizes that plans are judged by.
- ``advice``, ``yields`` and ``trials``: the three commands that are built on these.
"""
