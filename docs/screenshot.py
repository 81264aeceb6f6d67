"""Remake ``docs/app.png``. It needs the ``test`` extra, and Chromium on the PATH."""

import io
import sys
from pathlib import Path

from PIL import Image

DOCS = Path(__file__).parent
sys.path.append(str(DOCS.parent / "tests" / "support"))

from browsing import answered, chromium, serving, visiting  # noqa: E402

VIEWS = (
    "view=year&year.year=2008&year.ice_0=-30&year.day=44",
    "view=cohorts&cohorts.year=2014&language=fr",
)

if __name__ == "__main__":
    sheet = Image.new("RGB", (1280, 730 * len(VIEWS) - 10), "white")
    with chromium() as browser, serving() as address:
        for row, query in enumerate(VIEWS):
            with visiting(browser, f"{address}/?scenario=nwa-2024&{query}") as page:
                answered(page).locator(".waiting").wait_for(state="detached")
                sheet.paste(Image.open(io.BytesIO(page.screenshot())), (0, 730 * row))
    sheet.quantize(256, Image.Quantize.FASTOCTREE).save(DOCS / "app.png", optimize=True)
