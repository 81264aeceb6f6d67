"""What have the dates of the ice, and of the hunts, done to the seals since 2000?

Each answer is a paired difference between two runs of nwa-2024 over 2000-2023, with its parameters
held. The drowning curve is assumed, so each is given for three. The fit's own is the second.
"""

import sys

import pandas as pd
import seaborn as sns

import seal_des

REPLICATES = int(sys.argv[1]) if sys.argv[1:] else 40
CURVES = {
    "Safe at 20 days": [[0, 1], [12, 0.2], [20, 0]],
    "Safe at 30 days": [[0, 1], [12, 0.6], [30, 0]],
    "Safe at 45 days": [[0, 1], [12, 0.7], [45, 0]],
}
SEASONS = "fleets.landsmen.seasons"
today = seal_des.load("nwa-2024", replicates=REPLICATES)


def since_2000(curve, changes=None):
    settings = {"ice.dates.drowning": curve, **(changes or {})}
    return seal_des.run(
        today.set({"periods.lately": {"first": 2000, "last": 2024, "set": settings}})
    )


def summed(outcome, quantity):
    return outcome.replicates(quantity).loc[2000:].sum()


def days_earlier(history):
    """By region, the mean break-up of 1969-1999 less that of 2000-2023."""
    days = history.break_ups.pivot_table("day", "year", "region")
    return (days.loc[1969:1999].mean() - days.loc[2000:2023].mean()).round(1).to_dict()


def answers(curve):
    usual = since_2000(curve)
    yield "Pups drowned", summed(usual, "ice")
    yield (
        "Pups drowned, % of those born",
        100 * summed(usual, "ice") / usual.replicates("pups").loc[2000:2023].sum(),
    )

    earlier = days_earlier(usual)
    for name, regions in (("Gulf", ["Gulf"]), ("Gulf and Front", ["Gulf", "Front"])):
        shift = {f"ice.dates.shift.{region}": earlier[region] for region in regions}
        cost = usual.against(since_2000(curve, shift))
        yield f"Earlier ice, {name}: more pups drowned", summed(cost, "ice")
        yield f"Earlier ice, {name}: seals in 2024", cost.replicates("total").loc[2024]

    # Once the oldest pups are safe, the same catch takes none that would have drowned.
    too_late = {f"{SEASONS}.{season}.opens": "May 7" for season in ("gulf", "front")}
    late = since_2000(curve, too_late)
    of_usual_births = late.replicates("ice") * usual.replicates("pups") / late.replicates("pups")
    doomed = (of_usual_births - usual.replicates("ice")).loc[2000:].sum()
    killed = usual.ledger.query("year >= 2000 and fleet == 'landsmen' and age_group == 'pups'")
    landed = killed.query("cause == 'landed'")["number"].sum()
    share = doomed / killed.query("cause != 'shortfall'")["number"].sum()
    yield "Pups landed that would have drowned", share * landed
    yield "The same, % of pups landed", 100 * share

    for season, dates in (("gulf", ("Mar 18", "Apr 1")), ("front", ("Apr 5", "Apr 19"))):
        for when, date in zip(("earlier", "later"), dates, strict=True):
            effect = since_2000(curve, {f"{SEASONS}.{season}.opens": date}).against(usual)
            yield (
                f"{season.title()} hunt a week {when}: seals in 2024",
                effect.replicates("total").loc[2024],
            )
    if curve is CURVES["Safe at 30 days"]:
        print(f"Days earlier: {earlier}. Pups landed: {landed:,.0f}.")
    yield "Seals in 2024", usual.replicates("total").loc[2024]


draws = pd.concat(
    pd.DataFrame({"answer": answer, "curve": name, "value": values})
    for name, curve in CURVES.items()
    for answer, values in answers(curve)
)
by_answer = draws.groupby(["answer", "curve"], sort=False)["value"]
table = by_answer.quantile([0.5, 0.025, 0.975]).unstack()[[0.5, 0.025, 0.975]]
print(table.sort_index(level=0, sort_remaining=False).to_string(float_format="{:,.1f}".format))

sns.set_theme(style="whitegrid", palette="colorblind")
shown = draws[draws["answer"].str.endswith(": seals in 2024")]
shown = shown.assign(answer=shown["answer"].str.removesuffix(": seals in 2024"))
grid = sns.catplot(
    shown,
    x="value",
    y="answer",
    hue="curve",
    kind="point",
    estimator="median",
    errorbar=("pi", 95),
    dodge=0.5,
    linestyle="none",
    markers=["o", "s", "^"],
    height=4.5,
    aspect=1.8,
)
grid.ax.axvline(0, color="black", lw=1)
grid.ax.locator_params(axis="x", nbins=4)
grid.ax.xaxis.set_major_formatter("{x:,.0f}")
grid.set(xlabel="Change in the 2024 total, with its 95% interval", ylabel="")
grid.legend.set_title("")
grid.tight_layout()
grid.savefig("timing_today.png")
