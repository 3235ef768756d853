"""Russian or Latin text drawn in Marck Script, a typeface modelled on a school hand."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

_FOLDER = Path(__file__).parent / "fonts"
_SUBSETS = ("latin", "cyrillic", "latin-ext")
_LACKING = str.maketrans("ѣѢѳѲѵѴſ", "еЕфФиИs")
_NO_LETTER = "\uffff"


@dataclass(frozen=True)
class Lettering:
    """`ink` runs from 0 (paper) to 255 (full ink); `baseline` is the row that letters stand on."""

    ink: NDArray[np.uint8]
    baseline: int


def drawable(text: str) -> str:
    """`text` with the nearest letter for each that the typeface lacks, or none if it has none."""
    kept = []
    for letter in unicodedata.normalize("NFC", " ".join(text.split())).translate(_LACKING):
        parts = letter if _subset_of(letter) else unicodedata.normalize("NFKD", letter)
        kept += [part for part in parts if _subset_of(part)]
    return "".join(kept).strip()


def draw_text(text: str, size: int = 64, margin: int = 4) -> Lettering:
    """One line of text at a font size in pixels, cropped to its ink plus a margin."""
    runs = [
        (_font(subset, size), "".join(letters))
        for subset, letters in groupby(drawable(text), _subset_of)
    ]
    width = sum(font.getlength(run) for font, run in runs)
    canvas = Image.new("L", (int(width) + 2 * size, 3 * size))
    pen, x, baseline = ImageDraw.Draw(canvas), float(size), 2 * size
    for font, run in runs:
        pen.text((x, baseline), run, fill=255, font=font, anchor="ls")
        x += font.getlength(run)
    left, top, right, bottom = canvas.getbbox() or (0, baseline - 1, 1, baseline)
    cropped = np.pad(np.asarray(canvas)[top:bottom, left:right], margin)
    return Lettering(cropped, baseline - top + margin)


@lru_cache(maxsize=32)
def _font(subset: str, size: int) -> ImageFont.FreeTypeFont:
    # The basic layout engine is in every build of Pillow, so a text is drawn alike everywhere.
    path = _FOLDER / f"marck-script-{subset}-400-normal.woff"
    return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def _subset_of(letter: str) -> str:
    """The font file that holds a letter, or "" if each draws it as it draws a missing one."""
    if letter == " ":
        return _SUBSETS[0]
    for subset in _SUBSETS:
        font = _font(subset, 24)
        drawn = bytes(font.getmask(letter))
        if any(drawn) and drawn != bytes(font.getmask(_NO_LETTER)):
            return subset
    return ""
