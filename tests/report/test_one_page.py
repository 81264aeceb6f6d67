"""The first page of the advice: what it says, that it is true, and that it prints on one sheet."""

import os
import re
from functools import cache

import numpy as np
import pytest
from browsing import CHROMIUM, chromium, pages_printed
from worlds import fleet, plain

import seal_des
from seal_des import advise, load
from seal_des.language import speaking
from seal_des.report import describe
from seal_des.report.files import html

BUSY = {
    "future.others.greenland.landings": [300_000, 400_000],
    "future.others.arctic.landings": [30_000, 30_000],
    "future.others.bycatch.landings": [90_000, 90_000],
    "future.ice_losses": [0, 0.2, 0.5],
    "future.pregnancy_factor": 0.9,
    "future.pup_share": 0.8,
    "mortality.factor": 1.1,
}
"""Enough changes to fill their list, and to raise several warnings."""


@cache
def fitted(name):
    return seal_des.run(load(name, engine="matrix", replicates=100), workers=1)


@pytest.fixture(scope="module")
def today():
    return advise(fitted("nwa-2022"), plans={"some": 40_000}, solvers=[], workers=1)


def barren(changes=None):
    """1,000,000 seals that neither breed nor die, and two fleets that lose some."""
    boats = fleet(struck_and_lost={"pups": 0.2, "one_plus": 0.2})
    kayaks = fleet(landings={"one_plus": 3_000}, struck_and_lost={"pups": 0.5, "one_plus": 0.5})
    future = {"fleets": {"boats": 1}, "pup_share": 0.0}
    settings = {"engine": "matrix", "pregnancy.rates": [0.0], "future": future}
    return plain(settings | {"fleets": {"boats": boats, "kayaks": kayaks}}).set(changes or {})


def part(advice, title):
    (section,) = (each for each in describe(advice).first_page if each.title.startswith(title))
    return section


def rows(advice, title):
    return part(advice, title).tables[0].to_numpy().tolist()


def test_each_plan_is_set_against_no_hunt_though_none_is_listed():
    advice = advise(barren(), plans={"some": 8_000, "many": 40_000}, solvers=[])
    table = advice.against_no_hunt
    # Kayaks kill 6,000 a year from 2000. From 2001 the boats kill 1.25 for each seal landed.
    left = 1e6 - 11 * 6_000 - 10 * 1.25 * np.array([0, 8_000, 40_000])
    assert table["median"].tolist() == pytest.approx(left)
    assert table["change"].tolist() == pytest.approx(left / left[0] - 1)
    assert rows(advice, "What does") == [
        ["No managed hunt", "0", "0", "934,000", "", "Meets"],
        ["some", "8,000", "2,000", "834,000", "-11%", "Meets"],
        ["many", "40,000", "10,000", "434,000", "-54%", "Misses"],
    ]
    assert advice.decisions["plan"].tolist() == ["some", "many"]
    assert ["Kayaks", "3,000", "3,000", "3,000", "3,000"] in rows(advice, "Who takes")
    assert "Inuit" not in seal_des.summary(advice)


def test_landings_that_are_already_known_count_in_every_row():
    scenario = barren({"future.known_landings": [[2003, 50_000]]})
    table = advise(scenario, plans={"some": 8_000}, solvers=[]).against_no_hunt
    assert table["landed"].tolist() == pytest.approx([5_000, 5_000 + 0.9 * 8_000])


def test_a_closed_plan_stands_for_no_hunt_and_is_shown_once():
    advice = advise(barren(), plans={"some": 8_000, "shut": 0}, solvers=[])
    assert [row[0] for row in rows(advice, "What does")] == ["No managed hunt (shut)", "some"]


@pytest.mark.parametrize(
    ("others", "said"),
    [(3_000, "It is met with no managed hunt."), (30_000, "missed even with no")],
)
def test_where_every_plan_fails_the_headline_says_whether_no_hunt_would(others, said):
    scenario = barren({"fleets.kayaks.landings.one_plus": others})
    assert said in describe(advise(scenario, plans={"many": 40_000}, solvers=[])).findings[0]


