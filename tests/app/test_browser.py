"""The app in a real browser, against the numbers that a script gets."""

import os
import re
import zipfile

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from browsing import (
    CHROMIUM,
    PATIENCE,
    answered,
    chromium,
    open_view,
    pages_printed,
    serving,
    slide,
    visiting,
)
from playwright.sync_api import expect

import seal_des
from seal_des.app.page import VIEWS
from seal_des.language import chance, seals, speaking

REPLICATES = 100
ONE_HERD = """
format = 1
regions = ["<b>Floe</b>", "Open sea"]
replicates = 20
years = { first = 1990, last = 2005 }
data.surveys = "surveys.csv"
pregnancy.rates = [0, 0, 0, 0.4, 0.8]
mortality.rate = 0.08
herds.Eastern = { share = 1, home = "<b>Floe</b>" }
future.fleets.boats = 1

[migration]
north = { opens = "May 1", closes = "Jun 30" }
south = { opens = "Oct 1", closes = "Dec 31" }
summer."Open sea" = [1]

[fleets.boats]
hunt = "landings"
landings.pups = 8000
seasons.spring = { region = "<b>Floe</b>", opens = "Mar 25", closes = "Apr 30" }
"""

expect.set_options(timeout=PATIENCE)

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on the PATH")
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def address(browser):
    with serving("--replicates", REPLICATES) as address:
        yield address


@pytest.fixture
def page(browser, address):
    with visiting(browser, address) as page:
        yield page


@pytest.fixture(scope="module")
def today():
    return seal_des.run(seal_des.load("nwa-2022", engine="matrix", replicates=REPLICATES))


def number(text):
    found = re.search(r"(\d[\d,.]*)( million|M|k)?", text)
    return float(found[1].replace(",", "")) * {None: 1, "k": 1e3}.get(found[2], 1e6)


def headline(view, card):
    return view.locator(f".finding.{card} .number").inner_text()


def after(view, card, control, words):
    slide(view, control, words)
    return number(headline(answered(view.page), card))


def download(page, link, folder):
    with page.expect_download() as waiting:
        page.get_by_role("link", name=link).click()
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def on(view, date):
    """The counts of pups and older seals, and the seals in each region."""
    slide(view, "day", date)
    rows = [row.split("\t") for row in view.locator(".counts tbody tr").all_inner_texts()]
    regions = {
        region.get_attribute("data-region"): number(region.locator(".seals").text_content())
        for region in view.locator("[data-region]").all()
    }
    return {title: tuple(map(number, cells)) for title, *cells in rows}, regions


def size_of(shape):
    return float(shape.evaluate("shape => shape.style.getPropertyValue('--size')"))


def test_it_opens_on_todays_history(page, today):
    view, total = answered(page), today.replicates("total").mean(axis=1)
    assert headline(view, "total") == seals(total[2022])
    expect(view.locator(".peak")).to_contain_text(f"The peak, in {total.idxmax()}")
    assert view.locator(".plot .dot").count() == len(today.residuals) == 12
    drowned = today.ledger.query("cause == 'ice' and 1990 <= year <= 1999")["number"].sum() / 10
    nineties = view.locator(".bars > span:text('1990-1999') + .bar [title^='Poor ice']")
    assert number(nineties.get_attribute("title")) == pytest.approx(drowned, rel=0.005)


def test_a_herd_has_the_colour_that_it_has_in_the_report(page, today):
    lines = [line for axes in seal_des.plot(today, "herds").axes for line in axes.lines]
    view = open_view(page, "year")
    for herd in today.scenario.herds:
        (colour,) = {line.get_color() for line in lines if herd in line.get_label()}
        assert view.locator(f"[data-herd={herd}] circle").first.get_attribute("fill") == colour


def test_the_year_follows_the_calendar_and_adds_up_to_the_ledger(browser, address, at_means):
    with visiting(browser, f"{address}/?scenario=nwa-2005&view=year") as page:
        view = answered(page)
        ice, gulf = view.locator("[data-ice=Gulf]"), view.locator("[data-region=Gulf]")
        start, regions = on(view, "Feb 15")
        assert (start["Born"], regions["Arctic"], size_of(ice)) == ((0, 0), 0, 1)
        on(view, "Mar 1")
        assert size_of(gulf.locator(".whitecoat")) > 0 == size_of(gulf.locator(".beater"))
        expect(gulf.locator(".boat")).to_be_hidden()
        on(view, "Apr 20")
        assert size_of(gulf.locator(".beater")) > 0 == size_of(gulf.locator(".whitecoat"))
        expect(gulf.locator(".boat")).to_be_visible()
        regions = on(view, "Aug 1")[1]
        assert regions["Gulf"] == regions["Front"] == size_of(ice) == 0 < regions["Greenland"]

        end = on(view, "Feb 14")[0]
        ledger = at_means.ledger.query("year == 2002").groupby("cause")["number"].sum()
        for row, cause in {"Born": "births", "Poor ice": "ice", "Landed": "landed"}.items():
            assert sum(end[row]) == pytest.approx(ledger[cause], rel=0.02)
        balance = sum(start["Alive"] + start["Died"] + end["Born"]) - sum(end["Died"])
        assert sum(end["Alive"]) == pytest.approx(balance, rel=0.003)  # Three figures are shown.


