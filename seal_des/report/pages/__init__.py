"""A folder or module for each kind of outcome, with its page and its figures.

Each page registers itself with ``content.describe`` when it is imported.
"""

import importlib
import pkgutil
from functools import cache

from seal_des.engines.result import Result
from seal_des.report import content

_OF_A_RUN = ("history.page", "integrated.sections")


def describe(outcome: object) -> content.Report:
    """The report of an outcome."""
    _import_pages(only_of_a_run=type(outcome) is Result)
    return content.describe(outcome)


def for_notices(outcome: object) -> content.Report:
    """A report that has an outcome's notices, and perhaps nothing else."""
    _import_pages(only_of_a_run=type(outcome) is Result)
    return content.for_notices(outcome)


@cache
def _import_pages(*, only_of_a_run: bool) -> None:
    """All the pages need all of seal-des and much of SciPy, which a plain run need not wait for."""
    names = [f"{__name__}.{name}" for name in _OF_A_RUN]
    if not only_of_a_run:
        names = [page.name for page in pkgutil.walk_packages(__path__, f"{__name__}.")]
    for name in names:
        importlib.import_module(name)
