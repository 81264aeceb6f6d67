"""Why some cohorts are nearly missing, from the ledger and the record of removals."""

from collections.abc import Iterator

import pandas as pd

from seal_des.engines.result import Result
from seal_des.language import _, percent, seals

_WEAK = 0.5  # A weak cohort has under this share of the mean of its two neighbours.
_FELL_BEHIND = 0.75  # Its share is under this part of what it was at age one.
_MOST_TOLD = 3


def weak_cohorts(result: Result) -> list[str]:
    """A paragraph for each of the cohorts that fall furthest short of their neighbours."""
    numbers = result.numbers_at_age.assign(born=lambda rows: rows["year"] - rows["age"])
    top = result.scenario.population.top_age
    followed = numbers[(numbers["born"] >= result.years[0]) & (numbers["age"] < top)]
    sizes = followed.pivot_table("number", "born", "age", "sum")
    beside = (sizes.shift(1) + sizes.shift(-1)) / 2
    shares = (sizes / beside.where(beside >= 1)).drop(columns=0)
    latest = {born: shares.loc[born].dropna() for born in shares.dropna(how="all").index}
    weak = sorted(
        (born for born in latest if latest[born].iloc[-1] < _WEAK),
        key=lambda born: latest[born].iloc[-1],
    )
    return [" ".join(_account(result, born, latest[born])) for born in weak[:_MOST_TOLD]]


def _account(result: Result, born: int, shares: "pd.Series[float]") -> Iterator[str]:
    """``shares`` is the cohort's size over that of its neighbours, by age."""
    age, fates = int(shares.index[-1]), _fates(result)
    yield _(
        "At age {age}, the cohort born in {born} is only {shares} of the size of those born a "
        "year before and after it.",
        age=age,
        born=born,
        shares=percent(shares.iloc[-1]),
    )
    fates = fates.reindex([born - 1, born, born + 1])  # A year with no births has no row.
    fate, usual = fates.fillna(0.0).iloc[1], 1 - fates.iloc[[0, 2]].mean().sum()
    lived = max(1 - fate.sum(), 0.0)
    yield _(
        "In its first year poor ice killed {ice} of it, people killed {people}, and {natural} "
        "died of other causes. That left {lived} alive, against {usual} of those neighbours.",
        ice=percent(fate["ice"]),
        people=percent(fate["people"]),
        natural=percent(fate["natural"]),
        lived=percent(lived),
        usual=percent(usual),
    )
    born_then = result.replicates("pups").mean(axis=1)
    if (fewer := 1 - born_then[born] / born_then[[born - 1, born + 1]].mean()) > 1 - _FELL_BEHIND:
        yield _("There were also {fewer} fewer births that year.", fewer=percent(fewer))
    own, *others = (_recorded(result, year, age) for year in (born, born - 1, born + 1))
    if own and shares.iloc[-1] < _FELL_BEHIND * shares.iloc[0]:
        neighbours = sum(others) / 2
        yield _(
            "The recorded catch at age then takes {own} from this small cohort, and {neighbours} "
            "from each neighbour, so it falls further behind. If the ages in that record are only "
            "estimates, the gap may be too large.",
            own=seals(own),
            neighbours=seals(neighbours),
        )


def _recorded(result: Result, born: int, age: int) -> float:
    """The removals that the record assigns to a cohort from age one to this age, if it is used."""
    removals = result.scenario.data.removals
    if (
        not removals
        or removals.killed is None
        or not removals.aged
        or result.scenario.catch.one_plus_ages != "recorded"
    ):
        return 0.0
    by_year = dict(zip(removals.years, removals.killed, strict=True))
    ages = range(1, min(age, removals.killed.shape[1] - removals.plus_group))
    return float(sum(by_year[born + each][each] for each in ages if born + each in by_year))


def _fates(result: Result) -> pd.DataFrame:
    """By year, the shares of the pups born that ice, people and other causes killed."""
    pups = result.ledger.query("age_group == 'pups' and cause != 'shortfall'")
    cause = pups["cause"].where(pups["cause"].isin(["births", "ice"]), "natural")
    table = pups.assign(fate=cause.where(pups["fleet"] == "", "people")).pivot_table(
        "number", "year", "fate", "sum"
    )
    table = table.reindex(columns=["births", "ice", "people", "natural"]).fillna(0.0)
    whole_years = table[(table["births"] > 0) & (table.index < result.years[-1])]
    return whole_years.drop(columns="births").div(whole_years["births"], axis=0)
