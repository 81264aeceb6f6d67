"""Fitted parameters as a result folder keeps them: a NumPy archive that holds no code."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Bools, Floats
from seal_des.errors import InputError
from seal_des.inputs.archive import Arrays, DamagedError, packed, unpacked

FILE_NAME = "draws.npz"
_FORMAT = 1


@attrs.frozen(eq=False, kw_only=True)
class SavedFit:
    """One calendar's fit. Values are by name, and shaped as in ``Parameters``."""

    first_year: int
    last_year: int
    mode: Mapping[str, Floats]
    """The most probable values, as one replicate."""
    found: bool
    """Whether the search for those converged."""
    draws: Mapping[str, Floats]
    converged: Bools
    """For each draw, whether it fits the data as well as a draw should."""
    comparison: pd.DataFrame = attrs.Factory(pd.DataFrame)
    """Each observation beside the fit."""
    summary: pd.DataFrame = attrs.Factory(pd.DataFrame)
    """A row for each kind of data: its years, its observations and their squared residuals."""
    alternatives: pd.DataFrame = attrs.Factory(pd.DataFrame)
    """If fits are pooled, those rows for each ``alternative``, and if its mode was ``found``."""


@attrs.frozen(eq=False, kw_only=True, slots=False, repr=False)
class Draws:
    """A fit on the ``"annual"`` calendar, on the ``"seasonal"`` one, or on each."""

    fits: Mapping[str, SavedFit]
    fingerprint: str = ""
    """Of the settings and data that were fitted."""
    settings: Mapping[str, Any] = attrs.Factory(dict)
    """The priors with which an integrated fit was made, and its other settings, as plain values."""
    origin: str = ""
    """The file that they were read from, if any."""

    @classmethod
    def load(cls, source: object) -> Self:
        if isinstance(source, cls):
            return source
        if isinstance(source, Mapping) and source.keys() == {"file", "settings"}:
            draws = cls.load(source["file"])  # An older file, which does not have its settings.
            return attrs.evolve(draws, settings=draws.settings or source["settings"])
        if not isinstance(source, str | Path):
            raise InputError("this is not a file. Write a path in quotes.")
        try:
            about, arrays = unpacked(Path(source))
            if about["format"] == _FORMAT:
                fits = {name: _read(arrays, name, fit) for name, fit in about["fits"].items()}
                if not fits or arrays.keys() != _arrays(fits).keys():
                    raise DamagedError("its arrays are not those of its fits")
                return cls(
                    fits=fits,
                    fingerprint=about["fingerprint"],
                    settings=dict(about.get("settings", {})),
                    origin=str(source),
                )
        except InputError:
            raise
        except (DamagedError, ValueError, KeyError, TypeError, AttributeError) as error:
            fault = error if isinstance(error, DamagedError) else "a part of it is missing"
            raise InputError(
                f"{source}: this is not a file of draws, or it is damaged: {fault}. Restore it, "
                "or fit afresh with --set fit.draws=none."
            ) from None
        raise InputError(f"{source}: a later seal-des wrote these draws. Upgrade seal-des.")

    @cached_property
    def content(self) -> bytes:
        """The file's bytes."""
        fits = {}
        for calendar, fit in self.fits.items():
            fits[calendar] = {
                key: getattr(fit, key) for key in ("first_year", "last_year", "found")
            }
            fits[calendar] |= {
                t: getattr(fit, t).to_dict("list")
                for t in ("comparison", "summary", "alternatives")
            }
        about = {"format": _FORMAT, "fingerprint": self.fingerprint, "fits": fits}
        about["settings"] = dict(self.settings)
        return packed(about, _arrays(self.fits))

    def __repr__(self) -> str:
        return f"<Draws on the {' and '.join(self.fits)} calendar>"


def _arrays(fits: Mapping[str, SavedFit]) -> Arrays:
    arrays: dict[str, Any] = {}
    for calendar, fit in fits.items():
        arrays[f"{calendar}/converged"] = fit.converged
        for part in ("mode", "draws"):
            arrays |= {f"{calendar}/{part}/{n}": v for n, v in getattr(fit, part).items()}
    return arrays


def _read(arrays: Arrays, calendar: str, about: Mapping[str, Any]) -> SavedFit:
    def values(part: str) -> dict[str, Floats]:
        prefix = f"{calendar}/{part}/"
        names = (name for name in arrays if name.startswith(prefix))
        return {n.removeprefix(prefix): arrays[n].astype(float, casting="same_kind") for n in names}

    fit = SavedFit(
        first_year=int(about["first_year"]),
        last_year=int(about["last_year"]),
        mode=values("mode"),
        found=about["found"],
        draws=values("draws"),
        converged=arrays[f"{calendar}/converged"],
        comparison=pd.DataFrame(about["comparison"]),
        summary=pd.DataFrame(about["summary"]),
        alternatives=pd.DataFrame(about.get("alternatives", {})),
    )
    _check(fit)
    return fit


def _check(fit: SavedFit) -> None:
    """A name may be a user's own, so the draws are checked against the most probable values."""
    if fit.converged.ndim != 1 or fit.converged.dtype != bool:
        raise DamagedError("it does not say which draws converged")
    count = len(fit.converged)
    for name in sorted(fit.mode.keys() ^ fit.draws.keys() if count or fit.draws else ()):
        raise DamagedError(f"some values of '{name}' are missing")
    for name, centre in fit.mode.items():
        drawn, years = fit.draws.get(name, centre), centre.shape[:-1]
        shapes = [(*years, count), centre.shape] if years or not count else [(count,)]
        if centre.ndim > 2 or centre.shape[-1:] != (1,) or drawn.shape not in shapes:
            raise DamagedError(f"'{name}' has the wrong number of values")
        if not (np.isfinite(centre).all() and np.isfinite(drawn).all()):
            raise DamagedError(f"'{name}' has values that are not finite numbers")