def test_the_headline_says_when_only_a_closed_hunt_lasts():
    # 8,000 a year leaves 834,000 after 10 years, and 594,000 after 25.
    advice = advise(barren(), plans={"some": 8_000, "shut": 0}, solvers=[])
    assert (
        describe(advice).findings[0].endswith("closing the managed hunt clearly meets it to 2026.")
    )


def test_dfos_verdict_stands_beside_ours_and_comes_from_the_scenario(today):
    theirs = ["DFO (2025), for 2024", "4.40 million (3.65 to 5.35)", "4.80 million", "20%"]
    ours, dfo = rows(today, "How many")
    totals = today.result.replicates("total").loc[2022]
    assert dfo == [*theirs, "Cautious"]  # Science Advisory Report 2025/006.
    assert ours[3] == f"{(totals >= today['n70']).mean():.0%}"
    assert "DFO (2025) puts the stock of 2024 in the cautious zone" in describe(today).findings[-1]
    changes = {"advice.published": {"zone": "critical", "first_year": 2030}, "advice.k": 6e6}
    other = advise(today.result, changes, plans={"a": 0}, solvers=[])
    assert "of 2024 in the critical zone" in describe(other).findings[-1]


def test_a_zone_that_more_replicates_could_change_is_not_given_as_sure(today):
    totals = np.sort(today.present)
    for above, said in ((82, "on the edge between"), (95, "in the healthy zone")):
        k = {"advice.k": totals[-above] / 0.7 - 1}
        advice = advise(today.result, k, plans={"a": 0}, solvers=[])
        assert f"This model puts the stock {said}" in describe(advice).findings[-1]


def test_the_inuit_harvests_are_named_with_landed_apart_from_lost(today):
    assumed = {row[0]: row[3:] for row in rows(today, "Who takes")}
    assert assumed == {
        "Greenland Inuit": ["50,000", "50,000"],
        "Inuit of Arctic Canada": ["1,000", "1,000"],
        "Managed hunt (landsmen)": ["by plan", "by plan"],
    }
    assert "no quota. Their harvest in Labrador" in part(today, "Who takes").notes[0]
    assert not re.search(r"(?i)(arctic|greenland) fleet", html(describe(today)))


def test_what_was_changed_comes_first_with_its_old_value(today):
    assert describe(today).changes == (
        "The scenario is nwa-2022, with its assumptions unchanged. It is run here with the annual "
        "matrix model, not its usual one."
    )
    changes = {"future.others.greenland.landings": [1e5, 1e5], "mortality.factor": 1.2}
    changes |= {"future.others.bycatch": None, "advice.k": 6e6}
    report = describe(advise(today.result, changes, plans={"a": 0}, solvers=[]))
    assert "(Greenland Inuit): 100,000, in place of 50,000." in report.changes
    assert "natural mortality: 1.2, in place of 1." in report.changes
    assert "(bycatch): none, in place of 2,000." in report.changes
    page = html(report)
    assert page.index("in place of 50,000") < page.index('class="findings"')


def test_the_headline_says_when_closing_the_hunt_is_among_the_plans_that_pass(today):
    for least, counted in ((0, True), (1000, False)):
        advice = advise(today.result, {"advice.k": 5e6}, plans={"a": least, "b": 6e5}, solvers=[])
        headline = describe(advice).findings[0]
        assert "met by 1 of the 2 plans" in headline
        assert ("That counts closing the managed hunt." in headline) == counted


def test_a_users_own_table_is_named_as_a_change(tmp_path):
    (own := tmp_path / "<b>own.csv").write_text(
        "year,estimate,se\n1978,497000,34000\n1990,577900,38800\n2004,991400,58200\n"
    )
    scenario = load("nwa-2005", {"data.surveys": str(own)}, engine="matrix", deterministic=True)
    report = describe(advise(scenario, plans={"a": 0}, solvers=[]))
    assert report.changes.startswith(
        "Changed from the scenario nwa-2005. Data, surveys: <b>own.csv."
    )
    assert "<b>own" not in html(report)


