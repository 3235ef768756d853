"""Following the ink in a small part of a page, which is quick enough to do while a person waits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np
import shapely

from processing.editing.polygons import Coordinates
from processing.imaging.arrays import Grey
from processing.imaging.scan import Scan
from processing.layout import Baseline, Box, Line, Points, Symbol, Word, as_points
from processing.lines.outline import KNOWN_PITCH, outline_lines
from processing.lines.polylines import chord_angle
from processing.pipeline import Recipe
from processing.symbols.marks import split_symbols
from processing.weights import Weights


class Excerpt(Scan):
    """The `box` of a page at any size. Too small to measure, it is told its pitch and baseline."""

    def __init__(
        self, grey: Grey, box: Box, pitch: float, baseline: Coordinates, weights: Weights
    ) -> None:
        super().__init__(grey, weights=weights)
        self._box = box
        self._zoom = np.divide(self.page_size, np.subtract(box[2:], box[:2]))
        self._pitch = max(8.0, pitch * float(self._zoom.mean()))
        self._baseline = self._inward(baseline)
        self.scale, self.gutter = 1.0, None
        self.cache[KNOWN_PITCH] = self._pitch

    @property
    def pitch(self) -> float:
        return self._pitch

    @property
    def slope(self) -> float:
        return np.pi / 2 - (np.pi / 2 - chord_angle(np.array(self._baseline))) % np.pi

    def trace_line(self, neighbours: Sequence[Coordinates], recipe: Recipe) -> Line:
        """The baseline's line with words and symbols, on the page, but without positions."""
        near = shapely.clip_by_rect([shapely.LineString(each) for each in neighbours], *self._box)
        others = [self._inward(part.coords) for part in shapely.get_parts(near) if part.length > 4]
        (line,) = outline_lines(self, [Baseline(self._baseline)], others)
        (line,) = split_symbols(self, recipe.run("words", self, [line]))
        words = tuple(map(self._word_outward, line.words))
        return Line(self._outward(line.baseline), self._outward(line.outline), words=words)

    def trace_symbols(self, outline: Coordinates) -> tuple[Symbol, ...]:
        inner = self._inward(outline)
        (line,) = split_symbols(self, [Line(self._baseline, inner, words=(Word(inner),))])
        return self._word_outward(line.words[0]).symbols

    def _word_outward(self, word: Word) -> Word:
        outlines = [word.outline, *(symbol.outline for symbol in word.symbols)]
        points = iter(self._outward(tuple(chain(*outlines))))
        own, *inner = (tuple(islice(points, len(outline))) for outline in outlines)
        return replace(word, outline=own, symbols=tuple(map(Symbol, inner)))

    def _inward(self, points: Coordinates) -> Points:
        return as_points((np.asarray(points) - self._box[:2]) * self._zoom)

    def _outward(self, points: Points) -> Points:
        on_page = np.reshape(points, (-1, 2)) / self._zoom + self._box[:2]
        return as_points(on_page.clip(self._box[:2], self._box[2:]))
