"""Regional quotas, with and without the mixing of young Gulf seals at the Front.

From 1996 each region has its own quota. With mixing, part of the Front's falls on the Gulf herd.
The quotas and capacities are illustrative.
"""

import pandas as pd

import seal_des

mixed = seal_des.load(
    "nwa-2005",
    {
        "quotas": {"gulf": {"limit": 50_000}, "front": {"limit": 180_000}},
        "fleets.landsmen.pup_share": 0.8,
        "fleets.landsmen.seasons.gulf": {"quota": "gulf", "daily_capacity": 4_000},
        "fleets.landsmen.seasons.front": {"quota": "front", "daily_capacity": 12_000},
        "periods.quota_era": {"first": 1996, "set": {"fleets.landsmen.hunt": "quota"}},
    },
    deterministic=True,
)
apart = mixed.set({"periods.quota_era.set.mixing": None})

fitted = seal_des.run(mixed)
results = {"With mixing": fitted, "Without": seal_des.run(apart, hold=fitted)}
landed = pd.DataFrame(
    {
        name: result.ledger.query("year >= 1996 and cause == 'landed' and fleet == 'landsmen'")
        .groupby(["age_group", "herd"])["number"]
        .sum()
        for name, result in results.items()
    }
)

print(landed.round())
axes = landed.loc["one_plus"].plot.bar(
    rot=0, title="Seals aged 1+ landed from each herd, 1996-2004"
)
axes.figure.savefig("regional_quotas.png", bbox_inches="tight")
