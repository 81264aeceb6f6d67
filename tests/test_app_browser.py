"""The app in a real browser, against the numbers that a script gets."""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

import seal_des
from seal_des.report.words import seals

REPLICATES = 200
PATIENCE = 120_000  # Milliseconds. The first answer may have to compile the engines.
QUIET = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    *("--no-first-run", "--disable-quic"),
]
TABS = {
    "year": "A seal's year",
    "timing": "Timing",
    "plans": "Harvest plans",
    "wrong": "What if we are wrong?",
}

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@contextmanager
def serving(*arguments):
    """The command as a user runs it, which must stop cleanly on Ctrl-C."""
    command = [sys.executable, "-m", "seal_des", "app", *arguments, "--port", "0"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            server.send_signal(signal.SIGINT)
            assert server.wait(60) == 0
        finally:
            server.kill()


@contextmanager
def visiting(browser, address):
    """A projector's window. Every visit must stay on the app's own host, and raise no error."""
    with browser.new_context(viewport={"width": 1280, "height": 720}) as window:
        page, asked, errors = window.new_page(), [], []
        page.set_default_timeout(PATIENCE)
        page.on("request", lambda request: asked.append(request.url))
        page.on("websocket", lambda socket: asked.append(socket.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(address)
        yield page
        hosts = {urlsplit(url).netloc for url in asked if not url.startswith("data:")}
        assert hosts == {urlsplit(address).netloc}
        assert (errors, page.locator(".shiny-output-error").count()) == ([], 0)


@pytest.fixture(scope="module")
def address(browser):
    with serving("--replicates", str(REPLICATES)) as address:
        yield address


@pytest.fixture
def page(browser, address):
    with visiting(browser, address) as page:
        yield page


def open_view(page, name):
    page.get_by_role("tab", name=TABS[name]).click()
    return page.locator(f".tab-pane[data-value={name}]")


def slide(view, control, words):
    slider = view.locator(f"input[id$='-{control}']")
    stops = [said for _, said in slider.evaluate("slider => JSON.parse(slider.dataset.stops)")]
    slider.fill(str(stops.index(words)))


def number(text):
    found = re.search(r"(\d[\d,.]*)( million)?", text)
    return float(found[1].replace(",", "")) * (1e6 if found[2] else 1)


def headline(view, card):
    return view.locator(f".{card} .number")


def after(view, card, control, words):
    """The number on a card, once a slider has changed it."""
    before = headline(view, card).inner_text()
    slide(view, control, words)
    expect(headline(view, card)).not_to_have_text(before)
    return number(headline(view, card).inner_text())


def download(view, button, folder):
    with view.page.expect_download() as waiting:
        view.get_by_role("link", name=button).click()
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def on(view, date):
    """The counts of pups and older seals, and the seals in each region."""
    slide(view, "day", date)
    expect(view.locator(".counts")).to_contain_text(f"Alive, {date}")
    rows = [row.split("\t") for row in view.locator(".counts tbody tr").all_inner_texts()]
    counts = {title.partition(",")[0]: tuple(map(number, cells)) for title, *cells in rows}
    regions = {
        region.get_attribute("data-region"): number(region.locator(".seals").text_content())
        for region in view.locator("[data-region]").all()
    }
    return counts, regions


def test_the_year_follows_the_calendar_and_adds_up_to_the_ledger(page, at_means):
    view = open_view(page, "year")
    start, regions = on(view, "Feb 15")
    assert start["Born"] == (0, 0)
    assert regions["Arctic"] == regions["Greenland"] == 0
    assert on(view, "Mar 13")[0]["Poor ice"][0] == 0
    assert on(view, "Mar 14")[0]["Poor ice"][0] > 200_000
    expect(view.locator(".events")).to_contain_text("Ice break-up")
    regions = on(view, "Aug 1")[1]
    assert regions["Gulf"] == regions["Front"] == 0 < regions["Greenland"]

    end = on(view, "Feb 14")[0]
    ledger = at_means.ledger.query("year == 2002").groupby("cause")["number"].sum()
    causes = {"Born": "births", "Poor ice": "ice", "Landed": "landed", "Natural causes": "natural"}
    for row, cause in causes.items():
        assert sum(end[row]) == pytest.approx(ledger[cause], rel=0.005)
    balance = sum(start["Alive"] + start["Died"] + end["Born"]) - sum(end["Died"])
    assert sum(end["Alive"]) == pytest.approx(balance, abs=500)  # Ten cells, rounded to hundreds.

    view.get_by_text("Advanced").click()
    view.get_by_label("Count the catch by fleet").check()
    expect(view.locator(".counts")).to_contain_text("Landsmen")
    assert on(view, "Feb 14")[0]["Died"] == end["Died"]
    slide(view, "year", "1965")
    expect(view.locator(".counts")).to_contain_text("Large vessels")
    assert on(view, "Feb 14")[0]["Poor ice"] == (0, 0)


def test_the_year_plays_and_every_view_opens_by_keyboard(page):
    expect(page.locator(".counts")).to_contain_text("Alive, Feb 15")
    page.get_by_role("button", name="Play").press("Enter")
    expect(page.locator(".events")).to_contain_text("Whelping")
    page.get_by_role("button", name="Pause").press("Enter")
    for key in ("Tab", "End", "ArrowLeft"):
        page.keyboard.press(key)
    expect(page.locator(".counts")).to_contain_text("Alive, Feb 13")
    expect(page.get_by_role("slider", name="Date")).to_have_attribute("aria-valuetext", "Feb 13")
    page.get_by_role("tab", name=TABS["year"]).focus()
    for name in list(TABS)[1:]:
        page.keyboard.press("ArrowRight")
        expect(page.locator(f".tab-pane[data-value={name}] h1")).to_be_visible()


def test_timing_shows_the_held_and_the_refitted_answer(page, at_means, tmp_path):
    def total(result):
        return result.replicates("total").iloc[-1, 0]

    view = open_view(page, "timing")
    expect(headline(view, "first")).to_have_text(seals(total(at_means)))
    view.get_by_role("button", name="Swap the order").click()
    late = at_means.scenario.set({"ice.break_up": "May 16"})
    held, refitted = total(seal_des.run(late, hold=at_means)), total(seal_des.run(late))
    assert held > refitted > total(at_means)
    expect(headline(view, "first")).to_have_text(seals(held))
    expect(headline(view, "second")).to_have_text(seals(refitted))
    expect(headline(view, "baseline")).to_have_text(seals(total(at_means)))

    kept = seal_des.load(download(view, "Scenario", tmp_path))
    (variant,) = kept.timing.variants.values()
    assert str(kept.set(variant.set).ice.break_up) == "May 16"

    view.get_by_role("button", name="Swap the order").click()
    expect(headline(view, "first")).to_have_text(seals(total(at_means)))
    # A seal that is caught later has had more time to die of something else first.
    assert after(view, "first", "opens_0", "May 10") < total(at_means)
    view.get_by_role("button", name="Reset").click()
    expect(headline(view, "first")).to_have_text(seals(total(at_means)))


def test_each_slider_of_a_plan_moves_its_risk_the_right_way(page, tmp_path):
    view = open_view(page, "plans")
    scenario = seal_des.load(engine="matrix", replicates=REPLICATES)
    plans = seal_des.advise(scenario, plans={"A": 250_000, "B": 350_000}, solvers=[]).decisions
    for card, plan in zip(("first", "second"), plans.itertuples(), strict=True):
        expect(view.locator(f".{card}")).to_contain_text(f"in 2016 is {1 - plan.p_above_n70:.0%}")
        expect(view.locator(f".{card}")).to_contain_text(seals(plan.median))

    first, usual = (headline(view, card).inner_text() for card in ("first", "second"))
    more = after(view, "second", "quota_B", "400,000")
    older = after(view, "second", "pups_B", "85%")
    expect(headline(view, "first")).to_have_text(first)
    expect(view.locator(".second")).to_contain_text("Does not meet")
    icier = after(view, "second", "bad_years", "10 in 10")
    assert number(usual) < more < older < icier
    assert after(view, "second", "other_0", "40,000") < icier

    again = seal_des.advise(seal_des.load(download(view, "Scenario", tmp_path)))
    median = seals(again.decisions["median"].iloc[1])
    expect(view.locator(".second")).to_contain_text(median)
    report = download(view, "Report", tmp_path).read_text()
    assert "Harvest advice from 2006" in report
    assert median in report


def test_a_biased_survey_parts_the_estimate_from_the_truth(page, tmp_path):
    def estimated_over_true(bias):
        true = after(view, "first", "bias", bias)
        return number(headline(view, "second").inner_text()) / true

    view = open_view(page, "wrong")
    assert estimated_over_true("the right number") == pytest.approx(1, abs=0.05)
    assert estimated_over_true("20% too few") < 0.9
    safer = number(headline(view, "risk").inner_text())
    assert estimated_over_true("40% too many") > 1.25
    assert number(headline(view, "risk").inner_text()) > safer

    course = seal_des.mse(seal_des.load(download(view, "Scenario", tmp_path))).trajectory
    true = course.query("view == 'true'")["mean"].iloc[-1]
    expect(headline(view, "first")).to_have_text(seals(true))

    view.get_by_label("Fixed quota").check()
    expect(view.get_by_role("slider", name="Quota each year")).to_be_visible()
    slide(view, "quota", "0")
    expect(headline(view, "risk")).to_have_text("Under 1%")


def test_long_work_shows_progress_and_gives_way_to_a_later_change(page):
    view = open_view(page, "wrong")
    expect(headline(view, "first")).to_contain_text("million")
    view.get_by_text("Advanced").click()
    slide(view, "futures", "5,000")
    expect(view.locator("progress[value]")).to_be_visible()
    slide(view, "futures", "200")
    slide(view, "bias", "20% too few")
    expect(view.locator(".second")).to_contain_text("fewer than there are")
    expect(view.locator("progress")).to_have_count(0)


def test_every_view_fits_a_projector_with_its_advanced_controls_folded_away(page):
    expect(page.locator("footer")).to_contain_text("catches 1960-2004, pup surveys 1978-2004")
    for name in TABS:
        view = open_view(page, name)
        expect(view.locator(".terms")).to_be_in_viewport(ratio=1)
        expect(view.locator("details input").first).to_be_hidden()
        floor = page.locator("footer").bounding_box()["y"]
        for part in (".terms", "summary", ".downloads"):
            box = view.locator(part).bounding_box()
            assert box["y"] + box["height"] <= floor + 1, (name, part)


def test_a_view_that_a_scenario_cannot_have_says_why(browser):
    with serving("lett-1978") as address, visiting(browser, address) as page:
        expect(page.locator("footer")).to_contain_text("no catches or surveys")
        view = open_view(page, "wrong")
        expect(view.get_by_role("alert")).to_contain_text("fitted to no surveys")
        expect(open_view(page, "timing")).to_contain_text("no year of poor ice")
