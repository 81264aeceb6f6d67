"""Finished blocks on disk, so that an interrupted trial can resume."""

import hashlib
import inspect
import os
import pickle
import tempfile
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Self

import attrs
import joblib
import numpy as np

from seal_des.errors import InputError
from seal_des.management.trials.tally import Tally
from seal_des.scenario.files.writing import to_toml
from seal_des.scenario.model import Scenario


@attrs.frozen
class Checkpoint:
    """One run's files in a folder. Their names begin with a digest of all that decides them."""

    folder: Path
    digest: str

    @classmethod
    def of(cls, folder: str | os.PathLike[str], scenario: Scenario, own: Iterable[object]) -> Self:
        """``own`` holds whatever the user wrote in Python."""
        digest = hashlib.sha256(f"{metadata.version('seal-des')}\n{to_toml(scenario)}".encode())
        if scenario.fit.draws:
            digest.update(joblib.hash(scenario.fit.draws.fits).encode())
        for code in own:
            digest.update(pickle.dumps(joblib.wrap_non_picklable_objects([code])))
            with suppress(OSError, TypeError):
                written = getattr(code, "func", code)
                written = written if inspect.isfunction(written) else type(written)
                digest.update(inspect.getsource(written).encode())
        return cls(Path(folder), digest.hexdigest()[:24])

    def load(self, batch: int, block: range) -> Tally | None:
        """A saved block. One that is missing or damaged has to be worked again."""
        try:
            with self._path(batch, block).open("rb") as file, np.load(file) as arrays:
                return Tally(**arrays)
        except (OSError, ValueError, TypeError, EOFError, zipfile.BadZipFile):
            return None

    def save(self, batch: int, block: range, tally: Tally) -> None:
        """Whole or not at all."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile(
                dir=self.folder, prefix=f"{self.digest}-", suffix=".part", delete=False
            ) as file:
                np.savez(file, **attrs.asdict(tally, recurse=False))
            Path(file.name).replace(self._path(batch, block))
        except OSError as error:
            raise InputError(
                f"{self.folder}: cannot save finished blocks here ({error.strerror}). Choose "
                "another --checkpoint."
            ) from None

    def clear(self) -> None:
        """Remove this run's files, and the folder if nothing else is in it."""
        for path in self.folder.glob(f"{self.digest}-*"):
            path.unlink(missing_ok=True)
        with suppress(OSError):
            self.folder.rmdir()

    def _path(self, batch: int, block: range) -> Path:
        return self.folder / f"{self.digest}-{batch}-{block.start}.npz"
