"""The hidden list, in a result folder, of each file's checksum."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

MANIFEST = ".seal-des.json"


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def listing(files: Mapping[str, bytes]) -> bytes:
    listed = {name: checksum(content) for name, content in files.items()}
    return json.dumps({"format": 1, "files": listed}, indent=1).encode()


def checksums(path: Path) -> dict[str, str] | None:
    """Those in a listing, by the file's name. None if it cannot be read."""
    try:
        return dict(json.loads(path.read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return None


def listed_in(folder: Path) -> dict[str, str]:
    return checksums(folder / MANIFEST) or {}
