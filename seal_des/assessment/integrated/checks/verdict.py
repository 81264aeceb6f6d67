"""What a check can conclude."""

from enum import StrEnum

LEVEL = 0.05
"""How often a check may fail a right model. A check of several tests shares it among them."""


class Verdict(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    UNKNOWN = "too little to tell"

    @classmethod
    def of(cls, *, failed: object, enough: object) -> "Verdict":
        """A fault that was found counts, however little there was to go on."""
        return cls.FAILED if failed else cls.PASSED if enough else cls.UNKNOWN
