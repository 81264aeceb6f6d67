"""Øien and Øritsland (1992): Table 4's standard estimates."""

from collections.abc import Iterator

from seal_des.assessment.tagging.mark_recapture import AGREEMENT, tag_estimates
from seal_des.validation.claims import Claim, Paper

PAPER = Paper(
    "Øien and Øritsland 1992",
    "This is the Greenland Sea stock. The paper gives no yearly catch of a cohort, so the "
    "estimates that leave out early recaptures cannot be recomputed; the tests check them by "
    "simulation.",
)

_ONE_SHORT = (1978, 1984)
"""Cohorts whose published estimate needs one more recapture than Table 2 prints."""


def claims() -> Iterator[Claim]:
    for row in tag_estimates().published.to_dict("records"):
        quantity, published = f"Pups {row['cohort']}", row["published"]
        claim = Claim.within(AGREEMENT, quantity, published, row["estimate"])
        if row["cohort"] not in _ONE_SHORT:
            yield claim
            continue
        printed, implied = row["recaptured"], row["implied_recaptures"]
        yield claim.out_of_reach(
            f"Table 2 prints {printed} recaptures, and Table 4 needs {implied}."
        )
        quantity += f", with {implied} recaptures"
        yield Claim.within(AGREEMENT, quantity, published, row["implied_estimate"])