def test_k_is_given_for_repeated_year_effects_and_new_ones():
    today = advise(fitted("nwa-2024"), plans={"a": 0}, solvers=[])
    new = advise(today.result, {"future.year_effects": "new"}, plans={"a": 0}, solvers=[])
    both = (today["k_new_effects"], new["k_repeated_effects"])
    assert both == pytest.approx((new["k"], today["k"]))
    assert today["k_new_effects"] != today["k"]
    assert today.sensitivity.set_index("choice")["zone"]["k_new_effects"] == new.zone
    said = f"new year effects, K is {new['k'] / 1e6:.2f} million and the stock is in the {new.zone}"
    assert said in seal_des.summary(today)


def test_the_assumption_that_matters_most_is_the_one_that_moves_the_chance_most(today):
    def text(advice):
        return part(advice, "Which assumption").text[0]

    earlier = {"advice.capacity.recent_years": [1969, 1999]}
    then = advise(today.result, earlier, plans={"a": 0}, solvers=[]).zones["chance"][0]
    assert "Under those of 1969-1999" in text(today)
    assert f"would then be {then:.0%}, not {today.zones['chance'][0]:.0%}" in text(today)
    alike = {"advice.capacity.earlier_years": [2003, 2022]}
    assert "1969" not in text(advise(today.result, alike, plans={"a": 0}, solvers=[]))
    assert "This is a judgement" in text(advise(barren(), plans={"a": 0}, solvers=[]))


def test_the_first_sentences_hold_few_percentages(today):
    report = describe(today)
    sentences = [*report.findings, *(text for each in report.first_page for text in each.text)]
    assert len(re.findall(r"\d%", " ".join(sentences))) <= 4
    assert "no later year" not in report.summary()


def test_the_figures_hold_the_whole_band_and_no_label_lies_on_the_lines():
    advice = advise(fitted("nwa-2005"), plans={"a": 250_000}, solvers=[])
    outlook, fans = seal_des.plot(advice, "outlook"), seal_des.plot(advice, "fans")
    for axes in (outlook.axes[0], fans.axes[0]):
        assert axes.get_ylim()[1] > advice.replicates("a").quantile(0.975, axis=1).max()
    outlook.draw_without_rendering()
    for axes in outlook.axes:
        (label,) = axes.texts
        assert label.get_window_extent().x0 >= axes.get_window_extent().x1


def test_the_figure_of_quotas_gives_the_chance_of_being_above():
    changes = {"advice.risk_catches": [0, 40_000]}
    advice = advise(barren(changes), plans={"a": 0}, solvers=["risk_curve"])
    assert advice.risk_curve["p_under_n70"].tolist() == [0, 1]
    line = seal_des.plot(advice, "risk").axes[0].lines[0]
    assert (line.get_label(), list(line.get_ydata())) == ("Above N70", [1, 0])


def test_the_warnings_and_notes_alone_are_those_of_the_page():
    advice = advise(fitted("nwa-2022"), BUSY, plans={"a": 4e5}, solvers=[])
    warnings, notes, report = seal_des.warnings(advice), seal_des.notes(advice), describe(advice)
    assert len(warnings) > len(seal_des.warnings(advice.result)) and notes
    assert (warnings, notes) == (report.told("warning"), report.told("note", "reading"))


def test_french_gives_dfo_its_article(today):
    said = seal_des.summary(today, language="fr")
    assert "Selon le MPO (2025), le stock de 2024 est dans la zone de prudence." in said


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes"),
    [("nwa-2024", {}), ("nwa-2024", BUSY), ("nwa-2005", {}), ("nwa-2005", BUSY)],
)
def test_it_prints_on_one_page(name, changes):
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on the PATH")
    advice = advise(fitted(name), changes, workers=1)
    with chromium() as browser:
        for language in ("en", "fr"):
            with speaking(language):
                (page := browser.new_page()).set_content(html(describe(advice)))
            assert pages_printed(page) == {"Letter": 1, "A4": 1}, language
            page.set_viewport_size({"width": 390, "height": 720})
            assert page.evaluate("document.documentElement.scrollWidth") == 390
            hidden = "tables => tables.map(table => table.scrollWidth - table.clientWidth)"
            assert max(page.locator(".brief .table").evaluate_all(hidden)) <= 2
        page.locator("#whole").check()
        assert min(pages_printed(page).values()) > 3
