"""The files of DFO's harp seal assessment, which are public but cannot ship with seal-des.

A scenario names one as ``"dfo:Reprodat_v1.xlsx"``. It is taken from a folder that the user gives,
or else downloaded once from one commit of the repository that holds it, and checked.
"""

import os
import sys
import time
from collections.abc import Collection
from itertools import groupby
from pathlib import Path

from seal_des.errors import InputError, suggest

PREFIX = "dfo:"
FOLDER_VARIABLE = "SEAL_DES_DATA_DIR"
COMMIT = "1a75855f3514652dc562be046b18b0816b4ea7ea"
HOST = "https://raw.githubusercontent.com/"
WORKBOOKS = f"mttinker/Harpseal/{COMMIT}/data/"
ELSEWHERE = {
    "EA.data.rda": "duplisea/gslea/57778692fcd76605c758f239ec8870c4715fa962/data/",
    "nlci.rda": "MarEcosystemApproaches/marea/95578b9da93c8dc0575e57c6908936f9b68c401e/data/",
}
"""The folders of the files that are not with the workbooks: the Gulf's ice, and the climate."""
CHECKSUMS = {
    "Ages_sampled_v1.xlsx": "bd2b0a5ad88c1611fa1250ece6e5a803d26eeb8691af91c832d0317d7784c82f",
    "EA.data.rda": "18b8b95de9abdbfb2d1e288f13f450daf9830b5ad0755d4f92e8d015e1a1b8ee",
    "IceAnom_v1.xlsx": "dd639982819347c8250cf5845f9ff4f166c1c9a3e19f11153abb3591bbb29b4e",
    "NL_climate_index_v1.xlsx": "a96faeb29648c3048502c3f03d809c87ad9216e4ba0e25bf4d868a104cfa2390",
    "PupProd_v1_cvadj.xlsx": "c205c04e4d4e9f5723445b944443a6e18413fa6df32b38db3401b2c147cef052",
    "Raw-removal-1952_v1.xlsx": "b7a82a0cadd72186b83cc9c2ed2a1e6fa13e86e1cd25f6059719e3b5072dbe47",
    "Reprodat_v1.xlsx": "6a660df60f79175a4659915dec4bbeba3a07bfbb5738d80a9c1dee73acb21c71",
    "nlci.rda": "386fe846c9b8bee974bdf9bca1c101a0dffefdb196759620e64d66ba82984c94",
}
_SECONDS = 15
_PAUSES = (0.5, 2.0)
"""In seconds, before each further try at a download."""


def folder_with(names: Collection[str], given: str | os.PathLike[str] | None) -> Path:
    """A folder that holds these files. A user's own copies may have been revised."""
    names = set(names)
    for name in names - CHECKSUMS.keys():
        raise InputError(f"'{name}' is not one of DFO's files. {suggest(name, CHECKSUMS)}")
    given = given or os.environ.get(FOLDER_VARIABLE)
    if not given:
        return _downloaded(names)
    folder = Path(given).expanduser()
    if missing := sorted(name for name in names if not (folder / name).is_file()):
        raise InputError(
            f"{folder}: this folder lacks {', '.join(missing)}. Put there {_where_from(missing)}, "
            "or name another folder with --data-dir."
        )
    return folder


def _address(name: str) -> str:
    return HOST + ELSEWHERE.get(name, WORKBOOKS)


def _where_from(names: Collection[str]) -> str:
    by_address = groupby(sorted(sorted(names), key=_address), _address)
    return "; ".join(f"{', '.join(files)} from {address}" for address, files in by_address)


def _downloaded(names: Collection[str]) -> Path:
    import pooch

    folder = Path(pooch.os_cache("seal-des")) / COMMIT[:7]
    try:
        missing = sorted(
            name
            for name in names
            if not (folder / name).is_file() or pooch.file_hash(folder / name) != CHECKSUMS[name]
        )
        if missing:
            print(
                f"Downloading {len(missing)} of DFO's files, once, to {folder}: "
                f"{_where_from(missing)}",
                file=sys.stderr,
            )
            pooch.get_logger().setLevel("WARNING")
        for name in missing:
            _download(name, folder)
    except (OSError, ValueError) as error:
        raise InputError(
            f"DFO's files are not here, and {_cause(error, folder)}. Get {_where_from(names)} and "
            f"put them in {folder}, or in any folder that you name with --data-dir. The scenarios "
            "nwa-2022 and nwa-2024 need none of them."
        ) from None
    return folder


class _ChecksumError(ValueError):
    """A file arrived whole, and is not the one that was asked for."""


def _download(name: str, folder: Path) -> None:
    import pooch

    def checked(address: str, file: str, _: object) -> None:
        pooch.HTTPDownloader(timeout=_SECONDS)(address, file, None)
        if pooch.file_hash(file) != CHECKSUMS[name]:
            raise _ChecksumError(name)

    for pause in (*_PAUSES, None):
        try:
            pooch.retrieve(_address(name) + name, CHECKSUMS[name], name, folder, downloader=checked)
        except (OSError, _ChecksumError) as error:
            if pause is None or not _may_pass(error):
                raise
            time.sleep(pause)
        else:
            return


def _may_pass(error: Exception) -> bool:
    """Whether another try could end differently. A full disk or a missing file would not."""
    import requests

    if isinstance(error, requests.HTTPError) and error.response is not None:
        return error.response.status_code >= 500 or error.response.status_code in (408, 429)
    return isinstance(error, requests.RequestException | _ChecksumError)


def _cause(error: Exception, folder: Path) -> str:
    import requests

    if isinstance(error, _ChecksumError):
        return f"{error} came with the wrong checksum"
    if isinstance(error, requests.HTTPError) and error.response is not None:
        answer = f"{error.response.status_code} ({error.response.reason})"
        return f"the server answered {answer}, so the download failed"
    for kind, cause in (
        (requests.Timeout, f"the server was silent for {_SECONDS} seconds"),
        (requests.exceptions.SSLError, "no secure connection could be made"),
        (requests.exceptions.ProxyError, "the proxy could not be used"),
        (requests.exceptions.ChunkedEncodingError, "the connection broke"),
        (requests.ConnectionError, "the server could not be reached"),
    ):
        if isinstance(error, kind):
            return f"{cause}, so the download failed"
    if isinstance(error, OSError) and error.strerror:
        return f"{folder} cannot take them ({error.strerror})"
    return f"the download failed ({error})"
