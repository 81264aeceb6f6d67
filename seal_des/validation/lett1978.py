"""Lett, Mohn and Gray (1978): pups, growth, sustainable yield and cohort analysis."""

from collections.abc import Iterator

from seal_des.assessment.cohort_analysis import cohort_analysis, pup_production
from seal_des.language import Message
from seal_des.management.yields.curves import YieldCurves, yield_curves
from seal_des.scenario.files.loading import load
from seal_des.validation.claims import Claim, Kind, Paper, published_table

PAPER = Paper(
    Message("Lett, Mohn and Gray 1978"),
    Message(
        "Every input is at its mean. Several equations are misprinted, and are read in the forms "
        "that give the paper's results. Pups before 1968 need sex ratios that are not printed."
    ),
)

_CEILINGS = {
    "pregnancy": (Message("the pregnancy feedback"), 10e6),
    "whelping_age": (Message("the whelping-age feedback"), 8e6),
    "whelping_age+pregnancy": (Message("both of those"), 5.5e6),
    "whelping_age+pregnancy+pup_mortality": (Message("all three feedbacks"), 4.2e6),
}
_MSY = {"set-1": 215_000, "set-4": 255_000, "set-5": 225_000, "set-6": 230_000}


def claims(workers: int | None) -> Iterator[Claim]:
    scenario = load("lett-1978", engine="matrix", deterministic=True)
    table_2 = published_table("lett1978-pup-production").set_index("year")["pups"]
    pups = pup_production(scenario)
    earlier = [
        Claim.within(0.04, Message("Pups {year}", year=year), table_2[year], pups[year]).in_group(
            Message("Pups 1968-76")
        )
        for year in range(1968, 1977)
    ]
    latest = Claim.within(0.01, Message("Pups 1977"), table_2[1977], pups[1977])
    curves = yield_curves(scenario, feedbacks=list(_MSY), workers=workers)
    yield Claim(
        Message("Yearly growth with no feedback"),
        0.09,
        curves.ceilings["growth_rate"]["none"],
        0.005,
    )
    for claim in (latest, *earlier, *_growth(curves), *_yields(curves)):
        yield claim.of_kind(Kind.CHOSEN)  # Each rests on a misprinted equation.
    yield _table_3()


def _growth(curves: YieldCurves) -> Iterator[Claim]:
    rate, largest = curves.ceilings["growth_rate"], curves.ceilings["largest"]
    yield Claim(
        Message("Yearly growth with the pup-mortality feedback"), 0.04, rate["pup_mortality"], 0.005
    ).out_of_reach(
        Message("The cause is not known. The printed equations and limits give the faster growth.")
    )
    for mix, (name, seals) in _CEILINGS.items():
        yield Claim.within(
            0.10, Message("Largest 1+ total with {name}", name=name), seals, largest[mix]
        )


def _yields(curves: YieldCurves) -> Iterator[Claim]:
    catch, stock = curves.msy["catch"], curves.msy["one_plus"]
    for name, seals in _MSY.items():
        yield Claim.within(0.05, Message("MSY, {name}", name=name), seals, catch[name])
    for name, size in (("set-1", 1.4e6), ("set-6", 2.5e6)):
        yield Claim.within(0.15, Message("Stock at MSY, {name}", name=name), size, stock[name])
    note = Message("The curve is flat, so anything from 2.9 to 4.1 million agrees.")
    allowed = 4.1e6 - 3.1e6 if stock["set-4"] > 3.1e6 else 3.1e6 - 2.9e6
    yield Claim(Message("Stock at MSY, set-4"), 3.1e6, stock["set-4"], allowed, note)


def _table_3() -> Claim:
    table = published_table("lett1978-numbers-at-age").set_index("year")
    cohorts = cohort_analysis(
        published_table("lett1978-catch-at-age"),
        mortality=0.1,
        last_year=table.loc[1977:1977].iloc[0],
        oldest=table["25"],
    )
    rebuilt = cohorts.numbers_at_age.loc[1974:1976].to_numpy()[:, :24]
    gap = abs(rebuilt - table.loc[1974:1976].to_numpy()[:, :24]).max()
    note = Message(
        "The analysis starts from the table's 1977 row and its age 25, which are not compared."
    )
    return Claim(Message("Table 3, 1974-76, ages 1-24: largest gap in seals"), 0, gap, 2, note)
