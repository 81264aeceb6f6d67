"""Small scenarios whose outcome can be worked out by hand."""

from importlib import resources
from pathlib import Path

import numpy as np
import pytest

import seal_des
from seal_des.conditions.parameters import Parameters
from seal_des.inputs import dfo_workbooks
from seal_des.scenario.document import nested, overlaid
from seal_des.scenario.files.loading import built_in, built_in_settings

DATA = Path(str(resources.files("seal_des.data")))
WORKBOOKS = (Path(__file__).parents[2] / "../shared/dfo-workbooks").resolve()
needs_workbooks = pytest.mark.skipif(not WORKBOOKS.is_dir(), reason="DFO's workbooks are not here")


def built_in_cases(but=()):
    """A test case for each built-in scenario. One that reads DFO's workbooks needs them."""
    for name in built_in():
        if name not in but:
            _, files = built_in_settings(name)
            reads_workbooks = dfo_workbooks.CHECKSUMS.keys() & files.values()
            yield pytest.param(name, marks=[needs_workbooks] if reads_workbooks else [])


def plain(changes=None, **top_level):
    """Two herds of 1,000,000 seals in all, with no deaths and no hunt. 200,000 pups are born."""
    document = {
        "regions": ["Gulf", "Front", "Arctic", "Greenland"],
        "deterministic": True,
        "years": {"first": 2000, "last": 2001},
        "population": {"initial_abundance": 1e6},
        "mortality": {"rate": 0.0},
        "pregnancy": {"rates": [0.4]},
        "herds": {
            "Gulf": {
                "share": 0.3,
                "home": "Gulf",
                "whelping": {"opens": "Mar 1", "closes": "Mar 1"},
            },
            "Front": {
                "share": 0.7,
                "home": "Front",
                "whelping": {"opens": "Mar 9", "closes": "Mar 9"},
            },
        },
    }
    return seal_des.Scenario.from_document(
        overlaid(document, nested({**(changes or {}), **top_level}))
    )


def parameters_of(*values):
    """Initial abundance, mortality and perhaps the pup multiplier, each by replicate."""
    names = ("initial_abundance", "mortality", "pup_multiplier")
    return Parameters(dict(zip(names, values, strict=False)))


def fleet(region="Front", opens="Apr 1", closes="Apr 30", season=None, **settings):
    """A fleet with one season."""
    only = {"region": region, "opens": opens, "closes": closes, **(season or {})}
    return {"hunt": "landings", "seasons": {"only": only}, **settings}


def booked(result, **wanted):
    """The sum of the ledger's rows that have these values."""
    ledger = result.ledger
    for column, value in wanted.items():
        ledger = ledger[ledger[column] == value]
    return ledger["number"].sum()


def final(result, quantity="total"):
    return result.replicates(quantity).iloc[-1].mean()


def imbalance(result):
    """The largest error, by herd and year, in start + births - deaths = next start."""
    numbers, ledger = result.numbers_at_age, result.ledger
    start = numbers[numbers.age > 0].groupby(["year", "herd"]).number.sum().unstack()
    moves = ledger[ledger.cause != "shortfall"]
    net = moves.number.where(moves.cause == "births", -moves.number)
    net = net.groupby([moves.year, moves.herd]).sum().unstack().reindex_like(start).fillna(0.0)
    return (
        np.abs((start + net).to_numpy()[:-1] - start.to_numpy()[1:]).max() / start.to_numpy().max()
    )
