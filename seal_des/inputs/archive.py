"""Named arrays and a description of them, in a NumPy archive that has its own checksum.

An archive may be of any size, but it may not unpack to far more than that.
"""

import io
import json
import math
import os
import zipfile
import zlib
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from seal_des.inputs import limits
from seal_des.inputs.cells import text
from seal_des.inputs.manifest import checksum, listed_in

Arrays = Mapping[str, NDArray[Any]]
_UNREADABLE = (OSError, ValueError, KeyError, TypeError, EOFError, RuntimeError, SyntaxError)


class DamagedError(Exception):
    """Its words finish the sentence 'This file is damaged: ...'."""


def packed(about: Mapping[str, Any], arrays: Arrays) -> bytes:
    """An archive's bytes. One that would compress too well to be opened is not compressed."""
    about = json.loads(json.dumps(about))
    members: dict[str, Any] = {"about": json.dumps(about | {"checksum": _digest(about, arrays)})}
    members |= arrays
    np.savez_compressed(file := io.BytesIO(), **members)
    with zipfile.ZipFile(file) as archive:
        too_dense = _unpacks_too_far(archive, len(file.getvalue()))
    if too_dense:
        np.savez(file := io.BytesIO(), **members)
    return file.getvalue()


def unpacked(path: Path) -> tuple[dict[str, Any], Arrays]:
    """The description and the arrays, checked against any checksum in the file or its folder."""
    content = _content(path)
    if listed_in(path.parent).get(path.name) not in (None, checksum(content)):
        raise DamagedError("its checksum is not the one that its folder recorded")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if _unpacks_too_far(archive, len(content)):
                raise DamagedError("it unpacks to far more than a file of its size should")
            arrays = {
                member.filename.removesuffix(".npy"): _array(archive, member)
                for member in archive.infolist()
            }
        about = dict(json.loads(str(arrays.pop("about"))))
    except (*_UNREADABLE, TokenError, zipfile.BadZipFile, zlib.error):
        raise DamagedError("it cannot be unpacked") from None
    if "checksum" in about and about.pop("checksum") != _digest(about, arrays):
        raise DamagedError("its values do not match its checksum")
    return about, arrays


def _content(path: Path) -> bytes:
    """As any input is read, but an archive is free of the limit on a file's size."""
    is_archive = os.path.isfile(path) and zipfile.is_zipfile(path)  # noqa: PTH113
    return text.read_bytes(path, any_size=is_archive)


def _unpacks_too_far(archive: zipfile.ZipFile, size: int) -> bool:
    most = max(limits.UNPACKED_BYTES, limits.UNPACKED_RATIO * size)
    return sum(member.file_size for member in archive.infolist()) > most


def _array(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> NDArray[Any]:
    # A damaged directory can hide the members that follow in one member's comment.
    if member.comment or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(member.filename)
    with archive.open(member) as file:
        npy.read_magic(file)
        shape, _, kind = npy.read_array_header_1_0(file)
        if file.tell() + math.prod(shape) * max(kind.itemsize, 1) != member.file_size:
            raise ValueError(member.filename)
        file.seek(0)
        return npy.read_array(file, allow_pickle=False)


def _digest(about: Mapping[str, Any], arrays: Arrays) -> str:
    digest = sha256(json.dumps(about, sort_keys=True).encode())
    for name in sorted(arrays):
        values = np.asarray(arrays[name])
        digest.update(f"{name} {values.dtype.str} {values.shape}".encode())
        digest.update(values.tobytes())
    return digest.hexdigest()
