"""Writing a folder whole or not at all, and never over a file that seal-des did not write.

A hidden manifest holds the checksum of each file written. A file is ours only while it still
matches, so one that the user has edited is theirs.
"""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path

from seal_des.errors import InputError

MANIFEST = ".seal-des.json"


def check_folder(folder: Path, names: Iterable[str]) -> set[str]:
    """Refuse a folder where these files cannot be written. Returns our files in it."""
    existing = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not existing.is_dir():
        raise InputError(f"{existing}: this is a file, not a folder. Choose another --out.")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise InputError(f"{existing}: this folder cannot be written to. Choose another --out.")
    ours = _ours(folder)
    for name in (*names, MANIFEST):
        if os.path.lexists(folder / name) and name not in ours:
            raise InputError(
                f"{folder / name}: seal-des did not write this file, or it has been edited since, "
                "so it is left as it is. Move it, or choose another --out."
            )
    return ours


def write_folder(folder: Path, files: Mapping[str, bytes], *, keep_track: bool = True) -> None:
    """Put these files in place of our earlier ones.

    Without ``keep_track`` the files become the user's: nothing is replaced, now or later.
    """
    files = dict(files)
    try:
        if keep_track:
            earlier = check_folder(folder, files)
            checksums = {name: _checksum(content) for name, content in files.items()}
            files[MANIFEST] = json.dumps({"format": 1, "files": checksums}, indent=1).encode()
        else:
            check_folder(folder, ())
            earlier = set()
            for path in filter(os.path.lexists, map(folder.joinpath, files)):
                raise InputError(f"{path}: this file is there already. Choose another --out.")
        _swap(folder, files, earlier)
    except OSError as error:
        raise InputError(
            f"{folder}: cannot write here ({error.strerror}). Choose another --out."
        ) from None


def _swap(folder: Path, files: Mapping[str, bytes], earlier: set[str]) -> None:
    """Write to one side, then rename. Whatever interrupts it, the renames are undone."""
    is_new = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    stage = Path(tempfile.mkdtemp(prefix=".seal-des-", dir=folder))
    renames = [(folder / name, stage / f"old-{name}") for name in sorted(earlier)]
    renames += [(stage / name, folder / name) for name in files]
    begun = []
    try:
        for name, content in files.items():
            (stage / name).write_bytes(content)
        for source, target in renames:
            begun.append((source, target))
            source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            if not source.exists():
                target.replace(source)
        shutil.rmtree(stage)
        if is_new:
            folder.rmdir()
        raise
    shutil.rmtree(stage)


def _ours(folder: Path) -> set[str]:
    try:
        checksums = dict(json.loads((folder / MANIFEST).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    there = (path for path in folder.iterdir() if path.name in checksums and path.is_file())
    return {MANIFEST} | {p.name for p in there if _checksum(p.read_bytes()) == checksums[p.name]}


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
