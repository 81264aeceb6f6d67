"""How the bias from temporary emigration fades as early recaptures are left out.

A fifth of the pups stay away from the sealing grounds for their first years, but they carry half
of the tags. Too few tags come back at first, so the pups seem 0.8 / 0.5 times as many as they are.
"""

import seal_des

emigration = {"staying": 0.8, "tags_staying": 0.5, "returning": 0.3, "all_back_at": 5}
scenario = seal_des.load(
    "nwa-2005",
    {"tagging.experiment": {"cohorts": [1994], "tags": 10_000, "emigration": emigration}},
    calendar="annual",
    replicates=100,
)
at_means = seal_des.run(scenario.set(deterministic=True))
experiment = seal_des.tag_experiment(scenario, hold=at_means)

print(experiment.by_first_year[["from_year", "recaptured", "bias", "coverage"]].round(2))
seal_des.plot(experiment, "bias").savefig("tagging_bias.png")
