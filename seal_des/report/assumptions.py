"""A scenario's assumptions, in words."""

from collections.abc import Iterable

import pandas as pd

from seal_des.inputs import limits
from seal_des.language import Message, _, day, listed, percent, plain, translated
from seal_des.report.content import Section
from seal_des.report.reading import contents
from seal_des.report.words import from_to
from seal_des.scenario.document import dotted
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.periods import Period
from seal_des.scenario.walk import assumed


def assumptions(scenario: Scenario, *variants: Scenario) -> Section:
    """What the answer rests on, in a scenario and in any variants of it that were run.

    Every row names the key that changes it.
    """
    rows = [row for one in (scenario, *variants) for row in assumed(one).items()]
    for addition in scenario.additions:
        name = type(addition).__name__
        rows.append((_("in Python"), Message("{name} was added by the user.", name=name)))
    tables = [_sentences(rows)]
    if scenario.fleets:
        tables.append(_fleets(scenario))
    if scenario.periods:
        periods = [
            (_years(period), plain(name), _changes(period))
            for name, period in scenario.periods.items()
        ]
        tables.append(pd.DataFrame(periods, columns=[_("Years"), _("Period"), _("What differs")]))
    data = [(plain(key), t.name, contents(t)) for key, t in scenario.data.tables().items()]
    if data:
        tables.append(pd.DataFrame(data, columns=[_("Data"), _("Read from"), _("Holds")]))
    text = _(
        "The values below are assumed or taken from the literature, and are not estimated here. "
        "The intervals on this page do not include the chance that they are wrong."
    )
    return Section(_("Assumptions"), [text], tables=tables)


def future_assumptions(scenario: Scenario, command: str) -> Section:
    """What a command that looks forward assumes, besides all that a run does."""
    of_history = assumed(scenario)
    rows = [row for row in assumed(scenario, command).items() if row[0] not in of_history]
    text = _("Every plan meets the same ice, the same pregnancy rates and the same other catches.")
    return Section(_("The future"), [text], tables=[_sentences(rows)])


def _sentences(rows: Iterable[tuple[str, Message]]) -> pd.DataFrame:
    keys = {translated(sentence): key for key, sentence in rows}
    return pd.DataFrame({_("Assumption"): list(keys), _("Setting"): list(keys.values())})


def _fleets(scenario: Scenario) -> pd.DataFrame:
    rows = []
    for name, fleet in scenario.fleets.items():
        seasons = (
            f"{plain(s.region)}, {from_to(day(s.opens), day(s.closes))}"
            for s in fleet.open_seasons.values()
        )
        catch = plain(f"by_{fleet.hunt}")
        lost = fleet.struck_and_lost
        losses = f"{percent(lost.pups)}; {percent(lost.one_plus)}"
        rows.append((plain(name), catch, "; ".join(seasons), losses, percent(fleet.reporting)))
    columns = [_("Fleet"), _("Catch"), _("Seasons"), _("Struck and lost (pups; 1+)"), _("Reported")]
    table = pd.DataFrame(rows, columns=columns)
    return table if scenario.seasonal else table.drop(columns=_("Seasons"))


def _years(period: Period) -> str:
    if period.years:
        return listed(period.years)
    if period.first and period.last and period.last - period.first < limits.YEARS:
        return f"{period.first}-{period.last}"
    return (
        _("from {first}", first=period.first)
        if period.first
        else _("to {last}", last=period.last)
        if period.last
        else _("all")
    )


def _changes(period: Period) -> str:
    changes = dotted(period.set).items()
    return "; ".join(
        f"{key} = {str(v).lower() if isinstance(v, bool) else v}" for key, v in changes
    )
