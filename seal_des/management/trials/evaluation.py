"""Management strategy evaluation: every rule against every case, block by block."""

import os
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import attrs
import pandas as pd

from seal_des.blocks import Progress, split, takes_scheduler, work_through
from seal_des.engines.result import Fit
from seal_des.engines.sources import as_scenario
from seal_des.errors import InputError, suggest
from seal_des.management.rules import Rule
from seal_des.management.trials.cases import CaseSetup
from seal_des.management.trials.checkpoint import Checkpoint
from seal_des.management.trials.closed_loop import Trial, with_true_draws
from seal_des.management.trials.procedures import Procedure, procedures_for
from seal_des.management.trials.tally import Tally
from seal_des.management.trials.verdicts import verdicts
from seal_des.scenario.checks.consistency import refuse_held_pair
from seal_des.scenario.model import Scenario
from seal_des.scenario.settings.mse import Case


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Evaluation:
    """The outcome of the trials. In each table, ``scenario`` names the case."""

    scenario: Scenario
    trials: Mapping[str, Trial]
    """By case."""
    true_fits: Mapping[str, Fit]
    """By case, the parameters of each true population."""
    depletion: pd.DataFrame
    """True and estimated totals over their Nmax, as in Leaper and Matthews' Table 4."""
    nmax: pd.DataFrame
    """As in their Table 5."""
    performance: pd.DataFrame
    risk: pd.DataFrame
    """The chance that the true total is under each level, of Nmax and of K."""
    levels: pd.DataFrame
    """The true Nmax and K of each case, as medians, and the levels that follow from them."""
    trajectory: pd.DataFrame
    """The true total, and the total as each assessment saw and projected it."""
    catch: pd.DataFrame
    """The mean quota and landings of each year."""
    deaths_by_region: pd.DataFrame
    """The true seals' mean deaths in each year of the trial, as in a run."""
    own_rules: tuple[str, ...]
    resumed: int
    """The blocks that were read from a checkpoint."""
    checkpoint: Checkpoint | None

    @property
    def rules(self) -> list[str]:
        return list(self.performance["rule"].unique())

    @property
    def procedures(self) -> dict[str, Procedure]:
        """Each rule with its settings, by name, as in the first case that tries it."""
        tried = [each for trial in self.trials.values() for each in trial.procedures]
        return {name: next(each for each in tried if each.name == name) for name in self.rules}

    @property
    def verdicts(self) -> pd.DataFrame:
        """Whether each rule meets the objective in each case."""
        return verdicts(self.scenario, self.risk)

    def __repr__(self) -> str:
        sizes = f"{len(self.trials)} case(s), {len(self.rules)} rule(s)"
        return f"<Evaluation of {self.scenario.name}: {sizes}>"


