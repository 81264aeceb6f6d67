"""Cohorts: the age pyramid through the years, one year's pups in it, and the life of one of them.

Every year goes to the browser at once, and ``player.js`` plays them there.
"""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from shiny import ui

import seal_des
from seal_des import Scenario
from seal_des.app import charts, one_seal, parts, year_controls
from seal_des.app.baseline import Baseline
from seal_des.app.downloads import TakeHome
from seal_des.app.question import Answer, Progress, Settings
from seal_des.app.words import _, about, cause_colours, named
from seal_des.colours import COLOURS
from seal_des.language import N_, compact, number, percent

if TYPE_CHECKING:
    from seal_des.management.projection import Projection

TITLE = N_("Cohorts")

_GROWN = 20  # The age, at the end of the history, of the cohort that is shown first.
_OLDEST_DRAWN = 24
_NEIGHBOURS = 10  # The years on each side with which a cohort is compared.
_CHOSEN = COLOURS[1]


def layout(scenario: Scenario) -> ui.TagList:
    years, past = year_controls.years_on_offer(scenario), scenario.modelled_years
    born = max(past[-1] - _GROWN, past[0])
    decades = {year: str(year) for year in years[:-6] if year % 10 == 0}
    return parts.view(
        _("What becomes of one year's pups?"),
        [
            parts.slider("born", _("Born in"), past, born, str),
            parts.slider("seal", _("Follow pup number"), range(1, one_seal.FOLLOWED + 1), 1, str),
        ],
        parts.slider("pace", _("Years a second"), (1, 2, 5, 10), 2, number, asks=False),
        above=parts.player("year", _("Year"), years, born + 1, str, decades, after="born"),
    )


def answer(baseline: Baseline, settings: Settings, progress: Progress) -> Answer:
    usual, born = baseline.carried_on(), settings["born"]
    at_age = baseline.kept("at age", partial(_at_age, usual))
    last = baseline.scenario.modelled_years[-1]

    def life(progress: Progress) -> ui.TagList:
        follow = partial(seal_des.follow, usual, one_seal.FOLLOWED, born=born)
        lives = baseline.kept(("lives", born), follow)
        return one_seal.shown(lives, settings["seal"], last)

    verdict = " ".join(_strength(at_age, born))
    small_print = [
        _(
            "These are a model's most likely numbers. Years after {last} are average ones.",
            last=last,
        ),
        *baseline.which_fit(),
    ]
    shown = ui.TagList(
        ui.p(ui.strong(verdict), class_="verdict"),
        ui.div(
            _pyramid(at_age.loc[: year_controls.years_on_offer(baseline.scenario)[-1]], born),
            ui.div(
                _first_years(usual, at_age, born), parts.place_for_later(_("Following one seal"))
            ),
            class_="cohort",
        ),
        parts.terms({_("Cohort"): _("The seals born in one year.")}, *small_print),
        baseline.notices(baseline.at_means()),
    )
    title = _("The pups of {year}", year=born)
    return Answer(shown, lambda: TakeHome(usual, title, [verdict, " ".join(small_print)]), life)


def _at_age(usual: "Projection") -> pd.DataFrame:
    """Seals by year, with a column for each age and sex. Age 0 is the pups born."""
    return usual.numbers_at_age.pivot_table("number", "year", ["age", "sex"], "sum")


def _of_age(at_age: pd.DataFrame, age: int) -> "pd.Series[float]":
    return at_age[[age]].sum(axis=1)


def _around(at_age: pd.DataFrame, born: int) -> list[int]:
    near = range(born - _NEIGHBOURS, born + _NEIGHBOURS + 1)
    return [year for year in near if year != born and year in at_age.index]


def _strength(at_age: pd.DataFrame, born: int) -> Iterator[str]:
    pups, yearlings = _of_age(at_age, 0), _of_age(at_age, 1)
    yield _(
        "Of the {pups} pups born in {year}, {alive} live to be one year old.",
        pups=about(pups[born]),
        year=born,
        alive=about(yearlings[born + 1]),
    )
    if usual := yearlings[[year + 1 for year in _around(at_age, born)]].mean():
        share = percent(yearlings[born + 1] / usual)
        yield _("That is {share} of the mean for cohorts within ten years of it.", share=share)


def _pyramid(at_age: pd.DataFrame, born: int) -> ui.HTML:
    """A year of pups dwarfs the rest, so the pyramid begins with the seals that are one year old.

    The oldest class holds many cohorts, and is never drawn.
    """
    top_age = at_age.columns.get_level_values("age").max()
    ages = range(max(min(_OLDEST_DRAWN, top_age - 1), 1), 0, -1)
    widest = max(at_age[list(ages)].max().max(), 1)
    step = charts.round_step(widest, 3)
    older = at_age[list(range(ages[0] + 1, top_age + 1))].sum(axis=1)
    return parts.from_template(
        "pyramid.html",
        title=_("Seals of each age, as the year begins"),
        sexes={"female": _("Females"), "male": _("Males")},
        rows=[(age, at_age[age] / widest, born + age - at_age.index[0]) for age in ages],
        ticks=[(50 * n / widest, compact(n)) for n in np.arange(step, widest, step)],
        age_label=_("Age"),
        chosen=(_("Born in {year}", year=born), _CHOSEN),
        not_drawn={
            _("Pups, not drawn:"): parts.counts(_of_age(at_age, 0)),
            _("Older than {age}, not drawn:", age=ages[0]): parts.counts(older),
        },
    )


def _first_years(usual: "Projection", at_age: pd.DataFrame, born: int) -> ui.HTML:
    """What became of the cohort's pups in their first year, beside those of the years around."""
    ledger = usual.ledger
    dead = ledger[(ledger["age_group"] == "pups") & ~ledger["cause"].isin(["births", "shortfall"])]
    fates = dead.pivot_table("number", "year", "cause", "sum").reindex(at_age.index).fillna(0.0)
    colours = cause_colours(fates.columns)
    fates = fates[list(colours)].rename(columns=named)
    fates.insert(0, _("Alive at one year"), _of_age(at_age, 1).shift(-1))
    rows = {str(born): fates.loc[born], _("Years around"): fates.loc[_around(at_age, born)].mean()}
    title = _("The pups born, and their first year")
    return charts.stacked(title, pd.DataFrame(rows).T, [COLOURS[2], *colours.values()])
