"""The Gulf closes in years of poor ice, and its quota moves to the Front. What follows?

The quota and its split are illustrative. Ice is poor where it would kill a tenth of the pups.
"""

import seal_des


class CloseInPoorIce(seal_des.Process):
    def run(self, year):
        yield year.at("Mar 24")
        year.close_season("landsmen", "gulf", where=year.ice.poor("Gulf"))


today = seal_des.run(seal_des.load("nwa-2024", replicates=200))
plan = {"catches": [100_000], "regions": {"Gulf": 0.3, "Front": 0.7}, "transfer": True}
usual = seal_des.project(today, to=2050, plan=plan)
effect = seal_des.project(today, to=2050, plan=plan, add=[CloseInPoorIce()]).against(usual)
print(seal_des.summary(effect))
landed = effect.deaths_by_region.query("cause == 'landed' and fleet == 'landsmen'")
print("Change in landings, 2025-2049:", landed.groupby("region")["number"].sum().round().to_dict())

seal_des.plot(effect, "difference-by-herd").savefig("gulf_closes.png")
