import re
from pathlib import Path

import pandas as pd
import pytest
from worlds import fleet, plain

import seal_des
from seal_des.report import describe
from seal_des.report.content import Report, Section
from seal_des.report.files import html
from seal_des.report.folder import write_folder
from seal_des.report.words import coverage


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_our_files_are_replaced_and_the_users_are_kept(tmp_path):
    write_folder(tmp_path, {"a.csv": b"1", "b.csv": b"1"})
    (tmp_path / "notes.txt").write_text("mine")
    write_folder(tmp_path, {"a.csv": b"2"})
    assert {k: v for k, v in contents(tmp_path).items() if k[0] != "."} == {
        "a.csv": b"2",
        "notes.txt": b"mine",
    }


@pytest.mark.parametrize("name", ["a.csv", "new.csv"])
def test_an_edited_or_foreign_file_is_never_replaced(tmp_path, name):
    write_folder(tmp_path, {"a.csv": b"1"})
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(seal_des.InputError, match=name):
        write_folder(tmp_path, {"a.csv": b"2", "new.csv": b"2"})
    assert contents(tmp_path) == before


@pytest.mark.parametrize("renames", range(6))
def test_an_interruption_leaves_the_earlier_results(tmp_path, monkeypatch, renames):
    write_folder(tmp_path, {"a.csv": b"1", "b.csv": b"1"})
    before, replace, calls = contents(tmp_path), Path.replace, iter(range(99))

    def interrupted(source, target):
        if next(calls) == renames:
            raise KeyboardInterrupt
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_folder(tmp_path, {"a.csv": b"2", "b.csv": b"2"})
    assert contents(tmp_path) == before


def test_users_names_stay_text(tmp_path):
    name = "=cmd<script>$\\frac$"
    scenario = plain({"fleets": {name: fleet(landings={"pups": 10})}}, name="<b>x</b>")
    page = seal_des.save(seal_des.run(scenario), tmp_path).read_text()
    assert "<script>" not in page and "<b>" not in page and "&lt;script&gt;" in page
    assert set(pd.read_csv(tmp_path / "ledger.csv").fleet.dropna()) == {f"'{name}"}
    assert list(seal_des.load(tmp_path).fleets) == [name]


def test_a_poor_fit_and_a_shortfall_are_warned_of():
    held = {"population.initial_abundance": 1.5e6, "mortality.rate": 0.06}
    summary = seal_des.summary(
        seal_des.run(seal_des.load("nwa-2005", held, engine="matrix", deterministic=True))
    )
    assert "Warning: The model is a poor fit" in summary and "Warning: A shortfall" in summary


def test_a_figure_shows_the_results_numbers(at_means):
    line = seal_des.plot(at_means).axes[0].lines[0]
    assert list(line.get_ydata()) == at_means.replicates("total")[0].tolist()
    assert "Warning" not in seal_des.summary(at_means)
    with pytest.raises(seal_des.InputError, match="Did you mean 'herds'"):
        seal_des.plot(at_means, "herd")


def test_a_saved_scenario_remembers_what_was_added_in_python(tmp_path):
    class Nothing(seal_des.Feedback):
        pass

    seal_des.save(seal_des.run(plain().add(Nothing())), tmp_path)
    again = seal_des.load(tmp_path)
    assert "saved with Nothing added" in seal_des.summary(seal_des.run(again))
    assert "saved with" not in seal_des.summary(seal_des.run(again.add(Nothing())))


def test_a_report_says_once_that_it_is_not_advice_and_which_years_it_covers(at_means):
    for caveat in ("", "Our estimate, not official advice."):
        scenario = at_means.scenario.set(caveat=caveat, description="Ours, not official advice")
        for findings in (["Found."], ["Found.", coverage(scenario)]):
            report = Report(title="A run", scenario=scenario, findings=findings)
            for text in (report.summary(), html(report)):
                assert text.count("not official advice") == text.count("1978-2004") == 1


def test_the_answer_and_the_gist_of_each_warning_come_before_what_is_folded():
    report = Report(
        title="A run",
        scenario=None,
        findings=["The answer."],
        warnings=["St. Pierre is empty. Here is why."],
        sections=[Section("Open", ["Seen."]), Section("Folded", ["Unseen."], folded=True)],
    )
    shown = re.sub(r"(?s)</summary>.*?</details>", "", html(report))
    assert re.search(r"(?s)The answer.*St\. Pierre is empty.*Seen.*Folded", shown)
    assert "Here is why" not in shown and "Unseen" not in shown


def test_a_weak_cohort_beside_a_year_with_no_births_is_still_described():
    periods = {
        "barren": {"years": [2003], "set.pregnancy.factor": 0},
        "poor_ice": {"years": [2004], "set.ice.survival": 0.01},
    }
    result = seal_des.run(plain({"years.last": 2008, "periods": periods}, engine="matrix"))
    assert "poor ice killed 99% of it" in html(describe(result))
