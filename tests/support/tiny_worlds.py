"""Scenarios of a few years, in which between them every setting is at work."""

import pandas as pd
from worlds import fleet, plain

MODELS = {
    "matrix": {"engine": "matrix"},
    "annual": {"calendar": "annual"},
    "seasonal": {"calendar": "seasonal"},
}
YEARS = [2000, 2001, 2002, 2003]


def table(**columns):
    return pd.DataFrame(columns)


SEASONS = {
    "only": {"region": "Front", "opens": "Mar 12", "closes": "Apr 20"},
    "gulf": {"region": "Gulf", "opens": "Mar 25", "closes": "Mar 26"},
}
BARE = {
    "deterministic": False,
    "replicates": 2,
    "years.last": None,
    "season.step": 20,
    "population.top_age": 9,
    "mortality.rate": 0.1,
    "pregnancy.rates": None,
    "herds.Gulf.whelping": {"opens": "Mar 1", "closes": "Mar 6", "displaced_to": "Front"},
    "fleets.boats": {"seasons": SEASONS, "struck_and_lost.pups": 0.1, "ages.young": 1},
    "data.removals": table(year=YEARS[:-1], boats_pups=30_000, boats_one_plus=9000),
    "data.pregnancy": table(year=2000, age=[2, 3], mean=[0.3, 0.6], se=0.05),
    "data.ice": table(year=YEARS, pup_survival=0.8),
    "data.age_profiles": table(age=[1, 2, 3], young=[0.6, 0.3, 0.1], old=[0.1, 0.2, 0.7]),
    "future.fleets.boats": 1,
}
USUAL = {
    "herds.Gulf.whelping": {"displaced": 0.2, "trend": 10, "trend_after": 2000},
    "mixing": {"herd": "Gulf", "region": "Front", "shares": [0.5]},
    "mixing.leaves": "Mar 20",
    "mixing.returns": "Apr 10",
    "migration.north": {"opens": "Apr 1", "closes": "May 30"},
    "migration.south": {"opens": "Oct 1", "closes": "Nov 30"},
    "migration.summer": {"Arctic": [1], "Greenland": [1]},
    "fleets.boats": {"ages.old": 1, "seasons.only.hauled_out": True},
    "fleets.inuit": fleet("Arctic", "May 1", "Nov 30", hunt="rate", rate={"one_plus": 0.02}),
    "ice": {"exposure.Gulf": 2, "regional_survival.Gulf": 0.9, "regional_break_up.Gulf": "Mar 24"},
    "ice.vulnerability": {"ragged_jacket": 0.8, "beater": 0.5},
    "herds.Gulf.whelping.opens": "Feb 22",
    "periods.cold": {"first": 2001, "last": 2001, "set.mortality.factor": 2},
    "data.initial_numbers": table(year=[2000], **{"1": 2e5, "2": 3e5, "3": 5e5}),
    "data.ice_dates": table(year=[2001], Front="Mar 20"),
    "data.climate": table(year=YEARS, warmth=[1, -1, 0.5, 2]),
}
LATE_PUPS = USUAL | {
    "migration.pups_north": {"opens": "Apr 10", "closes": "Jul 30"},
    "fleets.inuit.rate.pups": 0.1,
}
DATES = {
    "ice.model": "dates",
    "herds.Gulf.whelping.moves_without_ice": 0.5,
    "ice": {"exposure.Gulf": 2, "regional_survival.Gulf": 0.9},
    "ice.dates": {"break_up.Gulf": "Mar 6", "shift.Gulf": 1, "sd.Gulf": 2, "trend.Gulf": -10},
    "ice.dates.trend_after.Gulf": 2001,
    "ice.dates.without_loss.Front": "Apr 10",
    "ice.dates.shift.Front": -15,
    "ice.dates.covariates.Gulf.warmth": -1,
    "data.centre.warmth": 0.5,
    "data.scale.warmth": 0.5,
    "fleets.boats.seasons.only.poor_ice_delay": 5,
    "data.ice": table(year=YEARS, pup_survival=[0.8, 1, 0.95, 1]),
    "data.ice_dates": table(year=[2002], Front="Mar 20"),
    "data.climate": USUAL["data.climate"],
}
CROWDED = {
    "population.initial_abundance": 1.5e6,
    "feedbacks": {"whelping_age": "on", "pregnancy": "on", "pup_mortality": "on"},
    "feedbacks.whelping_age_curve": {"lag": 1, "reference": 3},
    "feedbacks.pup_mortality_curve": {"line": [0.1, 1e-6]},
}
LANDINGS = {"fleets.boats": {"hunt": "landings", "landings": {"pups": 30_000, "one_plus": 9000}}}
RATE = {"fleets.boats": {"hunt": "rate", "rate": {"pups": 0.2, "one_plus": 0.02}}}
QUOTA = {
    "quotas.all.limit": 20_000,
    "fleets.boats.hunt": "quota",
    "fleets.boats.seasons.only": {"closes": "Mar 24", "quota": "all", "daily_capacity": 2000},
    "fleets.boats.seasons.gulf": {"opens": "Mar 12", "quota": "all", "daily_capacity": 500},
    "fleets.boats.seasons.gulf.takes": "pups",
}
KILLED = {
    "data.removals": table(year=YEARS[:-1], **{"0": 30_000, "1": 4000, "2": 5000}),
    "data.source_shares": table(
        from_year=2000, to_year=2003, age_group=["pup", "1+"], boats=0.8, nets=0.2
    ),
    "fleets.nets": fleet(hunt="record"),
    "fleets.ships": fleet(hunt="record", source="boats", share=[[2000, 0.3]]),
}
MATURITY = {
    "data.pregnancy": None,
    "data.maturity": table(year=[2000], **{"1": 0, "2": 0.5, "3": 1}),
    "data.fecundity": table(year=[2000, 2002], fecundity=[0.8, 0.6], sd=0.05),
}
FITTED = {
    "population.initial_abundance": None,
    "mortality.rate": None,
    "data.surveys": table(
        year=YEARS, estimate=[2.5e5, 2.6e5, 2.4e5, 2.3e5], se=2e4, method=["air", "tags"] * 2
    ),
}
INTEGRATED = FITTED | {
    "deterministic": True,
    "data.ice": None,
    "pregnancy.curve": {"youngest": 2, "adult": 3},
    "fit": {"method": "integrated", "youngest_aged": 2},
    "fit.parameters.initial_abundance": {"median": 1e6, "sd": 2e5},
    "fit.parameters.mortality": {"shape": "lognormal", "median": 0.1, "sd": 0.3},
    "fit.parameters.mortality_youth": {"median": 0.5, "sd": 0},
    "fit.parameters.pregnancy": {"shape": "logit-normal", "median": 0.6, "sd": 0},
    "fit.parameters.pregnancy_youth": {"median": 0.2, "sd": 0},
    "fit.parameters.pregnancy_density": {"median": 0.5, "sd": 0},
    "fit.yearly.ice_loss_Gulf": {"sd": 1.5, "covariates.warmth": {}},
    "fit.yearly.ice_loss_Gulf.level": {"shape": "logit-normal", "median": 0.2, "sd": 0.3},
    "data.pregnancy": table(year=YEARS[:2], age=3, n=80, pregnant=[45, 50]),
    "data.ages": table(year=[2001], **{str(age): 90 // age for age in range(1, 6)}),
    "data.climate": USUAL["data.climate"],
}
FITTED_ICE = INTEGRATED | {
    "ice": {"model": "dates", "amount.Gulf": 0.5, "amount_covariate.Gulf": "volume"},
    "fit.yearly.break_up_Gulf": {"level": {"median": 70, "sd": 0}, "sd": 0},
    "fit.yearly.break_up_Gulf.covariates": {
        "warmth": {"median": -3, "sd": 0},
        "volume": {"median": 2, "sd": 0},
    },
    "data.covariates": table(year=YEARS, volume=[10, 20, 5, 8]),
    "data.log.volume": 10,
    "future.trends": ["break_up_Gulf"],
    "projection.to": 2006,
}
POOLED = INTEGRATED | {"deterministic": False, "fit.alternatives.other.set.fit.youngest_aged": 3}
FUTURE = {
    "future": {"known_landings": [[2003, 20_000]], "ice_losses": [0, 0.2]},
    "fleets.nets": fleet(hunt="record"),
    "fleets.ships": {"seasons": SEASONS, "reporting": 0.5},
    "future.fleets.ships": 1,
    "future.others.nets": {"landings": [1000, 2000], "pup_share": 0.5},
    "advice": {"years": 4, "solvers": [], "objective.horizon": 3},
    "advice.sustainable_yield.years": [1, 3],
    "advice.plans.steady": {"catches": [50_000, 60_000], "fleets": {"boats": 1, "ships": 2}},
}
PLANS = FUTURE | {
    "advice.plans.steady.regions": {"Gulf": 9, "Front": 1},
    "advice.nmax": 1.7e6,
}
RULE = FUTURE | {
    "advice.plans.steady": {"catches": [5000], "review": 1, "rule.kind": "pbr"},
}
PROJECTION = FUTURE | {
    "projection.plan": FUTURE["advice.plans.steady"] | {"regions": {"Gulf": 9, "Front": 1}},
}
PROJECTED_RULE = FUTURE | {"projection.plan": RULE["advice.plans.steady"]}
SOLVED = FUTURE | {
    "replicates": 3,
    "advice.solvers": ["safe_catch", "replacement_yield", "pbr", "risk_curve"],
    "advice.risk_catches": [10_000],
    "advice.limits": {"wanted": True, "older_shares": [0.1], "chances": [0.5], "years": 2},
    "advice.limits.generations": 0.5,
    "advice.ices.years": 3,
}
RECOVERING = FUTURE | {
    "deterministic": True,
    "mortality.rate": 0.02,
    "advice.plans.steady.catches": [0],
    "advice.nmax": 4.2e6,
}
LOGNORMAL = FITTED | FUTURE | {"advice.uncertainty": "lognormal"}
YIELDS = CROWDED | {
    "yields": {"feedbacks": ["own"], "years": 5, "points": 5, "collapse": 0.9},
}
TRIAL = FITTED | {
    "future": {"known_landings": [[2003, 20_000]], "ice_losses": [0, 0.2]},
    "mse": {"years": 4, "survey_interval": 1, "rules.own.kind": "pbr"},
    "mse.cases.biased.survey_bias": 1.2,
}
TREND = TRIAL | {"mse.rules.own.kind": "trend", "mse.rules.own.surveys": 3}
TAGS = {
    "tagging.simulate": True,
    "tagging.experiment": {"tags": 400, "years": 2, "emigration.staying": 0.7},
    "fleets.boats": {"hunt": "rate", "rate": {"pups": 0.2, "one_plus": 0.3}, "ages": None},
    "fleets.nets": fleet(hunt="rate", rate={"one_plus": 0.1}),
}
TAG_TABLE = {
    "tagging.recoveries": table(
        cohort=2000, year=[2001, 2002], tagged=500, pup_catch=100, recaptured=[9, 7], examined=900
    )
}
STUDY = FITTED | {
    "deterministic": True,
    "mortality.rate": 0.1,
    "timing.sweep.vary": {"ice.survival": [0.5]},
    "timing.variants.mild.set.ice.survival": 0.9,
    "advice": {"years": 2, "plans.steady.catches": [50_000]},
}


def world(changes, model="matrix"):
    """The bare world with some changes, on one engine and calendar."""
    scenario = plain(BARE | MODELS[model])
    return scenario.set(changes) if changes else scenario
