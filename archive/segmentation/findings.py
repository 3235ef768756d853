"""Processing a page that may already have shapes, and people's work among them.

`find` is slow and takes no lock. `merge` is quick, so it can be done again under the lock if
someone edited the page meanwhile.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from archive.models import Origin
from archive.models.edits import Action
from archive.segmentation.draft import Draft
from archive.segmentation.fitting import Inner, giving_way, place_naturally
from archive.segmentation.holding import SAME_INK, Holds, clear_of, without_erased
from archive.segmentation.records import LineRecord, WordRecord, as_line, line_record
from processing.editing.baselines import likely_pitch, track
from processing.editing.polygons import area_of, common_areas, overlaps
from processing.layout import PageLayout
from processing.pipeline import Recipe, fill_beneath, segment_scan

if TYPE_CHECKING:
    from processing.imaging.scan import Scan

_SAME_LINE = 0.5  # the share of the longer line's track in common at which it keeps its id


@dataclass(frozen=True)
class Findings:
    """`lines` is None if none were sought. `beneath` has each held line, and it filled anew."""

    lines: list[LineRecord] | None
    beneath: list[tuple[LineRecord, LineRecord]]


def find(draft: Draft, scan: Scan, recipe: Recipe) -> Findings:
    holds = Holds(draft)
    lines = None
    if _seeks_lines(draft):
        lines = [line_record(line) for line in segment_scan(scan, recipe).lines]
    held = [line for line in draft.lines(draft.order) if lines is None or holds.line(line)]
    if not held:
        return Findings(lines, [])
    bare = PageLayout(*draft.size, tuple(as_line(_bared(line, holds)) for line in held))
    filled = map(line_record, fill_beneath(scan, bare, recipe).lines)
    return Findings(lines, list(zip(held, filled, strict=True)))


def merge(draft: Draft, findings: Findings) -> None:
    holds = Holds(draft)
    draft.lines(draft.order)
    for was, computed in findings.beneath:
        if draft.heads.get(was["id"]) == was:
            _put_if_changed(draft, _refilled(draft, holds, was, computed))
    if findings.lines is not None and _seeks_lines(draft):
        _replace_lines(draft, holds, findings.lines)


def _seeks_lines(draft: Draft) -> bool:
    """An import or an approval says which lines the page has, and so also which it has not."""
    origins = {line["origin"] for line in draft.heads.values()}
    if Origin.IMPORT in origins or draft.approved_levels:
        return False
    was_imported = origins == {Origin.PERSON} and draft.page.edits.filter(action=Action.IMPORT)
    return not was_imported


def _bared(line: LineRecord, holds: Holds) -> LineRecord:
    """The line without what is to be computed again."""
    words: list[WordRecord] = [
        word if holds.symbols_of(word) else word | {"symbols": []} for word in line["words"]
    ]
    return line | {"guides": [], "words": words if holds.words_of(line) else []}


def _refilled(draft: Draft, holds: Holds, line: LineRecord, computed: LineRecord) -> LineRecord:
    words = line["words"]
    if not holds.words_of(line):
        words = without_erased(computed["words"], draft)
    elif [word["outline"] for word in words] == [word["outline"] for word in computed["words"]]:
        erased = draft.erased("symbols")
        words = [
            word
            if holds.symbols_of(word)
            else word | {"symbols": clear_of(anew["symbols"], erased)}
            for word, anew in zip(words, computed["words"], strict=True)
        ]
    imported = line["origin"] == Origin.IMPORT and line["guides"]
    guides = line["guides"] if imported or not words else computed["guides"]
    return line | {"words": words, "guides": guides}


def _replace_lines(draft: Draft, holds: Holds, found: Sequence[LineRecord]) -> None:
    held = [line for line in draft.heads.values() if holds.line(line)]
    loose = [line for line in draft.heads.values() if not holds.line(line)]
    pitch = likely_pitch([line["baseline"] for line in found] or draft.baselines(), draft.size)
    claims = [*(line["baseline"] for line in held), *draft.erased("lines")]
    new, old, claimed = (
        [track(baseline, pitch) for baseline in baselines]
        for baselines in ([e["baseline"] for e in found], [e["baseline"] for e in loose], claims)
    )
    barred = (overlaps(new, claimed) >= SAME_INK).any(axis=1)
    touches = overlaps(new, old) >= SAME_INK
    # A line that is barred because part of it is claimed must not take the rest of itself away.
    spared = np.asarray(touches[barred].any(axis=0) & ~touches[~barred].any(axis=0))
    sizes = np.maximum.outer([each.area for each in new], [each.area for each in old])
    likeness = common_areas(new, old) / sizes.clip(1e-9)
    likeness[:, spared] = 0

    held_areas = [area_of(line["outline"]) for line in held]
    accepted: list[LineRecord] = []
    for at in np.flatnonzero(~barred).tolist():
        line = giving_way(found[at], held_areas)
        line = line | {"words": without_erased(line["words"], draft)}
        if likeness[at].max(initial=0) >= _SAME_LINE:
            line["id"] = loose[(same := likeness[at].argmax())]["id"]
            likeness[:, same] = 0
        accepted.append(line)

    ids = [line["id"] for line in accepted]
    draft.remove(
        {line["id"] for line, stays in zip(loose, spared, strict=True) if not stays} - {*ids}
    )
    for line in accepted:
        _put_if_changed(draft, line)
    if held or spared.any():
        place_naturally(draft, [pk for pk in ids if pk < 0])
    else:
        draft.order = ids


def _put_if_changed(draft: Draft, line: LineRecord) -> None:
    """Shapes that came out the same keep their ids, so that an unchanged line disturbs nobody."""
    if old := draft.heads.get(line["id"]):
        words = _with_ids(line["words"], old["words"])
        symbols = [symbol for word in old["words"] for symbol in word["symbols"]]
        line = line | {"words": [w | {"symbols": _with_ids(w["symbols"], symbols)} for w in words]}
    if line != old:
        draft.put(line)


def _with_ids(shapes: Sequence[Inner], old: Sequence[Inner]) -> list[Inner]:
    ids = {str(shape["outline"]): shape["id"] for shape in old}
    return [
        shape if shape["id"] > 0 else shape | {"id": ids.pop(str(shape["outline"]), shape["id"])}
        for shape in shapes
    ]
