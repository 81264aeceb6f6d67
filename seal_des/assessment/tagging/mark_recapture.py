"""Pup production from real tags: the paper's, or a user's."""

import os
from collections.abc import Sequence
from functools import cached_property
from importlib import resources
from pathlib import Path

import attrs
import pandas as pd

from seal_des.assessment.tagging.chapman import accumulated, chapman, pooled, tag_loss_bias, trends
from seal_des.errors import InputError
from seal_des.inputs.tables.tags import TagRecoveries
from seal_des.scenario.files.loading import built_in, load
from seal_des.scenario.model import Scenario

GREENLAND_SEA = "oien1992-cohorts.csv"
LOSSES = (0.05, 0.15, 0.25)
"""The shares of tags lost that the paper considers. The first was measured on harp seals."""
AGREEMENT = 0.001
"""An estimate reproduces a published one if it is within this share of it."""

ESTIMATE = ["cohort", "estimate", "se", "lower", "upper"]
COUNTS = ["tagged", "pup_catch", "recaptured", "examined"]


@attrs.frozen(eq=False, repr=False, slots=False)
class TagEstimates:
    """Each cohort's pup production. The scenario holds the recoveries and the corrections."""

    scenario: Scenario

    @property
    def recoveries(self) -> TagRecoveries:
        assert self.scenario.tagging.recoveries
        return self.scenario.tagging.recoveries

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """The estimate with its 95% limits, the counts behind it, and the estimate uncorrected."""
        counts = self._pooled(self.scenario.tagging.from_year)
        table = chapman(counts, self.scenario.tagging.assumed_seen)[ESTIMATE + COUNTS]
        return table.assign(uncorrected=chapman(counts)["estimate"])

    @property
    def surveys(self) -> pd.DataFrame:
        """The estimates in the form that ``data.surveys`` takes."""
        return as_surveys(self.estimates)

    @property
    def left_out(self) -> list[int]:
        """The cohorts that have no recapture as late as ``tagging.from_year``."""
        return sorted(set(self.recoveries.cohort.tolist()) - set(self.estimates["cohort"]))

    @property
    def series(self) -> pd.DataFrame:
        """Each cohort's estimate as years accumulate, from its first recapture on."""
        if self.recoveries.year is None:
            raise InputError(_needs_years(self.recoveries, "a series of estimates"))
        settings = self.scenario.tagging
        counts = accumulated(self.recoveries.frame(), settings.from_year).query("recaptured > 0")
        table = chapman(counts, settings.assumed_seen).reset_index(drop=True)
        return table[["cohort", "year", *ESTIMATE[1:], *COUNTS]]

    @property
    def trends(self) -> pd.DataFrame:
        """The yearly change in each cohort's series, and the P of its t-test."""
        return trends(self.series)

    def loss_bias(self, losses: Sequence[float] = LOSSES) -> pd.DataFrame:
        """The share by which each uncorrected estimate is too high, at each share of tags lost."""
        if not all(0 <= loss < 1 for loss in losses):
            raise InputError(f"losses: {losses} will not do. Give shares from 0 to under 1.")
        table = self.estimates
        biases = (
            table[["cohort"]].assign(
                loss=loss, bias=tag_loss_bias(table["uncorrected"], table["pup_catch"], loss)
            )
            for loss in losses
        )
        return pd.concat(biases).sort_values("cohort", kind="stable", ignore_index=True)

    @property
    def published(self) -> pd.DataFrame:
        """The standard estimate (every year, no correction) beside each published one.

        ``implied_recaptures`` is the count that comes nearest to the published estimate, and
        ``implied_estimate`` is what that count gives.
        """
        frame = self.recoveries.frame().reindex(columns=["cohort", "published_estimate"])
        published = frame.dropna().groupby("cohort")["published_estimate"].last()
        table = chapman(self._pooled(1)[["cohort", *COUNTS]])
        table = table.join(published.rename("published"), on="cohort", how="inner")
        escaped = (table["published"] - table["pup_catch"]).clip(lower=0)
        implied = ((table["tagged"] + 1) * (table["examined"] + 1) / (escaped + 1) - 1).round()
        implied = implied.clip(0, table[["tagged", "examined"]].min(axis=1)).astype(int)
        return table[["cohort", "published", "estimate", "recaptured"]].assign(
            agrees=(table["estimate"] / table["published"] - 1).abs() <= AGREEMENT,
            implied_recaptures=implied,
            implied_estimate=chapman(table.assign(recaptured=implied))["estimate"],
        )

    def __repr__(self) -> str:
        return f"<TagEstimates of {len(self.estimates)} cohorts, from {self.recoveries.name}>"

    def _pooled(self, from_year: int) -> pd.DataFrame:
        counts = self.recoveries.frame().astype({"tagged": int, "recaptured": int})
        if "year" in counts:
            counts = pooled(counts, from_year).query("recaptured > 0")
        return counts.sort_values("cohort", ignore_index=True)


def tag_estimates(
    source: Scenario | pd.DataFrame | str | os.PathLike[str] | None = None,
    *,
    from_year: int | None = None,
    loss: float | None = None,
    reporting: float | None = None,
) -> TagEstimates:
    """Estimate pup production from a table of tags, or from a scenario's ``tagging.recoveries``.

    With neither, it uses the Greenland Sea cohorts of Øien and Øritsland (1992). ``from_year``
    leaves out earlier recaptures (j). ``loss`` and ``reporting`` correct for tags that were lost,
    and for recovered tags of which only that share was reported.
    """
    if isinstance(source, str) and (source in built_in() or source.endswith(".toml")):
        source = load(source)
    scenario = source if isinstance(source, Scenario) else load()
    given = scenario.tagging.recoveries if isinstance(source, Scenario) else source
    if given is None:
        given = Path(str(resources.files("seal_des.data") / GREENLAND_SEA))
    recoveries = TagRecoveries.load(os.fspath(given) if isinstance(given, os.PathLike) else given)
    options = {"from_year": from_year, "assumed_loss": loss, "assumed_reporting": reporting}
    changes = {key: value for key, value in options.items() if value is not None}
    scenario = scenario.set(
        tagging={"recoveries": recoveries, "simulate": False, **changes},
        description=f"Mark-recapture estimates from {recoveries.name}",
    )
    first = scenario.tagging.from_year
    if first > 1 and recoveries.year is None:
        raise InputError(_needs_years(recoveries, f"tagging.from_year = {first}"))
    estimates = TagEstimates(scenario)
    if estimates.estimates.empty:
        raise InputError(
            f"{recoveries.origin}: no tag was recovered {first} or more years after tagging. Set "
            "tagging.from_year lower."
        )
    return estimates


def as_surveys(estimates: pd.DataFrame) -> pd.DataFrame:
    surveys = estimates[["cohort", "estimate", "se"]].rename(columns={"cohort": "year"})
    return surveys.assign(method="mark-recapture").reset_index(drop=True)


def _needs_years(recoveries: TagRecoveries, wanted: str) -> str:
    return (
        f"{recoveries.origin}: {wanted} needs the recaptures and the seals examined year by year, "
        "and this table has only totals. Give a 'year' column, and a row for each cohort and year."
    )
