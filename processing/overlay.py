"""A layout drawn over its page, to judge by eye."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from processing.imaging.arrays import shrink
from processing.imaging.grey import PageImage, as_grey
from processing.layout import PageLayout

_LONGEST_SIDE = 4096
_SUBPIXEL_BITS = 3
# Okabe and Ito's colours, which colour-blind eyes tell apart.
_BLUE, _SKY, _GREEN = (0, 114, 178), (86, 180, 233), (0, 158, 115)
_ORANGE, _VERMILION, _PURPLE = (230, 159, 0), (213, 94, 0), (204, 121, 167)
_POSITION_COLOURS = {"main": _SKY, "superscript": _VERMILION, "subscript": _PURPLE}
_STROKE_COLOURS = (_BLUE, _ORANGE, _GREEN, _VERMILION, _PURPLE, _SKY)


def draw_overlay(image: PageImage, layout: PageLayout) -> NDArray[np.uint8]:
    """An RGB picture of the page, reduced if it is very large, with its lines numbered."""
    grey = as_grey(image)
    scale = min(1, _LONGEST_SIDE / max(grey.shape))
    small = shrink(grey, scale)
    canvas = cv2.cvtColor(cv2.convertScaleAbs(small, alpha=0.75, beta=64), cv2.COLOR_GRAY2RGB)
    pen = max(1, round(max(small.shape) / 1800))

    def draw(
        shapes: Iterable[ArrayLike], colour: tuple[int, ...], width: int, *, closed: bool = True
    ) -> None:
        fixed = [(np.asarray(each) * scale * 2**_SUBPIXEL_BITS).astype(np.int32) for each in shapes]
        drawn = [each for each in fixed if each.size]
        cv2.polylines(canvas, drawn, closed, colour, width, cv2.LINE_AA, _SUBPIXEL_BITS)

    for number, line in enumerate(layout.lines):
        draw([line.outline], (_BLUE, _GREEN)[number % 2], pen)
        for symbol in (symbol for word in line.words for symbol in word.symbols):
            draw([symbol.outline], _POSITION_COLOURS[symbol.position], pen)
        draw((word.outline for word in line.words), _ORANGE, pen)
        draw([line.baseline], _VERMILION, pen + 1, closed=False)
    for stroke in layout.strokes:
        colour = _STROKE_COLOURS[stroke.stroke_class % len(_STROKE_COLOURS)]
        draw([np.asarray(stroke.vertices)[:, :2]], colour, pen + 1, closed=stroke.is_ring)
    for number, line in enumerate(layout.lines, 1):
        x, y = (round(each * scale) for each in line.baseline[0])
        place = max(0, x - 30 * pen), max(20 * pen, y)
        cv2.putText(canvas, str(number), place, cv2.FONT_HERSHEY_SIMPLEX, 0.7 * pen, _BLUE, pen)
    return np.asarray(canvas, dtype=np.uint8)


def write_overlay(path: Path, grey: NDArray[np.uint8], layout: PageLayout) -> None:
    picture = cv2.cvtColor(draw_overlay(grey, layout), cv2.COLOR_RGB2BGR)
    path.write_bytes(cv2.imencode(".png", picture)[1].tobytes())
