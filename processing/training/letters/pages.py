"""Real pages with their transcribed lines."""

from __future__ import annotations

import html
from dataclasses import replace
from pathlib import Path

from numpy.typing import NDArray

from processing.formats import read_layout
from processing.layout import Line
from processing.sources import read_page


def read_transcribed(truth: Path) -> tuple[NDArray, list[Line]]:
    """The lines of a PAGE or ALTO file, with the grey image that lies beside it."""
    grey = read_page(next(each for each in truth.parent.glob(f"{truth.stem}.*") if each != truth))
    lines = read_layout(truth, grey.shape[::-1]).lines
    # Some collections escape their text twice.
    return grey, [replace(line, text=html.unescape(line.text)) for line in lines]
