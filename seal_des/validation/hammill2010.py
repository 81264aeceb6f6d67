"""Hammill et al. (2010): the Monte Carlo method, tried on the 2005 data."""

from collections.abc import Iterator

from seal_des.assessment.fitting import Fitter, refit
from seal_des.language import Message
from seal_des.scenario.files.loading import load
from seal_des.validation.claims import UNTOLD, Claim, Kind, Paper

PAPER = Paper(
    Message("Hammill et al. 2010"),
    Message(
        "The method is tried on the 2005 data, with the 1+ catch in proportion to numbers and "
        "10,000 replicates."
    ),
)


def claims(workers: int | None) -> Iterator[Claim]:
    scenario = load("nwa-2010", engine="matrix", replicates=10_000)
    mortality = refit(Fitter.of(scenario), workers=workers).parameters.mortality
    yield Claim(
        Message("SD of mortality"),
        0.003,
        mortality.std(ddof=1),
        0.0005,
        Message("To the digit printed."),
    )
    yield Claim(
        Message("Mortality of ages 1+"), 0.0510, mortality.mean(), UNTOLD, evidence=Kind.UNTESTED
    ).out_of_reach(Message("It was fitted to data up to 2008, which the paper does not print."))
