"""A constant quota against a constant rate, near the critical stock size.

Below about 800,000 seals the feedbacks of Lett, Mohn and Gray (1978) have nothing more to give.
Both hunts here would hold a stock of about that size if nothing varied. After some bad years a
rate takes fewer seals, but a quota takes the same number from a smaller stock, and drives it down.
"""

import matplotlib.pyplot as plt

import seal_des

CRITICAL, SETTLING = 800_000, 300

base = seal_des.load("lett-1978", engine="matrix", replicates=1000)
base = base.set({f"fleets.landsmen_{region}.landings": None for region in ("front", "gulf")})
base = base.set({"fleets.large_vessels.ages": None})

# Find the rates that hold the stock just above the critical size, and let it settle there.
long_run = {"yields.feedbacks": ["set-1"], "yields.years": SETTLING, "yields.points": 100}
curve = seal_des.yield_curves(base.set(long_run, deterministic=True)).curves
point = curve[curve["one_plus"] > CRITICAL].iloc[-1]
rates = {"pups": point["pup_rate"], "one_plus": point["one_plus_rate"]}
by_rate = base.set({"fleets.large_vessels": {"hunt": "rate", "rate": rates}})
year = base.years.first + SETTLING
settled = seal_des.run(by_rate.set({"years.last": year + 1}, deterministic=True))

# Both hunts start from that stock, and the quota is what the rate takes from it.
ages = settled.numbers_at_age.pivot_table("number", "year", "age", aggfunc="sum")
start = ages.loc[year - 5 : year, 1:].rename(index=lambda year: year - SETTLING).reset_index()
by_rate = by_rate.set({"data.initial_numbers": start, "population.female_shares": None})
taken = settled.ledger.query("year == @year and fleet == 'large_vessels'")
quota = taken.groupby("age_group")["number"].sum().to_dict()
by_quota = by_rate.set({"fleets.large_vessels": {"hunt": "landings", "landings": quota}})

figure, panels = plt.subplots(1, 2, figsize=(10, 4), sharey=True, layout="constrained")
for axes, name, scenario in zip(panels, ("rate", "quota"), (by_rate, by_quota), strict=True):
    stock = seal_des.run(scenario).replicates("one_plus")
    collapsed = (stock.min() < scenario.yields.collapse * stock.iloc[0]).mean()
    print(f"Constant {name}, from {stock.iloc[0, 0]:,.0f} seals: {collapsed:.0%} collapse.")
    axes.plot(stock.iloc[:, :40], color="tab:blue", lw=0.7, alpha=0.6)
    axes.set(title=f"Constant {name}: {collapsed:.0%} collapse")
panels[0].set(ylabel="1+ seals, in 40 of the replicates", ylim=(0, None))
panels[0].yaxis.set_major_formatter("{x:,.0f}")
figure.savefig("quota_or_rate.png")
