"""A constant quota against a constant rate, near the critical stock size.

Below about 800,000 seals the feedbacks of Lett, Mohn and Gray (1978) have nothing more to give.
Both hunts here would hold a stock of that size if nothing varied. After a run of bad years a rate
takes fewer seals, but a quota takes the same number from a smaller stock, and drives it down.
"""

import seal_des
from seal_des.report.style import band, house_style, panels

CRITICAL = 800_000

base = seal_des.load("lett-1978", engine="matrix", replicates=1000)
base = base.set({"fleets.landsmen_front.landings": None, "fleets.landsmen_gulf.landings": None})
base = base.set({"fleets.large_vessels.ages": None})

# A long run at the rates that lead to the critical size gives a settled stock to start from.
long_run = {"yields.feedbacks": ["set-1"], "yields.years": 150, "yields.points": 100}
curve = seal_des.yield_curves(base.set(long_run, deterministic=True)).curves
point = curve.loc[(curve["one_plus"] - CRITICAL).abs().idxmin()]
rates = {"pups": point["pup_rate"], "one_plus": point["one_plus_rate"]}
by_rate = base.set({"fleets.large_vessels": {"hunt": "rate", "rate": rates}})
settled = seal_des.run(by_rate.set({"years.last": 2128}, deterministic=True))
ages = settled.numbers_at_age.pivot_table("number", "year", "age", aggfunc="sum")
start = ages.loc[:2127].rename(index=lambda year: year - 150).tail(6).reset_index()
by_rate = by_rate.set({"data.initial_numbers": start, "population.female_shares": None})

taken = settled.ledger.query("year == 2127 and fleet == 'large_vessels'")
quota = taken.groupby("age_group")["number"].sum().to_dict()
by_quota = by_rate.set({"fleets.large_vessels": {"hunt": "landings", "landings": quota}})

with house_style():
    figure, axes = panels(2, sharey=True)
    for index, (name, scenario) in enumerate({"rate": by_rate, "quota": by_quota}.items()):
        result = seal_des.run(scenario)
        stock = result.replicates("one_plus")
        collapsed = (stock.min() < scenario.yields.collapse * stock.iloc[0]).mean()
        print(f"Constant {name}: {collapsed:.0%} of stocks collapse within 50 years.")
        band(axes[index], result.trajectory.query("quantity == 'one_plus'"), name, index)
        axes[index].set(title=f"Constant {name}: {collapsed:.0%} collapse")
    axes[0].set(ylabel="1+ seals (mean and 95% interval)", ylim=(0, None))
figure.savefig("quota_or_rate.png")
