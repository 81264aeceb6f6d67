"""Catches as ICES advises them: the equilibrium catch, the catch that holds N70, and PBR."""

from typing import Self

import attrs
import pandas as pd

from seal_des.management.advice.allowance import Allowance
from seal_des.management.branch import Branch
from seal_des.management.harvest import Harvest
from seal_des.management.reference_points import ReferencePoints
from seal_des.management.solvers import AboveN70, Solution, equilibrium_catch
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.advice import Plan

COLUMNS = ("name", "pup_share", "catch", "pups", "one_plus", "note")


@attrs.frozen(eq=False)
class IcesCatches:
    """The three catches for one share of pups, each in seals landed a year."""

    pup_share: float
    equilibrium: Solution
    """From the central fit, as ICES finds it."""
    n70: Solution
    pbr: Solution

    @classmethod
    def of(cls, start: Branch, central: Branch, levels: ReferencePoints, pup_share: float) -> Self:
        use, plan = start.scenario.advice.ices, Plan(pup_share=pup_share)
        assert use
        usual = pup_share == start.scenario.future.pup_share
        harvest = Harvest.of(start.scenario, Plan() if usual else plan, "advice.ices")
        _, present = start.present(harvest)
        return cls(
            pup_share,
            equilibrium=equilibrium_catch(central, harvest, use.years),
            n70=AboveN70(start, harvest, levels).safe_catch(),
            pbr=Solution(Allowance.of(start, harvest, present).quota),
        )

    @property
    def by_name(self) -> dict[str, Solution]:
        return {"equilibrium_catch": self.equilibrium, "n70_catch": self.n70, "pbr": self.pbr}


def pup_shares(scenario: Scenario) -> list[float]:
    """Those for which the catches are wanted, the future's own first."""
    use = scenario.advice
    if not use.ices or not use.solvers:
        return []
    return list(dict.fromkeys([scenario.future.pup_share, *use.ices.other_pup_shares]))


def table_of(options: tuple[IcesCatches, ...]) -> pd.DataFrame:
    rows = [
        {"name": name, "pup_share": each.pup_share, "catch": found.catch, "note": found.why_not}
        for each in options
        for name, found in each.by_name.items()
    ]
    table = pd.DataFrame(rows, columns=list(COLUMNS)).astype({"catch": float, "pup_share": float})
    pups = table["catch"] * table["pup_share"]
    return table.assign(pups=pups, one_plus=table["catch"] - pups)
