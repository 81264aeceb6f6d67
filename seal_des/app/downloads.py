"""What a visitor can take home: the report of the answer on the screen, or its whole folder."""

import io
import tempfile
import zipfile
from collections.abc import Callable, Sequence

import attrs

import seal_des
from seal_des.language import speaking

REPORT, FOLDER = "report.html", "results.zip"


@attrs.frozen
class TakeHome:
    """A result, and the screen's words if its own report would open with something else."""

    outcome: object
    title: str | None = None
    opening: Sequence[str] = ()


def files_of(take_home: Callable[[], TakeHome], language: str) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder, speaking(language):
        page = take_home()
        report = seal_des.save(page.outcome, folder, title=page.title, opening=page.opening)
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(report.parent.glob("[!.]*")):
                archive.write(path, path.name)
        return {REPORT: report.read_bytes(), FOLDER: packed.getvalue()}
