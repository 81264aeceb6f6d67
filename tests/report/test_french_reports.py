"""Every kind of report comes out wholly in French, with the same files beside it."""

import html
import math
import pickle
import re
from functools import cache

import pytest
from matplotlib.text import Text
from typer.testing import CliRunner

import seal_des
from seal_des import load
from seal_des.cli.shared import app
from seal_des.language import Message, catalogues, speaking, translated
from seal_des.report import describe, files
from seal_des.scenario.settings.parameters import CONSTANTS
from seal_des.validation import hammill2010, lett1978, oien1992
from seal_des.validation.claims import Claim, Reproduction

ONE = {"workers": 1}
LATER = {"ice.break_up": ["Mar 5", "May 5"]}


def old(**settings):
    return load("nwa-2005", **({"deterministic": True} | settings))


def today(**settings):
    return load("nwa-2022", engine="matrix", replicates=4, **settings)


def reproduction():
    missed = Claim(Message("Pups {year}", year=1977), 2.5e6, 1, math.pi)
    claims = {oien1992.PAPER: list(oien1992.claims()), hammill2010.PAPER: [missed]}
    return Reproduction(claims | {lett1978.PAPER: list(lett1978.claims(1))})


OUTCOMES = {
    "run": lambda: seal_des.run(old(), **ONE),
    "annual run": lambda: seal_des.run(old(engine="matrix"), **ONE),
    "integrated run": lambda: seal_des.run(today(), **ONE),
    "compare": lambda: seal_des.compare(old(calendar="annual"), **ONE),
    "diagnose": lambda: seal_des.diagnose(old(engine="matrix"), **ONE),
    "timing": lambda: seal_des.timing(old(), **ONE),
    "timing ahead": lambda: seal_des.timing(
        old(calendar="annual").set({"advice.years": 12}), plan=200_000, **ONE
    ),
    "sweep": lambda: seal_des.sweep(old(), LATER, **ONE),
    "advise": lambda: seal_des.advise(today(), **ONE),
    "advise in 2005": lambda: seal_des.advise(old(engine="matrix"), **ONE),
    "yield": lambda: seal_des.yield_curves(load("lett-1978", engine="matrix", replicates=2), **ONE),
    "mse": lambda: seal_des.mse(load("leaper-2006", replicates=2), cases=["A"], **ONE),
    "tags": seal_des.tag_estimates,
    "tag experiment": lambda: seal_des.tag_experiment(old(), **ONE),
    "follow": lambda: seal_des.follow(old(), born=1995, seals=4),
    "reproduce": reproduction,
}


def words(text):
    """Without placeholders, or the keys, values, commands and file names that stay in English."""
    keys = r"(\S*\w\.\w\S*|\S*_\S*)( = \S+)?|\b[a-z0-9]+(-[a-z0-9]+)+\b"
    code = r"\{[^}]*\}|seal-des \w+|--\S+|" + keys
    return set(re.findall(r"[^\W\d_]{2,}", re.sub(code, " ", text).lower()))


@cache
def english_only():
    """The words of the English sentences that occur in no French one."""
    catalogue = [m for m in catalogues.read(catalogues.DOMAINS[1], "fr") if m.id]
    english, french = (
        words(" ".join(map(str, side)))
        for side in zip(*((m.id, m.string) for m in catalogue), strict=True)
    )
    return english - french


def french_text(report, monkeypatch):
    """What the page says, and what its figures say. Columns of keys and files are left out."""
    said = []
    monkeypatch.setattr(
        files, "png", lambda figure: said.extend(t.get_text() for t in figure.findobj(Text)) or b""
    )
    page = files.html(report)
    # Plain numbers on axes take their decimal mark only when drawn. Parameters keep their keys.
    said = [text for text in said if not re.fullmatch(r"\W?[\d.]+", text) and text not in CONSTANTS]
    assert '<html lang="fr">' in page
    for table in (table for section in report.sections for table in section.tables):
        prose = table.drop(
            columns=["Réglage", "Réglages", "Clé", "Paramètre", "Source", "Ce qui diffère"],
            errors="ignore",
        )
        said += [*table.columns, *prose.to_numpy().ravel()]
    outside_tables = re.sub(r"<(style|table)>.*?</\1>|<[^>]*>", " ", page, flags=re.DOTALL)
    return "\n".join(map(str, [html.unescape(outside_tables), *said]))


@pytest.mark.parametrize("kind", OUTCOMES)
@pytest.mark.slow
def test_no_english_is_left_and_the_tables_do_not_change(kind, monkeypatch):
    outcome = OUTCOMES[kind]()
    with speaking("fr"):
        report = describe(outcome)
        text = french_text(report, monkeypatch)
        tables = {name: files.csv(table) for name, table in report.tables.items()}
    assert words(text) & english_only() == set()
    assert (
        re.findall(r".{0,30}(?:\d\.\d|\d%).{0,20}", re.sub(r"seal-des \S+|= \S+", "", text)) == []
    )
    assert "traduite par un modèle de langage" in text
    assert report.sections[0].charts
    assert tables == {name: files.csv(table) for name, table in describe(outcome).tables.items()}


@pytest.mark.slow
def test_only_the_page_differs_between_the_languages(tmp_path):
    written = {}
    for code in ("en", "fr"):
        options = ["--deterministic", "--out", str(tmp_path / code)]
        done = CliRunner().invoke(app, ["compare", *options, "--language", code])
        assert ("Rapport" in done.output) == (code == "fr")
        written[code] = {path.name: path.read_bytes() for path in (tmp_path / code).glob("[!.]*")}
    assert written["en"].pop("report.html") != written["fr"].pop("report.html")
    assert written["en"] == written["fr"]
    assert written["en"].keys() == {"scenario.toml", "comparison.csv"}


def test_a_figure_keeps_its_language():
    figure = seal_des.plot(seal_des.tag_estimates(), language="fr")
    assert figure.axes[0].get_xlabel() == "Cohorte"


def test_errors_stay_in_english():
    with pytest.raises(seal_des.InputError, match="There is no figure"):
        seal_des.plot(seal_des.tag_estimates(), "nothing", language="fr")
    with pytest.raises(seal_des.InputError, match="Write en or fr"):
        seal_des.warnings(seal_des.tag_estimates(), language="de")


def test_a_message_is_english_text_that_can_be_translated_later():
    template = "From the last year of removals on, fecundity is {mean:.3f}, the mean of its table."
    message = pickle.loads(pickle.dumps(Message(template, mean=0.75)))
    assert message == template.format(mean=0.75)
    with speaking("fr"):
        assert "la fécondité est de 0,750," in translated(message)


def test_a_note_on_a_file_is_french_even_when_it_comes_from_a_saved_scenario(tmp_path):
    (surveys := tmp_path / "counts.csv").write_text(
        "year,estimate,se,pilot\n1978,497000,34000,A\n1990,577900,38800,B\n2004,991400,58200,C\n"
    )
    first = seal_des.run(old(engine="matrix").set({"data.surveys": str(surveys)}), **ONE)
    (tmp_path / "saved.toml").write_bytes(files.scenario_files(first.scenario)["scenario.toml"])
    for result in (first, seal_des.run(load(tmp_path / "saved.toml"), **ONE)):
        assert "Colonnes non utilisées\xa0: 'pilot'." in seal_des.summary(result, language="fr")
