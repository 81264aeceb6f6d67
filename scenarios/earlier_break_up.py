"""What if the Gulf's ice goes a week earlier each decade, and the Front's then follows?

Today's population is projected for 50 years under its recent catch. The dates from which the ice
moves are implied by the estimated losses, not observed. The Front follows from 2042, which is
illustrative. The drowning curve is assumed, so the answer is shown for three. Each implies its own
dates for today, so it is the steepest curve that loses most for each week.
"""

from itertools import product

import pandas as pd
import seaborn as sns

import seal_des

CURVES = {
    "Safe at 20 days": [[0, 1], [12, 0.2], [20, 0]],
    "Safe at 30 days (default)": [[0, 1], [12, 0.6], [30, 0]],
    "Safe at 45 days": [[0, 1], [12, 0.7], [45, 0]],
}
TRENDS = {
    "No trend": {"Gulf": 0, "Front": 0},
    "Gulf a week earlier each decade": {"Gulf": -7, "Front": 0},
    "And the Front from 2042": {"Gulf": -7, "Front": -7},
}

today, tables = seal_des.run(seal_des.load("nwa-2022", replicates=100)), []
for (pups_are, curve), (ice, trend) in product(CURVES.items(), TRENDS.items()):
    dates = {"drowning": curve, "trend": trend, "trend_after.Front": 2042}
    future = seal_des.project(
        today, {"ice.model": "dates", "ice.dates": dates}, to=2074, plan="recent"
    )
    means = {name: future.replicates(name).mean(axis=1) for name in ("total", "pups", "ice")}
    tables.append(pd.DataFrame(means | {"Pups are": pups_are, "Ice": ice}).loc[2023:2073])

years = pd.concat(tables).reset_index()
years["Millions of seals"] = years["total"] / 1e6
years["Pups lost to the ice (%)"] = 100 * years["ice"] / years["pups"]
shown = ["Millions of seals", "Pups lost to the ice (%)"]
print(
    years[years["year"] == years["year"].max()]
    .set_index(["Pups are", "Ice"])[shown]
    .round(2)
    .to_string()
)

sns.set_theme(style="whitegrid", palette="colorblind")
long = years.melt(["year", "Pups are", "Ice"], shown)
grid = sns.relplot(
    long,
    kind="line",
    x="year",
    y="value",
    hue="Ice",
    style="Ice",
    col="Pups are",
    row="variable",
    height=3,
    facet_kws={"sharey": "row"},
)
grid.set_titles("{col_name}").set(xlabel="", ylim=(0, None))
for axes, label in zip(grid.axes[:, 0], shown, strict=True):
    axes.set(ylabel=label)
grid.figure.suptitle("Earlier ice, under three assumed drowning curves (means)", y=1.03)
grid.savefig("earlier_break_up.png")
