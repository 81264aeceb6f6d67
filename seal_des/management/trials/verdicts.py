"""Whether each rule meets the objective in each case, as far as its replicates can tell."""

import attrs
import pandas as pd

from seal_des.management.verdict import Judge
from seal_des.scenario.model import Scenario

HOLDS, FAILS, UNCLEAR = "holds", "fails", "too close to tell"
_WORDS = {"meets": HOLDS, "misses": FAILS, "too_close": UNCLEAR}


def verdicts(scenario: Scenario, risk: pd.DataFrame) -> pd.DataFrame:
    """All are judged alike, on the chance that the true total is above N70.

    The levels come from K if every truth has one. The chance must be high enough in each year. If
    it is clearly too low at the start, which no rule can alter, only the last year is judged.
    """
    objective, n70 = scenario.advice.objective, risk[risk["level"] == "n70"]
    by_k, by_nmax = (n70[n70["reference"] == reference] for reference in ("k", "nmax"))
    rows = by_k if len(by_k) == len(by_nmax) else by_nmax
    judges = [attrs.evolve(Judge.of(scenario), replicates=count) for count in rows["replicates"]]
    at_start = map(Judge.verdict, judges, 1 - rows["at_start"])
    at_end = objective.judged == "last_year" or "misses" in at_start
    table = rows[["scenario", "rule", "replicates", "reference"]].assign(
        judged="last_year" if at_end else "every_year",
        chance=(1 - rows["at_end" if at_end else "in_worst_year"]).round(12),
    )
    table["lower"], table["upper"] = zip(*map(Judge.interval, judges, table["chance"]), strict=True)
    table["verdict"] = [_WORDS[found] for found in map(Judge.verdict, judges, table["chance"])]
    return table.reset_index(drop=True)
