"""Writing a folder whole or not at all, and never over a file that is the user's.

A hidden manifest holds the checksum of each file written. A file is ours only while it still
matches, so one that the user has edited is theirs. So is one that they have given as an input.

New files are first written to a hidden folder within, and then renamed. An interruption undoes
the renames. If the process dies during them, the next one to use the folder finishes them.
"""

import os
import shutil
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from seal_des.errors import InputError
from seal_des.inputs.cells.text import was_read
from seal_des.inputs.manifest import MANIFEST, checksum, checksums, listed_in, listing

_LOCK, _STAGE = ".seal-des.lock", ".seal-des-writing"
_READY = "ready.json"
"""In the stage, once every new file is there: the checksums of the earlier files that are to go."""
_REPEATS = ("scenario.toml", "draws.npz")
"""What a folder is run from. A run into the same folder writes these afresh."""


def check_folder(folder: Path, names: Collection[str]) -> None:
    """Before any work, refuse a folder that cannot take these files and others of their kind."""
    with _faults(folder):
        _check_writable(folder)
        recover(folder)
        listed, ours = listed_in(folder).keys(), _ours(folder)
        edited = listed - ours if listed >= set(names) else set()
        _refuse_theirs(folder, [*names, *sorted(edited), MANIFEST], ours)


def write_folder(folder: Path, files: Mapping[str, bytes], *, keep_track: bool = True) -> None:
    """Put these files in place of our earlier ones.

    Without ``keep_track`` the files become the user's: nothing is replaced, now or later.
    """
    with _faults(folder):
        _check_writable(folder)
        is_new = not folder.exists()
        folder.mkdir(parents=True, exist_ok=True)
        try:
            with _locked(folder):
                _finish(folder)
                if keep_track:
                    _swap(folder, {**files, MANIFEST: listing(files)}, _earlier(folder, files))
                    return
                for path in filter(os.path.lexists, map(folder.joinpath, files)):
                    raise InputError(f"{path}: this file is there already. Choose another --out.")
                _swap(folder, files, ())
        except BaseException:
            if is_new:
                with suppress(OSError):
                    folder.rmdir()
            raise


def recover(folder: Path) -> None:
    """Finish, or else clear away, the writing of a process that died."""
    if os.path.isdir(folder / _STAGE):  # noqa: PTH112 (Path.is_dir raises for an impossible name)
        with _faults(folder), _locked(folder):
            _finish(folder)


@contextmanager
def _faults(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{folder}: cannot write here ({error.strerror}). Choose another --out."
        ) from None


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """One process writes to a folder at a time. The system frees the lock of one that dies.

    The lock's file is removed after use, and a lock on a removed file keeps nobody out. So a lock
    counts only if the file that was there before the wait is still there after it.
    """
    path = folder / _LOCK
    while True:
        with path.open("ab") as before, FileLock(path):
            if not _is_at(path, before.fileno()):
                continue
            try:
                yield
            finally:
                with suppress(OSError):
                    path.unlink()
                before.close()  # Before the lock is freed: Windows removes no file that is open.
            return


def _is_at(path: Path, descriptor: int) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(descriptor))
    except FileNotFoundError:
        return False


def _check_writable(folder: Path) -> None:
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"{existing}: this is a file, not a folder. Choose another --out.")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"{existing}: this folder cannot be written to. Choose another --out.")


def _refuse_theirs(folder: Path, names: Iterable[str], ours: Collection[str]) -> None:
    for name in names:
        if os.path.lexists(folder / name) and name not in ours:
            raise InputError(
                f"{folder / name}: seal-des did not write this file, or it has been edited since, "
                "so it is left as it is. Move it, or choose another --out."
            )


def _earlier(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Our files that are to make way for these. One that was read as an input stays."""
    ours = _ours(folder)
    _refuse_theirs(folder, [*files, MANIFEST], ours)
    inputs = {name for name in ours if was_read(folder / name)}
    for name in sorted((inputs & files.keys()) - {*_REPEATS}):
        if (folder / name).read_bytes() != files[name]:
            raise InputError(
                f"{folder / name}: this file was read as an input, so it is left as it is. Copy "
                "it elsewhere and give the copy, or choose another --out."
            )
    return sorted(ours - (inputs - files.keys()))


def _swap(folder: Path, files: Mapping[str, bytes], earlier: Collection[str]) -> None:
    stage = folder / _STAGE
    renames = [(folder / name, stage / "old" / name) for name in earlier]
    renames += [(stage / "new" / name, folder / name) for name in files]
    begun = []
    try:
        for part in ("old", "new"):
            (stage / part).mkdir(parents=True)
        for name, content in files.items():
            _write(stage / "new" / name, content)
        _write(stage / _READY, listing({name: (folder / name).read_bytes() for name in earlier}))
        for source, target in renames:
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        _clear(stage)
        raise
    _clear(stage)


def _finish(folder: Path) -> None:
    """Make the renames that are left. A file that the user has changed since then stays."""
    stage = folder / _STAGE
    if not stage.is_dir():
        return
    if (earlier := checksums(stage / _READY)) is not None:
        waiting = list((stage / "new").iterdir())
        for name in _matching(folder, earlier):
            if not (stage / "old" / name).exists():
                (folder / name).replace(stage / "old" / name)
        for path in waiting:
            if not os.path.lexists(folder / path.name):
                path.replace(folder / path.name)
    _clear(stage)


def _clear(stage: Path) -> None:
    (stage / _READY).unlink(missing_ok=True)  # First, so that half a stage is never finished.
    shutil.rmtree(stage, ignore_errors=True)


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _ours(folder: Path) -> set[str]:
    listed = checksums(folder / MANIFEST)
    return set() if listed is None else {MANIFEST, *_matching(folder, listed)}


def _matching(folder: Path, listed: Mapping[str, str]) -> list[str]:
    there = (path for path in folder.iterdir() if path.name in listed and path.is_file())
    return [path.name for path in there if checksum(path.read_bytes()) == listed[path.name]]
