"""The kinds of fit. Each answers for its own centre, replicates, goodness and notices.

- ``kind.py``: what every kind must say, and what it gets for free. Read it first.
- ``surveys.py``: two parameters fitted to the pup surveys, or given in the scenario.
- ``saved.py``: parameters that are read from a file of draws.
- ``integrated.py``: many parameters fitted to all the data, now or earlier.

To add a kind, put a subclass of ``FitKind`` in this folder, and name it among the choices of
``fit.method``.
"""

import importlib
import pkgutil

from seal_des.assessment.kinds.kind import FitKind, Goodness, fitted, kind_of, with_parameters_of

for _module in pkgutil.iter_modules(__path__, f"{__name__}."):
    importlib.import_module(_module.name)

__all__ = ["FitKind", "Goodness", "fitted", "kind_of", "with_parameters_of"]
