"""Two ways to take seals through a year, with one interface and one kind of result.

- ``simulation.py``: the interface. ``events.py`` and ``matrix`` are the two engines.
- ``loop.py``: the one loop over years, which fills the one record, in ``record.py``.
- ``result.py``, ``tables.py`` and ``difference.py``: what a user gets from a record.
- ``start.py`` and ``replicates.py``: the first year's seals, and blocks of replicates.
"""

from seal_des.engines.events import EventSimulation
from seal_des.engines.matrix.simulation import MatrixSimulation
from seal_des.engines.simulation import Simulation

ENGINES: dict[str, type[Simulation]] = {"events": EventSimulation, "matrix": MatrixSimulation}
"""``ENGINES[scenario.engine](scenario, parameters)`` stands at the start of the first year."""
