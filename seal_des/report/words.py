"""Names and short phrases as a reader would say them. Numbers are in ``seal_des.language``."""

from collections.abc import Iterable

from seal_des.language import ENGLISH, _, current_language, day, listed, plain
from seal_des.scenario.model import Scenario


def parameter_name(key: str) -> str:
    """A parameter's key reads as English words. In another language it is left as a key."""
    return key.replace("_", " ") if current_language() == ENGLISH else key


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def when(date: object) -> str:
    """A date, or a moment of the annual calendar such as ``mid-year``."""
    return plain(day(date))


def quoted(names: Iterable[object]) -> str:
    return listed(_("'{name}'", name=name) for name in names)


def labelled(label: object, text: object) -> str:
    return _("{label}: {text}", label=label, text=text)


def from_to(low: object, high: object) -> str:
    """``3 to 5``, or ``3`` if the two read the same."""
    return str(low) if low == high else _("{low} to {high}", low=low, high=high)


def with_range(value: str, low: str, high: str) -> str:
    return _("{value} ({low} to {high})", value=value, low=low, high=high)


def model_name(scenario: Scenario) -> str:
    if scenario.engine == "matrix":
        return _("the annual matrix model")
    if scenario.calendar == "annual":
        return _("the event model on the annual calendar")
    return _("the event model on the seasonal calendar")


def coverage(scenario: Scenario, *, forward: bool = False) -> str:
    """The years that the data cover."""
    years, surveys, spans = scenario.modelled_years, scenario.surveys, []
    if (saved := scenario.saved_fit) and len(saved.summary):
        kinds = saved.summary[["data", "first_year", "last_year"]].to_numpy()
        spans = [
            _("{data} from {first}-{last}", data=plain(data), first=first, last=last)
            for data, first, last in kinds
        ]
    else:
        if scenario.data.removals:
            spans.append(_("removals for {first}-{last}", first=years[0], last=years[-2]))
        if surveys and len(surveys.years):
            first, last = surveys.years[0], surveys.years[-1]
            spans.append(
                _(
                    "{count} pup surveys from {first}-{last}",
                    count=len(surveys.years),
                    first=first,
                    last=last,
                )
            )
    if not spans:
        return _(
            "The run covers {first}-{last}, and is fitted to no data.",
            first=years[0],
            last=years[-1],
        )
    if forward:
        return _(
            "The history covers {first}-{last}, with {spans}. Later years are projected.",
            first=years[0],
            last=years[-1],
            spans=listed(spans),
        )
    return _(
        "The run covers {first}-{last} and no later year, with {spans}.",
        first=years[0],
        last=years[-1],
        spans=listed(spans),
    )
