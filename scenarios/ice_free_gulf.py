"""Had the Gulf been free of ice in 2004, how much would whelping at the Front have saved?

No pup born in the Gulf survives that year. The sweep raises the share of Gulf females that
whelp at the Front instead.
"""

import seal_des

ice_free = {"years": [2004], "set": {"ice.regional_survival.Gulf": 0}}
scenario = seal_des.load("nwa-2005", {"periods.ice_free": ice_free}, replicates=20)
study = seal_des.sweep(
    scenario, {"periods.ice_free.set.herds.Gulf.whelping.displaced": "0 to 0.75 by 0.25"}
)

print(seal_des.summary(study))
seal_des.plot(study).savefig("ice_free_gulf.png")
