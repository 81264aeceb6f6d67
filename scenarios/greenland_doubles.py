"""Greenland's catch doubles. What can Canada then land?

The test here is that the mean herd in 2050 is as large as in 2024. It takes no account of risk.
"""

import matplotlib.pyplot as plt
import numpy as np

import seal_des

today = seal_des.run(seal_des.load("nwa-2024", replicates=200))
now, quotas, herds = today.replicates("total").loc[2024].mean(), [0, 80_000, 160_000], {}
for greenland in (50_000, 100_000):
    change = {"future.others.greenland.landings": [greenland, greenland]}
    futures = [seal_des.project(today, change, to=2050, plan=quota) for quota in quotas]
    herds[greenland] = np.array([f.replicates("total").loc[2050].mean() for f in futures])
    room = np.interp(-now, -herds[greenland], quotas, left=np.nan, right=np.nan)
    answer = f"{round(room, -3):,.0f}" if room > 0 else "nothing, and the herd still falls"
    print(f"If Greenland lands {greenland:,} a year, Canada can land {answer}.")

figure, axes = plt.subplots(figsize=(8, 4), layout="constrained")
for greenland, totals in herds.items():
    axes.plot(quotas, totals / 1e6, "o-", label=f"Greenland lands {greenland:,}")
axes.axhline(now / 1e6, color="black", ls="--", lw=1, label="The herd in 2024")
axes.set(xlabel="Canada's quota each year", ylabel="Millions of seals in 2050", ylim=(0, None))
axes.xaxis.set_major_formatter("{x:,.0f}")
axes.legend(loc="lower left")
figure.savefig("greenland_doubles.png")
