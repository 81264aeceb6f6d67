"""From a path to text."""

import codecs
import os
import re
import unicodedata
from hashlib import sha256
from pathlib import Path

from seal_des.errors import InputError
from seal_des.inputs import limits

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ESCAPES = {"\b": "b", "\t": "t", "\n": "n", "\f": "f", "\r": "r"}
_read: dict[str, bytes] = {}
"""The digest of each file that has been read, by its real path."""


def was_read(path: Path) -> bool:
    """Whether this process has taken this file, as it now stands, as an input."""
    digest = _read.get(os.path.realpath(path))
    return digest is not None and digest == sha256(path.read_bytes()).digest()


def refuse_escapes(name: str) -> None:
    """Between double quotes, TOML takes the backslash of a Windows path for an escape."""
    if _ESCAPES.keys() & set(name):
        typed = "".join(f"\\{_ESCAPES[c]}" if c in _ESCAPES else c for c in name)
        raise InputError(
            f"{typed}: between double quotes, a backslash changes the letter after it. Write the "
            "path with / in place of each backslash."
        )


def read_bytes(path: Path, *, any_size: bool = False) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(-1 if any_size else limits.FILE_BYTES + 1)
    except (FileNotFoundError, ValueError):
        refuse_escapes(str(path))
        raise InputError(f"{path}: there is no such file. Check the path.") from None
    except OSError as error:
        refuse_escapes(str(path))
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    if len(content) > limits.FILE_BYTES and not any_size:
        raise InputError(
            f"{path}: the file is larger than the limit of {limits.FILE_BYTES // 10**6} MB. "
            "Save the data alone in a smaller one."
        )
    _read[os.path.realpath(path)] = sha256(content).digest()
    return content


def read_text(path: Path) -> str:
    return decode(read_bytes(path), str(path))


def decode(content: bytes, origin: str) -> str:
    """Text in UTF-8, UTF-16 or Windows-1252, with plain line ends and no Markdown fence."""
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and content[:4].count(0) == 2:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    text = content.decode(encoding, errors="replace") if encoding else _western(content, origin)
    text = re.sub(r"\r\n?", "\n", text.replace("\ufeff", "").removesuffix("\x1a"))
    return unicodedata.normalize("NFC", re.sub(r"(?m)^```\w*[ \t]*$", "", text))


def _western(content: bytes, origin: str) -> str:
    """UTF-8, in which any byte that does not belong is taken as Windows-1252."""
    text = content.decode("utf-8", errors="surrogateescape")
    # French never has four accented letters in a row, and other scripts' code pages do.
    if foreign := re.search("[\udc80-\udcff][^\x00-\x7f]{3}|[^\x00-\x7f]{3}[\udc80-\udcff]", text):
        line = text.count("\n", 0, foreign.start()) + 1
        raise InputError(
            f"{origin}, line {line}: this is not text in a known encoding (UTF-8, UTF-16 or "
            "Windows-1252). Save the file as UTF-8."
        )
    letters = bytes(range(128, 256)).decode("cp1252", errors="replace")
    return text.translate(dict(enumerate(letters, start=0xDC80)))
