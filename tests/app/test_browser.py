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
from seal_des.app.stories import STORIES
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
    return seal_des.run(seal_des.load("nwa-2024", engine="matrix", replicates=REPLICATES))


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


def paired(view):
    """Each row of the two springs' table: unchanged and changed, in each region."""
    rows = [row.split("\t") for row in view.locator(".paired tbody tr").all_inner_texts()[:-1]]
    return {title: [number(cell) for cell in cells] for title, *cells in rows}


def size_of(shape):
    return float(shape.evaluate("shape => shape.style.getPropertyValue('--size')"))


def test_it_opens_on_todays_history(page, today):
    view, total = answered(page), today.replicates("total").mean(axis=1)
    assert headline(view, "total") == seals(total[2024])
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
        on(view, "Apr 12")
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
    expect(page.locator("#cohorts > h1")).to_be_visible()


def test_a_changed_spring_plays_beside_the_unchanged_one(browser, address, tmp_path):
    with visiting(browser, f"{address}/?scenario=nwa-2024&view=year&year.year=2004") as page:
        view = answered(page)
        expect(view.locator(".map")).to_have_count(1)
        view.get_by_role("checkbox", name="Gulf").press("Space")
        expect(answered(page).locator(".verdict")).to_contain_text("more seals, because the hunt")
        before, after = (map_.locator("[data-region=Gulf]") for map_ in view.locator(".map").all())
        slide(view, "day", "Mar 28")
        expect(before.locator(".boat")).to_be_visible()
        expect(before.locator(".quota")).to_be_hidden()
        expect(after.locator(".boat")).to_have_count(0)
        slide(view, "day", "May 1")
        expect(before.locator(".boat")).to_be_hidden()
        assert [each.locator(".quota.now").text_content() for each in (before, after)] == [
            *("Quota filled", "Hunt closed")
        ]
        gulf, closed, front, still = paired(view)["Seals landed"]
        assert (gulf > 100_000, closed, still) == (True, 0, front)

        gained = view.locator(".in-the-end").inner_text().removeprefix("In 2024 there are")
        zipfile.ZipFile(download(page, "All files", tmp_path)).extractall(tmp_path)
        table = pd.read_csv(tmp_path / "difference.csv").set_index(["year", "quantity"])
        assert number(gained) == pytest.approx(table.loc[(2024, "total"), "mean"], rel=0.005)
        view.get_by_role("button", name="Undo").click()
        expect(answered(page).locator(".map")).to_have_count(1)


def test_the_gulf_of_2010_has_no_ice_when_the_pups_are_born(browser, address):
    with visiting(browser, f"{address}/?scenario=nwa-2024&view=year&year.day=16") as page:
        view, ice = answered(page), {}
        for year in ("2008", "2010"):
            slide(view, "year", year)
            ice[year] = size_of(answered(page).locator("[data-ice=Gulf]"))
        assert ice["2008"] > 0.8 > ice["2010"] == 0
        expect(view.locator(".departure")).to_be_visible()


def test_a_released_link_to_the_timing_view_opens_the_map(browser, address):
    with visiting(browser, f"{address}/?view=timing&timing.ice_0=30&timing.quota=100000") as page:
        view = answered(page)
        assert (view.get_attribute("id"), page.input_value("#scenario")) == ("year", "nwa-2022")
        shown = [each.text_content() for each in view.locator(".break-up").all()]
        assert shown == [f"Ice goes {date}" for date in ("Apr 26", "May 10", "Mar 17", "Mar 29")]
        assert sum(paired(view)["Seals landed"][::2]) == pytest.approx(100_000, rel=0.005)


def test_each_story_opens_on_its_question_with_its_control_marked(page):
    answered(page).get_by_role("link", name=next(iter(STORIES.values())).question).click()
    for story in STORIES.values():
        expect(page.get_by_role("heading", level=1)).to_have_text(story.question)
        view = answered(page)
        assert view.locator(".to-move input").get_attribute("data-name") == story.control
        for name, value in story.settings.items():
            shown = view.locator(f"[data-name={name}]").evaluate(
                "async each => String((await import('./slider.js')).valueOf(each))"
            )
            assert shown == str(value)
        view.get_by_role("link", name="Next story").click()


