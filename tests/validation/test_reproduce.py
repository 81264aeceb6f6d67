import re
import runpy
from pathlib import Path

import pandas as pd
import pytest

import seal_des
from seal_des.validation.claims import Claim, Paper, Reproduction


@pytest.fixture(scope="module")
def reproduction():
    return seal_des.reproduce(workers=1)


def test_every_value_that_should_be_reproduced_is(cli, monkeypatch, reproduction):
    monkeypatch.setattr(seal_des, "reproduce", lambda **_: reproduction)
    status, out, _ = cli("reproduce", "--out", "out")
    table = pd.read_csv("out/reproduction.csv")
    assert status == 0 and "Warning" not in out
    assert list(table)[:6] == ["paper", "quantity", "published", "computed", "tolerance", "status"]
    assert table.paper.nunique() == 5
    near = (table.computed - table.published).abs() <= table.tolerance
    assert table.status.tolist() == ["reproduced" if ok else "not reproduced" for ok in near]
    assert near[table.expected].all() and table.reason.notna().all()
    independent = table.evidence == "independent"
    assert out.startswith(f"{near[independent].sum()} of the {independent.sum()} published")


def test_agreement_that_was_arranged_is_not_counted_as_independent(reproduction):
    table = reproduction.table.query("evidence == 'independent'")
    assert not table.paper.str.contains("Leaper").any()
    assert not table.quantity.str.contains(r"events|recaptures|L20|CV|N70|MSY").any()
    assert (table.tolerance > 0).all()


def test_the_sustainable_yield_misses_by_what_the_manual_says(reproduction):
    """It fails if the known gap of about 30% widens, and also if it is closed."""
    rows = reproduction.table.set_index("quantity")
    ours = rows.loc["Sustainable yield"]
    assert ours.tolerance < ours.computed - 250_000 < 0.35 * 250_000
    rise = rows.computed["Total 2005 (matrix)"] - rows.computed["Total 2000 (matrix)"]
    assert 0 < (rise - (5.82e6 - 5.5e6)) / 5 < ours.computed - 250_000


@pytest.mark.parametrize(("known", "exit_status"), [(True, 0), (False, 1)])
def test_only_an_unexpected_miss_fails_the_command(cli, monkeypatch, known, exit_status):
    miss = Claim("Total", 100, 103, 2)
    claims = {Paper("A paper", ""): [miss.out_of_reach("Not printed.") if known else miss]}
    monkeypatch.setattr(seal_des, "reproduce", lambda **_: Reproduction(claims))
    status, out, _ = cli("reproduce")
    assert status == exit_status
    assert ("should be reproduced" in out) != known


def test_the_smoother_is_checked_only_on_raw_samples(tmp_path):
    (tmp_path / "rates.csv").write_text(seal_des.load().data.pregnancy.csv())
    with pytest.raises(seal_des.InputError, match="give raw samples"):
        seal_des.reproduce(pregnancy=tmp_path / "rates.csv")


def test_the_validation_page_is_current(reproduction):
    """Another machine may round a last digit the other way."""
    docs, number = Path(__file__).parents[2] / "docs", r"[0-9][0-9,]*(?:\.[0-9]+)?"
    now = runpy.run_path(str(docs / "generate.py"))["validation"](reproduction)
    page = (docs / "validation.md").read_text(encoding="utf-8")
    assert re.sub(number, "#", page) == re.sub(number, "#", now)
    for written, computed in zip(re.findall(number, page), re.findall(number, now), strict=True):
        last_digit = 1.01 * 10.0 ** -len(written.partition(".")[2]) if "." in written else 0
        expected = pytest.approx(float(computed.replace(",", "")), rel=1e-4, abs=last_digit)
        assert float(written.replace(",", "")) == expected


def test_the_seasons_keep_their_misses_and_say_what_went_into_the_model(reproduction):
    seasons = reproduction.seasons.set_index("observed")
    gulf = seasons.loc["The southern Gulf had only a few thousand pups in 2021"]
    assert (gulf.use, gulf.agrees) == ("a true test", False)
    assert seasons.loc["In 2008 the Front opened on Apr 12", "ours"] == "Apr 12"
    # Effort that halves every 3.1 days lands 1 - 0.5 ** (7 / 3.1) of the catch in seven.
    pace = seasons.loc["By 18 April the Front's longliners had 79% of their quota"]
    assert (pace.use, pace.ours[:3]) == ("the calendar was set by it", "79%")
