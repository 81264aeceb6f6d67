"""A surplus-production model, fitted to simulated catches, misjudges the MSY and its stock.

After equation 18 of Lett, Mohn and Gray (1978): the harvest rates rise and fall over 50 years.
Gulland's method takes catch over rate, which is the stock, to fall in a line with the mean rate
of the last five years. But seals answer to a hunt over decades, and are never in equilibrium.
"""

import numpy as np

import seal_des
from seal_des.report.style import COLOURS, INK, count_seals, house_style, panels

base = seal_des.load("lett-1978", engine="matrix", deterministic=True)
truth = seal_des.yield_curves(base.set({"yields.feedbacks": ["set-1"]}))

years = base.modelled_years[:-1]
noise = np.random.default_rng(1).normal(0, 0.1, len(years))
swing = np.clip(np.sin(np.pi * np.arange(len(years)) / 50) + noise, 0, 1.1)
changes = {f"fleets.landsmen_{region}.landings": None for region in ("front", "gulf")}
for year, level in zip(years, swing, strict=True):
    rate = {"pups": 0.1 + 0.45 * level, "one_plus": 0.004 + 0.032 * level}
    changes[f"periods.{year}"] = {"years": [year], "set.fleets.large_vessels.rate": rate}
result = seal_des.run(base.set({"fleets.large_vessels.hunt": "rate", **changes}))
stock, catch = (result.replicates(name)[0].iloc[:-1] for name in ("one_plus", "landed"))

effort = (catch / stock).rolling(5).mean().dropna()
slope, unhunted = np.polyfit(effort, stock[effort.index], 1)
fitted_stock = np.linspace(0, unhunted, 101)
fitted_catch = fitted_stock * (fitted_stock - unhunted) / slope

peak = truth.msy.iloc[0]
print(f"True MSY:   {peak['catch']:,.0f} from {peak['one_plus']:,.0f} seals aged 1+")
print(f"Fitted MSY: {fitted_catch.max():,.0f} from {unhunted / 2:,.0f} seals aged 1+")

with house_style():
    figure, (axes,) = panels(height=4.8)
    axes.plot(stock, catch, "o-", color=INK, ms=4, lw=0.6, alpha=0.6, label="Simulated years")
    axes.plot(truth.curves["one_plus"], truth.curves["catch"], lw=2.2, label="True yield")
    axes.plot(fitted_stock, fitted_catch, "--", color=COLOURS[1], lw=2.2, label="Fitted yield")
    axes.set(title="Seals landed a year", xlabel="1+ seals", xlim=(0, None), ylim=(0, None))
    count_seals(axes.xaxis)
    count_seals(axes.yaxis)
    axes.legend()
figure.savefig("surplus_production.png")
