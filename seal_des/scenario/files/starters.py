"""Short scenario files to start from: for a stock that ICES assesses, or for a new one."""

import os
import tomllib
from collections.abc import Mapping, Sequence
from importlib import resources
from pathlib import Path
from string import Template
from typing import Self

import attrs

from seal_des.inputs.ices import FLEET, IcesStock
from seal_des.inputs.tables.dataset import Dataset
from seal_des.inputs.tables.removals import Removals
from seal_des.inputs.tables.surveys import Surveys
from seal_des.scenario.files.writing import inline
from seal_des.scenario.model import Scenario

_TOP_AGE = 20  # ICES's plus group, unless the maturity of older ages is given.
_RECENT_YEARS = 5


@attrs.frozen(eq=False)
class Starter:
    """A scenario file that says only what it must, and the tables that it names."""

    text: str
    tables: Mapping[str, Dataset]
    guide: str = ""
    warnings: Sequence[str] = ()

    @classmethod
    def new(cls) -> Self:
        tables = {
            "surveys": Surveys.load({"rows": _template("surveys.csv"), "origin": "surveys.csv"}),
            "removals": Removals.load(
                {"rows": _template("removals.csv"), "origin": "removals.csv"}
            ),
        }
        return cls(_template("new.toml"), tables, _template("README.md"))

    @classmethod
    def from_ices(cls, folder: Path) -> Self:
        stock, name = IcesStock.read(folder), Path(os.path.abspath(folder)).name  # noqa: PTH100
        name = name.encode(errors="replace").decode()
        pups, older = stock.removals.landings[FLEET][-_RECENT_YEARS:].mean(axis=0).tolist()
        share = round(pups / (pups + older), 3) if pups else 0
        values = {
            "name": name,
            "first_year": stock.removals.years[0],
            "top_age": max(int(stock.maturity.ages[-1]), _TOP_AGE),
            "recent": {"catches": [round(pups + older)], "pup_share": share},
            **{key: {"median": mean, "sd": sd} for key, (mean, sd) in stock.priors.items()},
        }
        text = Template(_template("ices.toml")).substitute(
            {k: inline(v) for k, v in values.items()}
        )
        given = attrs.asdict(stock, recurse=False)
        tables = {key: table for key, table in given.items() if isinstance(table, Dataset)}
        return cls(text, tables, warnings=stock.warnings)

    def scenario(self) -> Scenario:
        document = tomllib.loads(self.text)
        del document["format"]
        return Scenario.from_document(document | {"data": document["data"] | dict(self.tables)})


def _template(name: str) -> str:
    return (resources.files("seal_des.scenario.files") / "templates" / name).read_text(
        encoding="utf-8"
    )
