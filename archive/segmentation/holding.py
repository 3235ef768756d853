"""What people hold, and processing must therefore leave alone."""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from archive.models import Origin
from archive.segmentation.draft import Draft
from archive.segmentation.fitting import Inner
from archive.segmentation.records import LineRecord, Path, SymbolRecord, WordRecord
from processing.editing.polygons import area_of, areas_of, overlaps

SAME_INK = 0.3  # the overlap at which two shapes are taken to claim the same writing


class Holds:
    """A shape is held if a person made, corrected, imported or approved it or anything in it.

    Whoever changed one word of a line has seen the others, so they are all held together; and
    so are the symbols of a word.
    """

    def __init__(self, draft: Draft) -> None:
        self._approved = set(draft.approved_levels)
        self._erased_symbols = _middles(draft.erased("symbols"))
        self._erased_words = _middles(draft.erased("words"))

    def line(self, line: LineRecord) -> bool:
        return _vouched(line) or bool(self._approved) or self.words_of(line)

    def words_of(self, line: LineRecord) -> bool:
        return (
            bool(line["words"] and self._approved & {"words", "symbols"})
            or any(map(self.word, line["words"]))
            or _has_any(line["outline"], self._erased_words)
        )

    def word(self, word: WordRecord) -> bool:
        return _vouched(word) or self.symbols_of(word)

    def symbols_of(self, word: WordRecord) -> bool:
        return (
            bool(word["symbols"] and "symbols" in self._approved)
            or any(map(_vouched, word["symbols"]))
            or _has_any(word["outline"], self._erased_symbols)
        )


def clear_of(shapes: Sequence[Inner], claims: Sequence[Path]) -> list[Inner]:
    """The shapes that lie on none of the claimed outlines."""
    if not claims:
        return list(shapes)
    shares = overlaps([*areas_of(each["outline"] for each in shapes)], [*areas_of(claims)])
    return [shape for shape, row in zip(shapes, shares, strict=True) if row.max() < SAME_INK]


def without_erased(words: Sequence[WordRecord], draft: Draft) -> list[WordRecord]:
    symbols = draft.erased("symbols")
    return [
        word | {"symbols": clear_of(word["symbols"], symbols)}
        for word in clear_of(words, draft.erased("words"))
    ]


def _vouched(shape: LineRecord | WordRecord | SymbolRecord) -> bool:
    return shape["origin"] != Origin.METHOD or bool(shape["text"])


def _middles(outlines: Sequence[Path]) -> shapely.STRtree:
    return shapely.STRtree([area_of(outline).point_on_surface() for outline in outlines])


def _has_any(outline: Path, points: shapely.STRtree) -> bool:
    return len(points) > 0 and points.query(area_of(outline), "intersects").size > 0
