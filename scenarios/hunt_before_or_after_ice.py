"""Does it matter whether the pups are hunted before or after the ice breaks up?

Pups that are caught first include some that would have drowned, so more are left. Refitting
hides most of the gain, because the model must still match the same surveys.
"""

import seal_des

scenario = seal_des.load(
    "nwa-2005", {"annual.pup_catch": "Apr 1"}, calendar="annual", replicates=50
)
study = seal_des.sweep(scenario, {"annual.ice": "Mar 18 to Apr 15 by 7"}, parameters="both")

print(seal_des.summary(study))
seal_des.plot(study).savefig("hunt_before_or_after_ice.png")
