"""A report as files: the page, the scenario and the tables."""

import base64
import math
import re
from importlib import metadata

import jinja2
import pandas as pd

from seal_des.copies import shared_with_a_copy
from seal_des.language import _, current_language
from seal_des.report.content import Chart, Report
from seal_des.report.style import png
from seal_des.scenario.files.writing import scenario_files

_SHEET = (544, 714)  # The width and height in points that fit on both A4 and Letter.
_LETTER_WIDTH, _LINE_HEIGHT = 0.55, 1.22  # In sizes of type, for the widest of the usual fonts.


def files_of(report: Report, *, on_two_cores: bool = False) -> dict[str, bytes]:
    texts = {f"{name}.csv": csv(table) for name, table in report.tables.items()}
    texts["report.html"] = html(report, on_two_cores=on_two_cores)
    files = scenario_files(report.scenario) if report.scenario else {}
    return files | {name: text.encode(errors="replace") for name, text in texts.items()}


def html(report: Report, *, on_two_cores: bool = False) -> str:
    """One page that needs no other file."""
    charts = [chart for section in report.sections for chart in section.charts]
    drawn = shared_with_a_copy(_image, charts) if on_two_cores else map(_image, charts)
    images = dict(zip(map(id, charts), drawn, strict=True))
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("seal_des.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = templates.get_template("report.html")
    version = metadata.version("seal-des")
    helpers = {
        "_": _,
        "image": lambda chart: images[id(chart)],
        "first_sentence": _first_sentence,
        "points": _points,
    }
    return page.render(report=report, version=version, language=current_language(), **helpers)


def csv(table: pd.DataFrame) -> str:
    """A table as CSV, in which no text can be taken for a formula by a spreadsheet."""
    texts = [name for name in table if not pd.api.types.is_numeric_dtype(table[name])]
    safe = table.copy()
    for name in texts:
        safe[name] = safe[name].map(_as_text)
    return safe.rename(columns=_as_text).to_csv(index=False, lineterminator="\n")


def _as_text(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
        return cell if re.fullmatch(r"[+-][0-9.]+(e[+-]?[0-9]+)?", cell) else f"'{cell}"
    return cell


def _first_sentence(text: str) -> tuple[str, str]:
    """The first sentence of some text, and the rest."""
    first, *rest = re.split(r"(?<=[.!?])(?<!\b[A-Z][a-z]\.) (?=[A-ZÀÂÇÉÈÊÎÔ])", text, maxsplit=1)
    return first, "".join(rest)


def _points(report: Report) -> float:
    """The largest type in which a first page should fit on one sheet, judged by its lines."""
    sections, (width, height) = report.first_page, _SHEET
    texts = [report.about, report.changes, *report.findings, " ".join(report.standing)]
    texts += [f"{_('Warning:')} {_first_sentence(text)[0]}" for text in report.told("warning")]
    texts += [text for section in sections for text in (*section.text, *section.notes)]
    rows = sum(len(table) + 2 for section in sections for table in section.tables)
    for size in (9, 8.5, 8, 7.5, 7):
        lines = sum(math.ceil(len(text) * _LETTER_WIDTH * size / width) + 0.4 for text in texts)
        if (lines + 1.25 * rows + 2 * len(sections) + 3) * _LINE_HEIGHT * size <= height:
            return size
    return 6.5


def _image(chart: Chart) -> str:
    return "data:image/png;base64," + base64.b64encode(png(chart.figure())).decode()
