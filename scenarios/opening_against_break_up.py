"""The opening date of the Gulf hunt against the date on which the ice breaks up.

From 1996 the landsmen work a quota, so the closing date is a result. Break-up kills fewer pups
once they are weaned. The quota, capacities and vulnerabilities are illustrative.
"""

import seal_des

scenario = seal_des.load(
    "nwa-2005",
    {
        "ice.vulnerability": {"ragged_jacket": 0.6, "beater": 0.2},
        "quotas.canada": {"limit": 250_000, "closure_delay": 1},
        "fleets.landsmen.seasons.gulf": {"quota": "canada", "daily_capacity": 3_000},
        "fleets.landsmen.seasons.front": {"quota": "canada", "daily_capacity": 12_000},
        "periods.quota_era": {"first": 1996, "set": {"fleets.landsmen.hunt": "quota"}},
    },
    deterministic=True,
)
study = seal_des.sweep(
    scenario,
    {
        "fleets.landsmen.seasons.gulf.opens": "Mar 15 to Apr 4 by 10",
        "ice.break_up": "Mar 14 to Apr 3 by 10",
    },
)

print(seal_des.summary(study))
seal_des.plot(study).savefig("opening_against_break_up.png")
