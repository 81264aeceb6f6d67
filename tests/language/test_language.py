"""The catalogues are complete, and numbers and dates follow the language."""

import re
import threading

import pytest
from babel.messages.catalog import Catalog

from seal_des import InputError, language
from seal_des.language import LANGUAGES, catalogues, current_language, speaking
from seal_des.report.style import count_seals, panels, png


@pytest.mark.parametrize("code", sorted(LANGUAGES.keys() - {"en"}))
@pytest.mark.parametrize("domain", catalogues.DOMAINS, ids=lambda domain: domain.name)
def test_every_sentence_is_translated(domain, code):
    faults = catalogues.faults(catalogues.read(domain, code), catalogues.sentences_of(domain))
    assert faults == [], f"Run python -m seal_des.language, and edit {code}/{domain.name}.po."


@pytest.mark.parametrize("domain", catalogues.DOMAINS, ids=lambda domain: domain.name)
def test_no_sentence_has_a_known_fault_of_wording(domain):
    """Plurals in brackets, chances of being under a level, and French that reads two ways."""
    english = r"\w\(s\)|(?i:chance|risk) of (being|ending) under|[Rr]isk (is|of) \{|[Ee]ver under"
    french = r"\w\(s\)|\d%(?!\})|manque\w* l.objectif|dépass\w+ (N70|ce niveau)|ait dépassé"
    for message in catalogues.read(domain, "fr"):
        if message.id:
            assert not re.search(english, str(message.id))
            assert not re.search(french, str(message.string))


def test_each_kind_of_fault_is_found():
    wanted, french = Catalog(), Catalog("fr")
    for sentence in ("Good {a}", "Absent", "Empty", "Unsure", "Renamed {a}", "Unclosed {a}"):
        wanted.add(sentence)
    french.add("Good {a}", "Bon {a}")
    french.add("Empty", "")
    french.add("Unsure", "Incertain", flags=["fuzzy"])
    french.add("Renamed {a}", "Renommé {b}")
    french.add("Unclosed {a}", "Ouvert {a")
    french.add("Unused", "Inutile")
    assert catalogues.faults(french, wanted) == [
        "stale: 'Unused'",
        "missing: 'Absent'",
        "missing: 'Empty'",
        "fuzzy: 'Unsure'",
        "placeholders differ: 'Renamed {a}'",
        "placeholders differ: 'Unclosed {a}'",
    ]


def test_only_whole_sentences_are_collected(tmp_path):
    (module := tmp_path / "page.py").write_text('_("A {b}", b=_("B")); _(row["key"])')
    assert list(catalogues.marked_in(module)) == [("A {b}", None), ("B", None)]
    module.write_text('_(f"A {b}")')
    with pytest.raises(ValueError, match="whole sentence"):
        list(catalogues.marked_in(module))


@pytest.mark.parametrize(
    ("say", "value", "english", "french"),
    [
        (language.seals, 5_801_000, "5.80 million", "5,80 millions"),
        (language.seals, 1_500_000, "1.50 million", "1,50 million"),
        (language.seals, 986_400, "986,000", "986 000"),
        (language.percent, 0.034, "3.4%", "3,4 %"),
        (language.chance, 0.999, "over 99%", "plus de 99 %"),
        (language.years, 1, "1 year", "1 an"),
        (language.years, 1.5, "1.5 years", "1,5 an"),
        (language.years, 5, "5 years", "5 ans"),
        (language.plain, "arctic", "Inuit of Arctic Canada", "Inuits de l\u2019Arctique canadien"),
        (language.compact, 1_250_000, "1.25M", "1,25 M"),
        (language.number, -0.2, "0", "0"),
        (lambda share: language.percentage(share, 1, signed=True), 0.02, "+2.0%", "+2,0 %"),
        (language.day, "Feb 15", "Feb 15", "15 févr."),
        (language.day, "Aug 1", "Aug 1", "1er août"),
        (language.day, "mid-year", "mid-year", "mid-year"),
        (language.listed, "abc", "a, b and c", "a, b et c"),
    ],
)
def test_numbers_and_dates_follow_the_language(say, value, english, french):
    assert say(value) == english
    with speaking("fr"):
        assert say(value).split() == french.split()


def test_one_readers_language_is_not_anothers():
    heard = []
    with speaking("fr"):
        other = threading.Thread(target=lambda: heard.append(current_language()))
        other.start()
        other.join()
    assert [*heard, current_language()] == ["en", "en"]
    with pytest.raises(InputError, match="Write en or fr"), speaking("de"):
        pass


def test_a_figure_keeps_the_language_in_which_it_was_made():
    with speaking("fr"):
        figure, (axes,) = panels()
    axes.set(xticks=[0, 0.5], yticks=[0, 1.5e6])
    count_seals(axes.yaxis)
    png(figure)
    last_ticks = axes.xaxis.majorTicks[1], axes.yaxis.majorTicks[1]
    assert [tick.label1.get_text().split() for tick in last_ticks] == [["0,5"], ["1,5", "M"]]
