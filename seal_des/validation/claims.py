"""A published value or an observation, beside what seal-des computes."""

import math
from collections.abc import Mapping, Sequence
from enum import StrEnum
from importlib import resources
from typing import Self

import attrs
import pandas as pd

from seal_des.language import N_, Message

REPRODUCED, NOT_REPRODUCED = "reproduced", "not reproduced"


class Kind(StrEnum):
    """How much an agreement shows."""

    INDEPENDENT = "independent"
    CHOSEN = "reading chosen to agree"
    SOLVED = "solved backwards"
    REPEATED = "repeats another value"
    OWN_TOLERANCE = "tolerance from our runs"
    UNTESTED = "no test"


@attrs.frozen
class Paper:
    """A source, and how its values were recomputed."""

    name: str
    method: str


@attrs.frozen
class Claim:
    """It is reproduced if the two values differ by no more than the tolerance."""

    quantity: str
    published: float = attrs.field(converter=float)
    computed: float = attrs.field(converter=float)
    tolerance: float = attrs.field(converter=float)
    """In the quantity's own units. Not a number where none can be set."""
    note: str = ""
    expected: bool = True
    """Whether it should be reproduced. If not, the note says why."""
    group: str = ""
    """Claims of one group are many of a kind, and can be shown in one line."""
    evidence: Kind = Kind.INDEPENDENT

    @classmethod
    def within(cls, share: float, quantity: str, published: float, computed: float) -> Self:
        return cls(quantity, published, computed, share * published)

    def in_group(self, group: str) -> Self:
        return attrs.evolve(self, group=group)

    def of_kind(self, evidence: Kind) -> Self:
        return attrs.evolve(self, evidence=evidence)

    def out_of_reach(self, why: str) -> Self:
        return attrs.evolve(self, note=why, expected=False)

    @property
    def reproduced(self) -> bool:
        return abs(self.computed - self.published) <= self.tolerance

    @property
    def reason(self) -> str:
        if self.reproduced:
            return self.note if self.note and self.expected else Message("Within the tolerance.")
        return (
            Message("Outside the tolerance, for no known reason.") if self.expected else self.note
        )


UNTOLD = math.nan


class Use(StrEnum):
    """Whether an agreement shows anything."""

    TEST = N_("a true test")
    PRIOR = N_("went into the priors")
    FITTED = N_("fitted")
    SET = N_("the calendar was set by it")


@attrs.frozen
class Pattern:
    """An observation in words, and the model's counterpart."""

    observed: str
    source: str
    ours: str
    use: Use
    agrees: bool = attrs.field(converter=bool)


@attrs.frozen(eq=False, repr=False)
class Reproduction:
    """Every claim, by paper, and the observed seasons."""

    claims: Mapping[Paper, Sequence[Claim]]
    patterns: Sequence[Pattern] = ()

    @property
    def seasons(self) -> pd.DataFrame:
        """What has been observed of the seals' year, beside the model's calendar."""
        return pd.DataFrame(
            map(attrs.asdict, self.patterns), columns=list(attrs.fields_dict(Pattern))
        )

    @property
    def table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "paper": paper.name,
                "quantity": claim.quantity,
                "published": claim.published,
                "computed": claim.computed,
                "tolerance": claim.tolerance,
                "status": REPRODUCED if claim.reproduced else NOT_REPRODUCED,
                "reason": claim.reason,
                "expected": claim.expected,
                "evidence": claim.evidence.value,
            }
            for paper, claims in self.claims.items()
            for claim in claims
        )

    @property
    def failures(self) -> pd.DataFrame:
        """The values that should have been reproduced, and were not."""
        table = self.table
        return table[table["expected"] & (table["status"] == NOT_REPRODUCED)]

    def count(self, evidence: Kind, paper: Paper | None = None) -> tuple[int, int]:
        """The values of one kind that are reproduced, and how many there are."""
        papers = self.claims.values() if paper is None else [self.claims[paper]]
        of_kind = [claim for claims in papers for claim in claims if claim.evidence == evidence]
        return sum(claim.reproduced for claim in of_kind), len(of_kind)

    def __repr__(self) -> str:
        return "<Reproduction: {} of {} independent values>".format(*self.count(Kind.INDEPENDENT))


def published_table(name: str) -> pd.DataFrame:
    with (resources.files("seal_des.data") / f"{name}.csv").open() as file:
        return pd.read_csv(file, keep_default_na=False)
