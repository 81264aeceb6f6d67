"""The life of one seal, told from the events that ``follow`` recorded."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from shiny import ui

from seal_des.app.words import _, named
from seal_des.language import day, number

if TYPE_CHECKING:
    from seal_des.tracking.following import Lives, Seal

FOLLOWED = 50
"""The pups that are drawn at random from a cohort."""


def shown(lives: "Lives", rank: int, last_past_year: int) -> ui.TagList:
    """Most pups die young, so they are ranked from 1 with the longest life first."""
    table = lives.table.sort_values(["died", "pups"], ascending=False, na_position="first")
    seal, start = lives[table["tag"].iloc[rank - 1]], lives.scenario.season.start
    if seal.sex == "female":
        title = _("Pup {number}, a female of the {herd} herd", number=rank, herd=named(seal.herd))
    else:
        title = _("Pup {number}, a male of the {herd} herd", number=rank, herd=named(seal.herd))
    lines = (
        ui.tags.li(ui.strong(f"{day(start.plus(event.day))} {event.date.year}"), ui.span(text))
        for event, text in _milestones(seal)
    )
    survivors = _(
        "Of {count} pups drawn at random from the model, {alive} reached one year. They are "
        "numbered from the longest life to the shortest.",
        count=number(len(lives)),
        alive=number(lives.survivors.iloc[0]),
    )
    alive = _("Still alive in {year}.", year=lives.years[-1]) if seal.alive else ""
    projected = seal.history["year"].max() > last_past_year
    future = _("Events after {year} are projected.", year=last_past_year) if projected else ""
    return ui.TagList(
        ui.h2(title),
        ui.tags.ol(*lines, class_="life"),
        ui.p(" ".join(filter(None, [alive, survivors, future])), class_="terms"),
    )


def _milestones(seal: "Seal") -> Iterator[tuple[Any, str]]:
    """Its birth and weaning, its first journey, its first and last pups, and its death."""
    events = seal.history["event"]
    last_pup = (events == "whelped") & ~events.duplicated(keep="last")
    history = seal.history.assign(is_first=~events.duplicated())
    for event in history[history["is_first"] | last_pup].itertuples():
        region = named(str(event.region))
        match event.event:
            case "born":
                text = _("Born ({region}).", region=region)
            case "weaned":
                text = _("Weaned.")
            case "moved":
                text = _("First journey ({region}).", region=region)
            case "whelped" if event.is_first:
                text = _("Her first pup, at age {age}.", age=event.age)
            case "whelped":
                text = _("The latest of her {count} pups.", count=seal.pups)
            case _:
                text = _death(seal, event.age)
        yield event, text


def _death(seal: "Seal", age: object) -> str:
    names = dict.fromkeys(named(name) for name in (seal.cause, seal.fleet) if name)
    values = {"region": named(seal.region), "cause": ", ".join(names)}
    if age:
        return _("Died at age {age} ({region}). {cause}.", age=age, **values)
    return _("Died as a pup ({region}). {cause}.", **values)
