"""The event engine and the matrix engine, behind one interface, and their common result."""

from seal_des.engines.events import EventSimulation
from seal_des.engines.matrix import MatrixSimulation
from seal_des.engines.simulation import Simulation

ENGINES: dict[str, type[Simulation]] = {"events": EventSimulation, "matrix": MatrixSimulation}
"""``ENGINES[scenario.engine](scenario, parameters)`` stands at the start of the first year."""