def test_a_cohort_climbs_the_pyramid(page):
    view = open_view(page, "cohorts")
    slide(view, "born", "1990")
    expect(answered(page).locator(".pyramid .now")).to_have_attribute("data-age", "1")
    slide(view, "year", "2002")
    expect(view.locator(".pyramid .now")).to_have_attribute("data-age", "12")
    history = seal_des.run(seal_des.load("nwa-2024", deterministic=True))
    females = history.numbers_at_age.query("year == 2002 and sex == 'female'").groupby("age").number
    twelve, three = (size_of(view.locator(f"[data-age='{age}'] .female")) for age in (12, 3))
    assert twelve / three == pytest.approx(females.sum()[12] / females.sum()[3], rel=0.01)
    expect(view.locator(".life li").first).to_contain_text("1990")


def test_plans_stand_beside_no_hunt_as_in_their_download(browser, address, tmp_path):
    # The command's --replicates applies only to the scenario on which it opens.
    history = seal_des.run(seal_des.load("nwa-2022", engine="matrix"))
    with visiting(browser, f"{address}/?scenario=nwa-2022&view=plans") as page:
        view = answered(page)
        slide(view, "horizon", "20")
        expect(view.locator("[data-name=other_0]")).to_be_visible()
        slide(view, "other_0", "100,000 landed + 100,000 lost")
        changes = {"advice.objective.horizon": 20, "future.others.greenland.landings": [1e5, 1e5]}
        plans = {"no-hunt": 0, "plan-A": 40_000, "plan-B": 150_000}
        advice = seal_des.advise(history, changes, plans=plans, solvers=[])
        chances = [chance(share) for share in advice.decisions["least_p_above_n70"]]
        assert [headline(answered(page), card) for card in plans] == chances
        expect(view.locator(".answer")).to_contain_text("100,000 landed a year (Greenland Inuit)")

        (report := browser.new_page()).goto(
            download(page, "Download the report", tmp_path).as_uri()
        )
        assert report.locator(".brief td:nth-child(6)").all_inner_texts() == chances
        assert report.locator(".changes").inner_text() == (
            "Changed from the scenario nwa-2022. Seals landed a year (Greenland Inuit): 100,000, "
            "in place of 50,000. Years to look ahead: 20, in place of 15. It is run here with the "
            "annual matrix model, not its usual one."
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
        view.locator("[data-name=rule]").select_option("constant")
        slide(view, "quota", "300,000")
        expect(answered(page).locator(".verdict")).to_contain_text("takes too many seals")


@pytest.mark.parametrize(
    "query",
    [
        "view=year&year.year=2010",
        "view=year&language=fr&year.year=2030&year.quota=200000&year.amount_0=0.5&year.lasts=10",
        "view=cohorts",
    ],
)
def test_a_download_opens_with_the_screens_words_on_one_page(browser, address, tmp_path, query):
    with visiting(browser, f"{address}/?scenario=nwa-2024&{query}") as page:
        said = answered(page).locator(".verdict strong").inner_text()
        link = page.locator("#report").inner_text()
        (report := browser.new_page()).goto(download(page, link, tmp_path).as_uri())
        assert report.locator(".findings p").first.inner_text() == said
        assert not re.search(r"periods\.|replicates:", report.inner_text("body"))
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
        total = today.replicates("total").loc[2024].mean()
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
    axe, changed = Axe(), {"en": "year.ice_0=-20&year.day=60", "fr": "story=less-ice"}[language]
    with visiting(browser, f"{address}/?scenario=nwa-2024&language={language}&{changed}") as page:
        for name in VIEWS:
            expect(open_view(page, name).locator(".refusal")).to_have_count(0)
            expect(page.locator(".waiting")).to_have_count(0)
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
        view.get_by_role("checkbox", name="<b>Floe</b>").check()
        expect(answered(page).locator(".in-the-end")).to_contain_text("phoques de plus")
        expect(view.locator(".paired")).to_contain_text("<b>Floe</b>")
        page.get_by_label("Scénario").select_option("nwa-2022")
        expect(page.locator("header")).to_contain_text("Phoques du Groenland")
