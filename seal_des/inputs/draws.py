"""Fitted parameters as a result folder keeps them: a NumPy archive that holds no code."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import attrs
import numpy as np
import pandas as pd

from seal_des.arrays import Bools, Floats
from seal_des.errors import InputError
from seal_des.inputs.cells.text import read_bytes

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
        content = read_bytes(Path(source))
        try:
            with np.load(io.BytesIO(content), allow_pickle=False) as archive:
                about = json.loads(str(archive["about"]))
                if about["format"] == _FORMAT:
                    fits = {name: _read(archive, name, fit) for name, fit in about["fits"].items()}
                    return cls(
                        fits=fits,
                        fingerprint=about["fingerprint"],
                        settings=about.get("settings", {}),
                        origin=str(source),
                    )
        except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile, zlib.error):
            raise InputError(
                f"{source}: this is not a file of draws, or it is damaged. Restore it, or fit "
                "afresh with --set fit.draws=none."
            ) from None
        raise InputError(f"{source}: a later seal-des wrote these draws. Upgrade seal-des.")

    @cached_property
    def content(self) -> bytes:
        """The file's bytes."""
        arrays: dict[str, Any] = {}
        fits = {}
        for calendar, fit in self.fits.items():
            arrays[f"{calendar}/converged"] = fit.converged
            for part in ("mode", "draws"):
                arrays |= {f"{calendar}/{part}/{n}": v for n, v in getattr(fit, part).items()}
            fits[calendar] = {
                key: getattr(fit, key) for key in ("first_year", "last_year", "found")
            }
            fits[calendar] |= {
                t: getattr(fit, t).to_dict("list") for t in ("comparison", "summary")
            }
        about = {"format": _FORMAT, "fingerprint": self.fingerprint, "fits": fits}
        about["settings"] = dict(self.settings)
        file = io.BytesIO()
        np.savez_compressed(file, about=np.array(json.dumps(about)), **arrays)
        return file.getvalue()

    def __repr__(self) -> str:
        return f"<Draws on the {' and '.join(self.fits)} calendar>"


def _read(archive: Any, calendar: str, about: Mapping[str, Any]) -> SavedFit:
    def values(part: str) -> dict[str, Floats]:
        prefix = f"{calendar}/{part}/"
        names = (name for name in archive.files if name.startswith(prefix))
        return {name.removeprefix(prefix): archive[name].astype(float) for name in names}

    return SavedFit(
        first_year=about["first_year"],
        last_year=about["last_year"],
        mode=values("mode"),
        found=about["found"],
        draws=values("draws"),
        converged=archive[f"{calendar}/converged"],
        comparison=pd.DataFrame(about["comparison"]),
        summary=pd.DataFrame(about["summary"]),
    )
