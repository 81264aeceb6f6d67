import numpy as np
import pandas as pd
import pytest
from worlds import DATA, parameters_of

import seal_des
from seal_des.engines.start import initial_numbers


@pytest.mark.parametrize("plus_group", [True, False])
def test_the_start_is_what_equations_6_and_11_leave(plus_group):
    s, m, gamma1, gamma2 = 2.8, 0.06, 2.5, 1.4
    record = pd.read_csv(DATA / "hs2005-removals-at-age.csv", index_col="year").loc[:1959]
    killed = record.drop(columns="total").to_numpy(dtype=float)
    killed = np.column_stack([killed[:, :12], killed[:, 12:].sum(axis=1)])
    seals, survival = np.zeros(13), np.exp(-m * np.array([gamma1, *[1] * 11, gamma2]))
    for catch in [killed.mean(axis=0)] * 500 + list(killed):
        seals[0] = s * catch[0]
        left = (seals - catch) * survival
        seals = np.array([0, *left[:-2], left[-2] + plus_group * left[-1]])

    scenario = seal_des.load(
        "leaper-2006", {"mortality.top_age_multiplier": gamma2, "population.plus_group": plus_group}
    )
    parameters = parameters_of(*np.array([[seals.sum()], [m], [gamma1]]))
    assert initial_numbers(scenario, parameters)[:, 0] == pytest.approx(seals[1:], rel=1e-9)


def test_it_needs_catches_before_the_first_year():
    changes = {"years.first": 1952, "pregnancy.rates": [0.3]}
    with pytest.raises(seal_des.InputError, match=r"population\.start.*before 1952"):
        seal_des.run(seal_des.load("leaper-2006", changes, deterministic=True))
