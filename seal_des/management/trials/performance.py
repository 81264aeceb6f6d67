"""How a rule fared: the measures that are taken of a block of replicates."""

import attrs
import numpy as np

from seal_des.arrays import Bools, Floats, ratio
from seal_des.engines.record import Record
from seal_des.management.reference_points import ReferencePoints
from seal_des.management.trials.cases import CaseSetup
from seal_des.management.trials.landings import landings_before

METRICS = (
    *("p_below_n70", "p_below_n50", "p_below_n30", "lowest_depletion", "final_depletion"),
    *("mean_catch", "mean_quota", "shortfall", "catch_variation", "largest_cut", "first_cut"),
    *("p_decline", "p_unnoticed", "years_to_notice", "failed_fits"),
)

KEPT = ("total", "quota", "sought", "managed_landed", "deaths_by_region")
"""What is kept of a trial's true seals."""


@attrs.frozen(eq=False)
class Performance:
    """What happened to a block under one rule, and what its manager made of it."""

    setup: CaseSetup
    past: Floats
    """True totals before the trial, shaped (year, replicate)."""
    record: Record
    estimated: list[Floats]
    """For each assessment, its totals from the first year, projected to the next assessment.
    They are NaN if the manager has no model."""
    converged: list[Bools]

    @property
    def totals(self) -> Floats:
        return self.record["total"]

    def measures(self) -> Floats:
        """Shaped (metric, replicate). NaN marks a replicate to which one does not apply."""
        found = self._depletion() | self._catch() | self._notice()
        found["failed_fits"] = np.mean(np.logical_not(self.converged), axis=0)
        return np.array([found[name] for name in METRICS], dtype=float)

    def _depletion(self) -> dict[str, Floats | Bools]:
        """Against each replicate's own true Nmax: its highest total before the trial."""
        points, lowest = ReferencePoints.of(self.past), np.min(self.totals, axis=0)
        nmax = np.asarray(points.nmax)
        return {
            **{f"p_below_{name}": lowest < level for name, level in points.levels.items()},
            "lowest_depletion": ratio(lowest, nmax),
            "final_depletion": ratio(self.totals[-1], nmax),
        }

    def _catch(self) -> dict[str, Floats | Bools]:
        """Over the years whose landings the rule sets."""
        years, known = self.setup.years[:-1], dict(self.setup.truth.future.known_landings)
        managed = [row for row, year in enumerate(years) if year not in known]
        quotas, sought, landed = (
            self.record[name][managed] for name in ("quota", "sought", "managed_landed")
        )
        latest = landings_before(self.setup.truth, years[managed[0]])
        before = np.full_like(quotas[0], np.nan if latest is None else latest)
        cuts = ratio(quotas[:-1] - quotas[1:], quotas[:-1])
        changes = np.abs(np.diff(landed, axis=0)).sum(axis=0) / max(len(cuts), 1)
        return {
            "mean_catch": landed.mean(axis=0),
            "mean_quota": quotas.mean(axis=0),
            "shortfall": np.maximum(sought - landed, 0.0).mean(axis=0),
            "catch_variation": ratio(changes, landed.mean(axis=0)),
            "largest_cut": cuts.max(axis=0, initial=0.0),
            "first_cut": np.maximum(ratio(before - quotas[0], before), 0.0),
        }

    def _notice(self) -> dict[str, Floats | Bools]:
        """From the first year of a true decline until the assessment in force shows one."""
        setup, before, level = self.setup, len(self.past), 1 - self.setup.settings.decline
        totals = np.vstack([self.past, self.totals])
        declined = (totals < level * np.maximum.accumulate(totals))[before:]
        shown = np.zeros_like(declined)
        for year, estimated in zip(setup.assessment_years, self.estimated, strict=True):
            row = year - setup.years[0]
            shown[row:] = estimated[before + row] < level * estimated[: before + row].max(axis=0)
        noticed = shown & np.logical_or.accumulate(declined)
        ever, seen = declined.any(axis=0), noticed.any(axis=0)
        delay = noticed.argmax(axis=0) - declined.argmax(axis=0)
        return {
            "p_decline": np.asarray(ever),
            "p_unnoticed": np.where(ever & np.isfinite(self.estimated[0][0]), ~seen, np.nan),
            "years_to_notice": np.where(seen, delay, np.nan),
        }
