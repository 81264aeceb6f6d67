"""A year's conditions as the scenario gives them, with its random draws made."""

import numpy as np

from seal_des.arrays import Floats
from seal_des.conditions.catches import catches_in
from seal_des.conditions.year import Conditions
from seal_des.scenario.model import Scenario
from seal_des.streams import Streams


def history(scenario: Scenario, streams: Streams) -> list[Conditions]:
    """The conditions of every modelled year."""
    return [conditions_in(scenario, year, streams) for year in scenario.modelled_years]


def conditions_in(scenario: Scenario, year: int, streams: Streams) -> Conditions:
    """Any year's conditions. Past the record, its last pregnancy rates hold and it has no catch."""
    settings = scenario.in_year(year)
    survival = _given_ice_survival(settings, year)
    return Conditions(
        year=year,
        settings=settings,
        streams=streams,
        pregnancy=_pregnancy(settings, year, streams),
        ice_survival=np.array([1.0 if survival is None else survival]),
        ice_is_given=survival is not None,
        catches=catches_in(settings, year, streams),
        mortality_shift=_mortality_shift(settings, year, streams),
    )


def _pregnancy(settings: Scenario, year: int, streams: Streams) -> Floats:
    """Each age's rate is normal, correlated with the others, and kept within 0 to 1."""
    use, table = settings.pregnancy, settings.data.pregnancy
    if use.curve:
        return np.zeros((1, 1))  # The parameters give the rates.
    if use.rates:
        youngest, rates = 1, np.array(use.rates)[:, None]
    else:
        assert table
        youngest, (mean, se) = int(table.ages[0]), table.in_year(year - use.lag)
        draws = streams.normal("pregnancy", year - use.lag, 1 + len(mean))
        noise = np.sqrt(use.correlation) * draws[0] + np.sqrt(1 - use.correlation) * draws[1:]
        rates = mean[:, None] + se[:, None] * noise
    barren = np.zeros((youngest + use.lag, rates.shape[1]))
    return np.vstack([barren, np.clip(rates * use.factor, 0.0, 1.0)])


def _given_ice_survival(settings: Scenario, year: int) -> float | None:
    if settings.ice.survival is not None:
        return settings.ice.survival
    return settings.data.ice.survival.get(year) if settings.data.ice else None


def _mortality_shift(settings: Scenario, year: int, streams: Streams) -> Floats:
    sd = np.array([[settings.mortality.pup_sd], [settings.mortality.sd]])
    return sd * streams.normal("mortality", year, 2) if sd.any() else sd
