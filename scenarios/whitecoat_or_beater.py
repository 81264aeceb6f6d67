"""The pups that were killed from 1983, taken as whitecoats in March or as beaters in spring.

A pup that is taken young might have died anyway, so the same kill costs the herd a little less.
"""

import seal_des


def pup_hunt(stage, opens, closes):
    """The record, with the landsmen taking pups of one stage from 1983."""
    seasons = {"gulf.takes": "one_plus", "front.takes": "one_plus"}
    for region in ("Gulf", "Front"):
        dates = {"region": region, "opens": opens, "closes": closes}
        seasons[f"{region}_pups"] = {**dates, "takes": "pups", "stages": [stage]}
    period = {"first": 1983, "set": {"fleets.landsmen.seasons": seasons}}
    return seal_des.load("nwa-2005", {"periods.one_stage": period}, replicates=20)


beaters = seal_des.run(pup_hunt("beater", "Apr 5", "May 15"))
whitecoats = seal_des.run(pup_hunt("whitecoat", "Mar 15", "Mar 21"), hold=beaters)
gain = (whitecoats.replicates("total") - beaters.replicates("total")).loc[1983:]

print(f"The whitecoat hunt leaves {gain.loc[2005].mean():,.0f} more seals in 2005.")
axes = gain.mean(axis=1).plot(title="Whitecoat hunt less beater hunt", ylabel="Seals")
axes.fill_between(gain.index, gain.quantile(0.025, axis=1), gain.quantile(0.975, axis=1), alpha=0.2)
axes.figure.savefig("whitecoat_or_beater.png", bbox_inches="tight")