@takes_scheduler
def mse(
    scenario: Scenario | str = "leaper-2006",
    *,
    cases: Sequence[str] | None = None,
    rules: Sequence[str] | None = None,
    own_rules: Mapping[str, Rule] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Evaluation:
    """Try harvest rules on true populations that the assessment sees only through data.

    ``cases`` and ``rules`` choose among the scenario's. ``own_rules`` adds functions of an
    ``Estimate``, by name. Finished blocks are saved in the folder ``checkpoint``, and read from it
    by a run with the same settings.
    """
    scenario, own = as_scenario(scenario), dict(own_rules or {})
    chosen = {"mse.use_cases": cases, "mse.use_rules": rules}
    if chosen := {key: names for key, names in chosen.items() if names is not None}:
        scenario = scenario.set(chosen)
    refuse_held_pair(scenario, "mse")
    scenario = with_true_draws(scenario, workers)
    plans = _plans(scenario, own)
    batches = [batch for plan in plans for batch in _batches(scenario, *plan)]
    saved = None
    if checkpoint is not None:
        saved = Checkpoint.of(checkpoint, scenario, [*own, *own.values(), *scenario.additions])
    done = {
        (index, block)
        for index, batch in enumerate(batches)
        for block in batch.blocks
        if saved and saved.load(index, block)
    }

    tables, fits, levels = [], dict[str, Fit](), {}
    trials = {trial.setup.name: trial for trial in work_through(_prepare, plans, workers=workers)}
    tallies = _tallies(trials, batches, workers, saved, done, progress)
    for case, procedures, blocks in batches:
        tally = Tally.joined(islice(tallies, len(blocks)))
        tables.append(tally.tables(trials[case].setup, [rule.name for rule in procedures]))
        if case not in fits:
            fits[case], levels[case] = tally.fit, tally.levels(case)
    next(tallies, None)  # Lets the pool of workers finish.
    return Evaluation(
        scenario=scenario,
        trials=trials,
        true_fits=fits,
        levels=pd.concat(levels.values(), ignore_index=True),
        own_rules=tuple(own),
        resumed=len(done),
        checkpoint=saved,
        **{name: pd.concat([of[name] for of in tables], ignore_index=True) for name in tables[0]},
    )


class TrialGroup(NamedTuple):
    """The rules of a case that are tried on the same blocks of replicates."""

    case: str
    procedures: list[Procedure]
    blocks: list[range]


def _plans(scenario: Scenario, own: Mapping[str, Rule]) -> list[tuple[CaseSetup, list[Procedure]]]:
    """Each case with its rules. The integrated manager may be kept to some of the cases."""
    setups = _cases(scenario)
    names, costly = [setup.name for setup in setups], scenario.mse.integrated.cases
    if costly is None or scenario.mse.use_cases is not None or not scenario.mse.cases:
        costly = tuple(names)
    for name in sorted(set(costly) - set(names)):
        raise InputError(f"mse.integrated.cases: '{name}' is not a case. {suggest(name, names)}")
    plans = []
    for setup in setups:
        rules = procedures_for(setup, own)
        if rules := [r for r in rules if r.manager != "integrated_fit" or setup.name in costly]:
            plans.append((setup, rules))
    if not plans:
        raise InputError("mse.integrated.cases: there is no case to try. Name at least one.")
    return plans


def _batches(scenario: Scenario, setup: CaseSetup, rules: list[Procedure]) -> Iterator[TrialGroup]:
    """The integrated manager has the first replicates only, and fits them one at a time."""
    count, settings = scenario.replicate_count, scenario.mse
    costly = [rule for rule in rules if rule.manager == "integrated_fit"]
    if cheap := [rule for rule in rules if rule not in costly]:
        yield TrialGroup(setup.name, cheap, split(count, settings.block_size))
    if costly:
        yield TrialGroup(setup.name, costly, split(min(count, settings.integrated.replicates), 1))


def _cases(scenario: Scenario) -> list[CaseSetup]:
    known, names = scenario.mse.cases or {"unbiased": Case()}, scenario.mse.use_cases
    for name in names or ():
        if name not in known:
            raise InputError(f"mse.use_cases: '{name}' is not a case. {suggest(name, known)}")
    if names == ():
        raise InputError("mse.use_cases: there is no case to try. Name at least one.")
    return [CaseSetup.of(scenario, name, known[name]) for name in dict.fromkeys(names or known)]


def _tallies(
    trials: Mapping[str, Trial],
    batches: Sequence[TrialGroup],
    workers: int | None,
    saved: Checkpoint | None,
    done: set[tuple[int, range]],
    progress: Progress | None,
) -> Iterator[Tally]:
    """Every block of every batch, in order: read if it is ``done``, and else worked and saved."""
    parts = [attrs.evolve(trials[batch.case], procedures=batch.procedures) for batch in batches]
    grid = [(index, block) for index, batch in enumerate(batches) for block in batch.blocks]
    tasks = [(parts[index], block) for index, block in grid if (index, block) not in done]
    worked = work_through(_work, tasks, workers=workers)
    for finished, (index, block) in enumerate(grid, start=1):
        if saved and (index, block) in done:
            tally = saved.load(index, block) or _work((parts[index], block))
        else:
            tally = next(worked)
            if saved:
                saved.save(index, block, tally)
        if progress:
            progress(finished, len(grid))
        yield tally
    yield from worked


def _prepare(plan: tuple[CaseSetup, Sequence[Procedure]]) -> Trial:
    return Trial.of(*plan)


def _work(task: tuple[Trial, range]) -> Tally:
    return Tally.of(*task)
