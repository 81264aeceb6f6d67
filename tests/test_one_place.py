"""A new setting, notice or kind of fit takes one place in the package. Each is tried here."""

import tomllib
from functools import cached_property

import attrs
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from worlds import plain

import seal_des
from seal_des.app import parts
from seal_des.assessment.kinds import FitKind
from seal_des.conditions.parameters import Parameters
from seal_des.engines.result import Fit
from seal_des.language import Notice, speaking
from seal_des.scenario import notices
from seal_des.scenario.files.writing import to_toml
from seal_des.scenario.settings.biology import Mortality
from seal_des.scenario.settings.fields import Share, setting
from seal_des.scenario.settings.when import SEASONAL


def shown(outcome, folder, language="en"):
    """What the terminal, the report and the app have to say."""
    page = seal_des.save(outcome, folder, language=language).read_text(encoding="utf-8")
    with speaking(language):
        return seal_des.summary(outcome), page, str(parts.notices(outcome))


@attrs.frozen(kw_only=True)
class MortalityWithStorms(Mortality):
    storms: Share = setting(
        "The share lost in storms.", 0.0, read=SEASONAL, assumed="Storms take {value:percent}."
    )


@pytest.mark.parametrize("calendar", ["seasonal", "annual"])
def test_a_new_setting_is_documented_checked_for_effect_and_listed(calendar, tmp_path):
    mortality = MortalityWithStorms(rate=0.1, storms=0.2)
    scenario = attrs.evolve(plain(calendar=calendar), mortality=mortality)
    assert "# The share lost in storms. Assumed.\nstorms = 0.2" in to_toml(scenario)
    summary, page, _ = shown(seal_des.run(scenario), tmp_path)
    assert ("Storms take 20%." in page) == (calendar == "seasonal")
    assert ("mortality.storms" in summary) == (calendar == "annual")


@pytest.mark.parametrize("level", ["warning", "note"])
def test_a_new_notice_is_in_the_terminal_the_report_and_the_app(level, tmp_path, monkeypatch):
    monkeypatch.setattr(notices, "_SOURCES", [])

    @notices.gives_notices
    def _new(scenario):  # Its sentence is one that the catalogue has already.
        yield Notice(level, "Those past years are repeated in runs of {value}.", value=7.5)

    result = seal_des.run(plain(engine="matrix"))
    for language, words in (("en", "in runs of 7.5."), ("fr", "par séries de 7,5.")):
        assert all(words in text for text in shown(result, tmp_path, language))


def test_a_new_kind_of_fit_serves_every_command(monkeypatch, tmp_path):
    monkeypatch.setattr(FitKind, "known", [])

    class Guess(FitKind):
        @classmethod
        def applies(cls, scenario):
            return True

        @cached_property
        def centre(self):
            values = {"initial_abundance": np.array([2e6]), "mortality": np.array([0.06])}
            return Fit(Parameters(values), np.zeros(1), np.ones(1, dtype=bool))

        def draws(self, *, workers=None, progress=None):
            return self.centre.block([0] * self.scenario.replicate_count)

        def notices(self, centre, draws):
            yield Notice("warning", "This is a guess.")

    scenario = seal_des.load("nwa-2005", {"yields.points": 5}, engine="matrix", replicates=2)
    result = seal_des.run(scenario)
    assert result.replicates("one_plus").iloc[0].tolist() == approx([2e6, 2e6])
    for outcome in (
        result,
        seal_des.project(result, to=2008),
        seal_des.advise(result, solvers=[]),
        seal_des.yield_curves(scenario, feedbacks=["set-1"], workers=1),
        seal_des.sweep(scenario, {"ice.survival": [0.9]}, workers=1),
    ):
        assert any("This is a guess." in warning for warning in seal_des.warnings(outcome))


def test_a_note_on_a_file_is_translated_after_it_has_been_saved_and_read_back(tmp_path):
    surveys = pd.DataFrame({"year": [2000, 2001], "estimate": [2e5, None], "se": [1e4, None]})
    result = seal_des.run(plain({"data.surveys": surveys}, engine="matrix"))
    seal_des.save(result, tmp_path)
    before = seal_des.notes(result, language="fr")
    assert seal_des.notes(seal_des.run(seal_des.load(tmp_path)), language="fr") == before
    assert "2001" in before[-1] and before != seal_des.notes(result)


@pytest.mark.parametrize(
    "edit", [("values = {", "values = { x = 1 }, old = {"), ("{years}", "{a.b}")]
)
def test_a_saved_note_that_has_been_edited_is_shown_as_its_text(edit, tmp_path):
    surveys = pd.DataFrame({"year": [2000, 2001], "estimate": [2e5, None], "se": [1e4, None]})
    text = to_toml(plain({"data.surveys": surveys}, engine="matrix"))
    assert edit[0] in text
    (tmp_path / "scenario.toml").write_text(text.replace(*edit), encoding="utf-8")
    (saved,) = tomllib.loads(text)["data"]["surveys"]["notes"]
    notes = seal_des.notes(seal_des.run(seal_des.load(tmp_path)), language="fr")
    assert notes[-1].endswith(saved["text"])
