"""Where is the 2030 cohort in each month of its first two years?

The dates of migration, and the shares that go to each summer ground, are assumed.
"""

import pandas as pd

import seal_des

future = seal_des.project(seal_des.load("nwa-2024", replicates=50), to=2032)
simulator, months = seal_des.Simulator(future), {}
for date in pd.date_range("2030-04-01", periods=24, freq="MS"):
    seals = simulator.run_to(date)
    cohort = seals.cohort(2030)
    months[f"{date:%b %Y}"] = {region: cohort.number_in(region).mean() for region in seals.regions}
where = pd.DataFrame(months).T
print(where.round(-2))

axes = (where / 1e3).plot.bar(stacked=True, width=0.9, figsize=(10, 4), ylabel="Thousands of seals")
axes.set(title="The 2030 cohort on the first of each month")
axes.figure.savefig("where_is_a_cohort.png", bbox_inches="tight")
