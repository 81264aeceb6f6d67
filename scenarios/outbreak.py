"""A disease kills a fifth of one cohort in 2030. What follows to 2050?"""

import seal_des


class Outbreak(seal_des.Process):
    def run(self, year):
        if year.number == 2030:
            yield year.at("Jul 15")
            year.population.cohort(2028).kill(0.2, "disease")


today = seal_des.run(seal_des.load("nwa-2024", replicates=200))
usual = seal_des.project(today, to=2050, plan=40_000)
effect = seal_des.project(today, to=2050, plan=40_000, add=[Outbreak()]).against(usual)
print(seal_des.summary(effect))

seal_des.plot(effect).savefig("outbreak.png")
