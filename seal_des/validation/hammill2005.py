"""Hammill and Stenson (2005): the assessment, the smoother and the projections."""

from collections.abc import Iterator

import numpy as np

from seal_des.errors import InputError
from seal_des.inputs.tables.pregnancy import PregnancyRates
from seal_des.language import Message
from seal_des.management.advice.advising import advise
from seal_des.runs.running import run
from seal_des.scenario.files.loading import load
from seal_des.validation.claims import UNTOLD, Claim, Kind, Paper

PAPER = Paper(
    Message("Hammill and Stenson 2005"),
    Message(
        "The assessment uses the annual calendar, with every input at its mean. The projections "
        "use 1,000 replicates of the matrix model and the paper's lognormals, with r = 0.9 unless "
        "stated. The paper does not print the ages of its future catches, so ours are assumed."
    ),
)

# Table 6: the median and the 20th percentile of the 2011 total, in millions.
_TABLE_6 = {
    "250k": (5.72, 4.42),
    "275k": (5.77, 4.14),
    "300k": (5.65, 4.05),
    "325k": (5.52, 3.88),
    "350k": (5.40, 3.75),
}
_CV = {0.99: 0.15, 0.95: 0.18, 0.9: 0.20}
_LAST_SAMPLES = 1997
_ENGINES = {"matrix": Message("matrix"), "events": Message("events")}


def claims(samples: PregnancyRates | None, workers: int | None) -> Iterator[Claim]:
    yield from _assessment("matrix")
    yield from (claim.of_kind(Kind.REPEATED) for claim in _assessment("events"))
    yield _smoother(samples)
    yield from _projections(workers)


def _assessment(engine: str) -> Iterator[Claim]:
    result = run(load("nwa-2005", engine=engine, calendar="annual", deterministic=True))
    total, pups = result.replicates("total")[0], result.replicates("pups")[0]
    mortality, model = result.fit.parameters.mortality[0], _ENGINES[engine]
    yield Claim(Message("Mortality of ages 1+ ({model})", model=model), 0.057, mortality, 0.001)
    for year, seals, share in ((2005, 5.82e6, 0.02), (2004, 5.74e6, 0.02), (1971, 1.88e6, 0.05)):
        yield Claim.within(
            share, Message("Total {year} ({model})", year=year, model=model), seals, total[year]
        )
    yield Claim.within(
        0.05, Message("Total 1960 ({model})", model=model), 2.21e6, total[1960]
    ).out_of_reach(Message("It needs the 1960 age vector, which the paper does not print."))
    for year, seals in ((2000, 5.5e6), (2002, 5.76e6)):
        yield Claim.within(
            0.02, Message("Total {year} ({model})", year=year, model=model), seals, total[year]
        ).out_of_reach(
            Message("The cause is not known. Ours rises faster than the paper's from 2000 to 2005.")
        )
    for year, born in ((2004, 986_000), (1971, 393_000)):
        yield Claim.within(
            0.02, Message("Pups {year} ({model})", year=year, model=model), born, pups[year]
        )


def _smoother(rates: PregnancyRates | None) -> Claim:
    quantity, table = (
        Message("Table 3: largest gap from the smoothed pregnancy rates"),
        load().data.pregnancy,
    )
    if rates is None:
        return Claim(quantity, 0, UNTOLD, 0.07, evidence=Kind.UNTESTED).out_of_reach(
            Message("Not tried: DFO's raw samples do not ship. Give them with --pregnancy.")
        )
    assert table
    if not rates.samples or rates.ages.tolist() != table.ages.tolist():
        raise InputError(f"{rates.origin}: give raw samples (year, age, n, pregnant) of ages 4-8.")
    samples = rates.frame()
    then = PregnancyRates.load(samples[samples["year"] <= _LAST_SAMPLES])
    curves = zip(then.samples, then.bandwidths, strict=True)
    ours = np.column_stack([age.rates(table.years, width)[0] for age, width in curves])
    return Claim(quantity, 0, np.abs(ours - table.mean).max(), 0.07)


def _projections(workers: int | None) -> Iterator[Claim]:
    result = run(load("nwa-2005", engine="matrix"), workers=workers)
    plans = {name: result.scenario.advice.plans[name] for name in _TABLE_6}
    lognormal = {
        r: advise(
            result,
            {"advice.uncertainty": "lognormal", "advice.lognormal.correlation": r},
            plans=plans,
            solvers=[],
            workers=workers,
        )
        for r in _CV
    }
    loose, tight = (
        lognormal[r].projections.query("year == 2011").set_index("plan") for r in (0.9, 0.99)
    )
    yield Claim.within(0.02, "N70", 4.08e6, lognormal[0.9]["n70"]).of_kind(Kind.REPEATED)
    for plan, (median, _) in _TABLE_6.items():
        yield Claim.within(
            0.05,
            Message("Median 2011, plan {plan}", plan=plan),
            1e6 * median,
            loose["median"][plan],
        )
    for plan, (_, l20) in _TABLE_6.items():
        low, high = loose["l20"][plan], tight["l20"][plan]
        note = Message(
            "The published value lies between ours at r = 0.9 and r = 0.99. Shown are their "
            "midpoint, and half the gap."
        )
        claim = Claim(
            Message("L20 2011, plan {plan}", plan=plan),
            1e6 * l20,
            (low + high) / 2,
            (high - low) / 2,
            note,
        )
        yield claim.of_kind(Kind.OWN_TOLERANCE)
    ours = [lognormal[r].cv for r in _CV]
    for (r, cv), computed in zip(_CV.items(), ours, strict=True):
        note = Message("Only roughly: larger here, but of the same size and in the same order.")
        yield Claim(
            Message("CV of the 2005 total at r = {r}", r=r),
            cv,
            computed,
            cv / 2 * (ours == sorted(ours)),
            note,
        ).of_kind(Kind.OWN_TOLERANCE)
    paired = advise(
        result, plans={"250k": plans["250k"]}, solvers=["sustainable_yield"], workers=workers
    )
    step = 25_000  # Between the paper's plans.
    yield Claim(
        Message("Sustainable yield"), 250_000, paired["sustainable_yield"], step
    ).out_of_reach(
        Message("The cause is not known. The gap is already in the history: see the total of 2000.")
    )