def test_the_year_plays_by_keyboard_without_the_server(page):
    view = open_view(page, "year")
    page.evaluate("Shiny.shinyapp.$socket.close()")
    expect(page.get_by_role("button", name="Reconnect")).to_be_visible()
    page.get_by_role("button", name="Play").press("Enter")
    expect(view.locator(".events .now", has_text="Whelping")).to_be_visible()
    page.get_by_role("button", name="Pause").press("Enter")
    for key in ("Tab", "End", "ArrowLeft"):
        page.keyboard.press(key)
    expect(page.get_by_role("slider", name="Date")).to_have_attribute("aria-valuetext", "Feb 13")
    page.locator("#year-tab").press("ArrowRight")
    expect(page.locator("#timing h1")).to_be_visible()


def test_timing_opens_on_an_answer_that_shows_and_each_date_has_its_effect(page, tmp_path):
    def shown():
        return [number(headline(answered(page), card)) for card in ("ice", "landed", "total")]

    view = open_view(page, "timing")
    drowned, landed, total = shown()
    zipfile.ZipFile(download(page, "All files", tmp_path)).extractall(tmp_path)
    study = pd.read_csv(tmp_path / "sweep.csv").set_index("quantity")
    assert total == pytest.approx(study.loc["total", "mean"], rel=0.002)
    assert drowned == pytest.approx(study.loc["ice", "mean"] / 11, rel=0.005)  # For 2023-2033.

    view.get_by_role("button", name="Good ice").click()
    good = shown()
    assert good[:2] == [0, 40_000]
    assert (drowned > 100_000, landed < 30_000, total < 0.95 * good[2]) == (True, True, True)
    view.get_by_role("button", name="Late hunt").click()
    late = shown()
    assert (late[1] < good[1], late[2] > good[2]) == (True, True)


def test_plans_stand_beside_no_hunt_as_in_their_download(browser, address, today, tmp_path):
    with visiting(browser, f"{address}/?scenario=nwa-2022&view=plans") as page:
        view = answered(page)
        slide(view, "horizon", "20")
        expect(view.locator("[data-name=other_0]")).to_be_visible()
        slide(view, "other_0", "100,000 landed + 100,000 lost")
        changes = {"advice.objective.horizon": 20, "future.others.greenland.landings": [1e5, 1e5]}
        plans = {"no-hunt": 0, "plan-A": 40_000, "plan-B": 150_000}
        advice = seal_des.advise(today, changes, plans=plans, solvers=[])
        chances = [chance(share) for share in advice.decisions["least_p_above_n70"]]
        assert [headline(answered(page), card) for card in plans] == chances
        expect(view.locator(".answer")).to_contain_text("100,000 landed a year (Greenland Inuit)")

        (report := browser.new_page()).goto(
            download(page, "Download the report", tmp_path).as_uri()
        )
        assert report.locator(".brief td:nth-child(6)").all_inner_texts() == chances
        assert report.locator(".changes").inner_text() == (
            "Changed from the scenario nwa-2022. Seals landed a year (Greenland Inuit): 100,000, "
            "in place of 50,000. Years to look ahead: 20, in place of 15."
        )
        assert pages_printed(report) == {"Letter": 1, "A4": 1}


def test_a_plan_answers_to_its_quota_its_pups_and_its_rule(page, tmp_path):
    view = open_view(page, "plans")
    usual = number(headline(view, "plan-B"))
    view.get_by_text("Advanced").click()
    assert (
        usual > after(view, "plan-B", "quota_B", "200,000") > after(view, "plan-B", "pups_B", "50%")
    )
    slide(view, "bad_years", "1")
    expect(answered(page)).to_contain_text("That is 2% on average, and replaces the fitted ice")

    view.locator("[data-name=rule_B]").select_option("replacement")
    expect(answered(page).locator(".verdict")).to_contain_text("Replacement yield takes")
    expect(view.locator("[data-name=quota_B]")).to_be_hidden()
    zipfile.ZipFile(download(page, "All files", tmp_path)).extractall(tmp_path)
    again = seal_des.advise(seal_des.load(tmp_path / "scenario.toml"))
    expect(view.locator(".verdict")).to_contain_text(seals(again.against_no_hunt["median"][0]))
    assert "not official advice" in download(page, "Download the report", tmp_path).read_text()


