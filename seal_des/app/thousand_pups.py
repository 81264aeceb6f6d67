"""A thousand pups, hunted before the ice goes or after it. It is arithmetic, and needs no run."""

import attrs
from shiny import ui

from seal_des import Scenario
from seal_des.app import parts
from seal_des.app.baseline import Baseline
from seal_des.app.question import Answer, Progress, Settings
from seal_des.app.words import _
from seal_des.colours import COLOURS
from seal_des.language import N_, number, percentage

TITLE = N_("1,000 pups")

PUPS = 1000
_IN_A_COLUMN = 25
_DROWNED, _HUNTED, _LEFT = COLOURS[5], COLOURS[4], COLOURS[6]


@attrs.frozen
class Fates:
    """Whole pups. The ice kills a share of those alive, and the hunt takes a set number."""

    drowned: int
    hunted: int

    @classmethod
    def ice_first(cls, loss: float, catch: int) -> "Fates":
        drowned = round(loss * PUPS)
        return cls(drowned, min(catch, PUPS - drowned))

    @classmethod
    def hunt_first(cls, loss: float, catch: int) -> "Fates":
        return cls(round(loss * (PUPS - catch)), catch)

    @property
    def left(self) -> int:
        return PUPS - self.drowned - self.hunted


def layout(scenario: Scenario) -> ui.TagList:
    return parts.view(
        _("Does it matter whether the hunt comes before the ice goes, or after?"),
        [
            parts.slider("loss", _("The ice kills"), [n / 20 for n in range(21)], 0.25, percentage),
            parts.slider("catch", _("The hunt takes"), range(0, PUPS + 1, 100), 300, number),
        ],
    )


def answer(baseline: Baseline, settings: Settings, progress: Progress) -> Answer:
    loss, catch = settings["loss"], settings["catch"]
    late, early = Fates.ice_first(loss, catch), Fates.hunt_first(loss, catch)
    shown = ui.TagList(
        ui.p(ui.strong(_why(late, early, loss)), class_="verdict"),
        ui.div(
            _picture("ice-first", _("The ice goes, and then the hunt"), late, step=1),
            _picture("hunt-first", _("The hunt, and then the ice goes"), early, step=-1),
            class_="charts",
        ),
        parts.terms(
            {},
            _(
                "Each dot is one of {count} pups. This is an example, and no forecast: the hunt "
                "takes a set number, the ice kills a set share, and nothing else happens.",
                count=number(PUPS),
            ),
            _("Where the ice kills few pups or the catch is small, the order hardly matters."),
        ),
    )
    return Answer(shown)


def _why(late: Fates, early: Fates, loss: float) -> str:
    if late.hunted < early.hunted:
        return _(
            "After the ice, the hunt finds only {found} of its {catch} pups, and leaves none. "
            "Before the ice it takes them all, and {left} pups are left in the end.",
            found=number(late.hunted),
            catch=number(early.hunted),
            left=number(early.left),
        )
    if early.left == late.left:
        return _("With only one of the two at work, the order makes no difference.")
    return _(
        "Hunting first leaves {gain} more pups for the same catch, because {loss} of the {catch} "
        "that are hunted would have drowned anyway.",
        gain=number(early.left - late.left),
        loss=percentage(loss),
        catch=number(early.hunted),
    )


def _picture(name: str, title: str, fates: Fates, step: int) -> ui.Tag:
    """The pups in columns, with those that die first on the left."""
    dead = [(_("Drowned"), _DROWNED, fates.drowned), (_("Hunted"), _HUNTED, fates.hunted)][::step]
    groups, first = [], 0
    for label, colour, count in [*dead, (_("Left alive"), _LEFT, fates.left)]:
        places = [divmod(pup, _IN_A_COLUMN) for pup in range(first, first + count)]
        first += count
        groups.append((f"{label} {number(count)}", colour, places))
    size = (PUPS // _IN_A_COLUMN, _IN_A_COLUMN)
    return ui.div(
        parts.card(name, title, _("{count} pups left", count=number(fates.left))),
        parts.from_template("dots.html", title=title, groups=groups, size=size),
        class_="chart",
    )
