"""The one error that users are meant to see."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """A file, setting or argument that cannot be used. The message says how to fix it."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or else lists them all."""
    names = {name.lower(): name for name in known}
    if nearest := get_close_matches(word.lower(), names, n=1):
        return f"Did you mean '{names[nearest[0]]}'?"
    return f"Choose from: {', '.join(names.values())}." if names else "There are none to name."


@contextmanager
def explaining_plain_if(whose: str, example: str) -> Iterator[None]:
    """Turn NumPy's error for ``if`` on an array, in a user's own code, into advice."""
    try:
        yield
    except ValueError as error:
        if "truth value of an array" not in str(error):
            raise
        raise InputError(
            f"{whose} uses if, and, or, min or max on an array. Each value holds all the "
            f"replicates at once, so write the choice as in: {example}"
        ) from error


def check_known(key: str, names: Iterable[str | None], known: Collection[str]) -> None:
    for name in names:
        if name is not None and name not in known:
            raise InputError(f"{key}: '{name}' is not known. {suggest(name, known)}")