def test_a_biased_survey_harms_a_manager_who_does_well_with_right_counts(browser, address):
    with visiting(browser, f"{address}/?scenario=nwa-2005&view=wrong") as page:
        view = answered(page)
        right = number(headline(view, "right"))
        assert 80 < right == after(view, "wrong", "bias", "the right number")
        assert after(view, "wrong", "bias", "40% too many") < 80


def test_a_poor_model_is_not_blamed_on_precaution(browser, address, tmp_path):
    with visiting(browser, f"{address}/?scenario=nwa-2022&view=wrong") as page:
        view = answered(page)
        assert number(headline(view, "no-hunt")) >= number(headline(view, "right")) > 80
        expect(view.locator(".verdict")).to_contain_text("changes the landings by +20%")
        view.locator("[data-name=rule]").select_option("tiers")
        expect(answered(page).locator(".verdict")).to_contain_text("is given a wrong number")
        assert not re.search("'(tiers|chosen|wrong|right|custom)'", view.text_content())
        (report := browser.new_page()).goto(
            download(page, "Download the report", tmp_path).as_uri()
        )
        expect(report.locator(".findings")).to_contain_text("is misled from the start")
        assert pages_printed(report) == {"Letter": 1, "A4": 1}


def test_an_answer_is_marked_from_the_moment_that_it_is_out_of_date(page):
    view = open_view(page, "plans")
    move = """(slider, by) => {
        slider.stepUp(by);
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        const answer = document.querySelector("#plans .answer");
        return [getComputedStyle(answer).opacity, document.querySelector(".downloads").inert];
    }"""
    quota = view.locator("[data-name=quota_A]")
    assert quota.evaluate(move, 1) == ["0.3", True]
    assert quota.evaluate(move, -1) == ["1", False]
    quota.evaluate(move, 1)
    expect(answered(page).locator(".plan-A")).to_contain_text("50,000 a year")


def test_the_address_keeps_the_settings_and_each_visitor_their_language(browser, address, today):
    with visiting(browser, address) as english, visiting(browser, address) as french:
        slide(open_view(french, "plans"), "quota_A", "100,000")
        french.get_by_role("button", name="Français").click()
        expect(french.locator("#plans .plan-A h2")).to_have_text("Plan A : 100 000 par année")
        expect(french.locator("footer")).to_contain_text("modèle de langage")
        total = today.replicates("total").loc[2022].mean()
        assert headline(answered(english), "total") == seals(total)
        english.goto(french.url)
        expect(answered(english).locator(".plan-A h2")).to_contain_text("100 000 par année")
        with speaking("fr"):
            assert headline(open_view(french, "history"), "total") == seals(total)


def test_an_address_that_names_nothing_on_offer_opens_as_usual(browser, address):
    query = "scenario=gone&language=xx&view=plans&plans.quota_A=-5&plans.rule_A=none"
    with visiting(browser, f"{address}/?{query}") as page:
        expect(answered(page).locator(".plan-A")).to_contain_text("Plan A: 40,000 a year")


@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_view_passes_axe_and_fits_three_widths(browser, address, language):
    axe = Axe()
    with visiting(browser, f"{address}/?language={language}") as page:
        for name in VIEWS:
            expect(open_view(page, name).locator(".refusal")).to_have_count(0)
            for width in (390, 820, 1280):
                page.set_viewport_size({"width": width, "height": 720})
                assert page.evaluate("document.documentElement.scrollWidth") == width, name
                if width == {"en": 1280, "fr": 390}[language]:
                    found = axe.run(page)
                    assert found.violations_count == 0, found.generate_report()


def test_every_view_works_for_one_herd_in_regions_of_its_own(browser, tmp_path):
    (tmp_path / "own.toml").write_text(ONE_HERD)
    (tmp_path / "surveys.csv").write_text("year,estimate,se\n1995,50000,6000\n2003,62000,7000\n")
    with (
        serving(tmp_path / "own.toml", "--language", "fr") as address,
        visiting(browser, address) as page,
    ):
        for name in VIEWS:
            view = open_view(page, name)
            assert view.locator(".refusal").all_inner_texts() == []
            assert not re.search("Golfe|Groenland|Canada|NaN|nan\\b", page.inner_text("body"))
        view = open_view(page, "year")
        expect(view.locator(".map")).to_contain_text("<b>Floe</b>")
        expect(view.locator(".land")).to_have_count(0)
        page.get_by_label("Scénario").select_option("nwa-2022")
        expect(page.locator("header")).to_contain_text("Phoques du Groenland")
