"""The year's end, and the count of pups on which their mortality may depend."""

import attrs

from seal_des.scenario.settings.dates import YEAR
from seal_des.season.process import Process
from seal_des.season.steps import Phase
from seal_des.season.year import Events, SealYear


@attrs.frozen
class Ageing(Process):
    """Every seal becomes a year older as the seal year ends."""

    plus_group: bool

    def run(self, year: SealYear) -> Events:
        yield year.at(YEAR, Phase.CENSUS)
        year.population.grow_older(self.plus_group)


@attrs.frozen
class Escapement(Process):
    """Count the pups that have escaped the ice and the hunt, if a feedback asks for them."""

    moment: float

    def run(self, year: SealYear) -> Events:
        if year.rates.pup_feedbacks:
            yield year.at(self.moment, Phase.CENSUS)
            mortality = year.rates.pup_mortality(year.population.pups.number)
            year.hazards[0] += mortality * YEAR / (YEAR - self.moment)
