"""Edits that give a line a new baseline, from which its outline, words and symbols follow."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from archive.editing.ink import pitch_of, trace_line
from archive.editing.request import EditRequest
from archive.editing.targets import vouched
from archive.editing.texts import joined_text
from archive.segmentation.draft import Draft
from archive.segmentation.fitting import (
    cut_to_fit,
    giving_way,
    in_writing_order,
    place_naturally,
)
from archive.segmentation.holding import Holds, clear_of, without_erased
from archive.segmentation.records import LineRecord, Path, WordRecord
from processing.editing.baselines import joined, span_of, stretch, track
from processing.editing.checks import SHORTEST, checked_baseline, checked_outline
from processing.editing.polygons import Area, area_of, outline_of, share_within, united
from processing.layout import bounding_box
from processing.lines.straighten import LineFrame
from processing.messages import Refusal, gettext_noop

_DRAWN_OVER = 0.5  # the share of a line's track that a new one must cover to take its place
_OVERRUN = 0.2  # pitches that an outline may reach past its baseline, unless a word does
_STAYS = 0.4  # the share of a word that must lie in its line's new outline
_KNOWN = 0.85  # a word traced with this share inside an old outline is not news


def draw_line(draft: Draft, request: EditRequest) -> list[int]:
    """Lines that it runs along give it their text and their corrected words, and go."""
    baseline = checked_baseline(request.baseline, draft.size)
    old = _in_line(draft.lines(lines_along(draft, baseline)), baseline)
    line = _retraced(draft, old, baseline)
    _install(draft, line, old)
    return [line["id"]]


def reshape_line(draft: Draft, request: EditRequest) -> None:
    old = draft.line(request.lines[0])
    baseline = checked_baseline(request.baseline, draft.size) if request.baseline else None
    if not request.outline and baseline:
        _install(draft, _retraced(draft, [old], baseline) | {"id": old["id"]}, [old])
        return
    outline = checked_outline(request.outline, draft.size, was=old["outline"])
    area, line = area_of(outline), old | {"baseline": baseline or old["baseline"]}
    if not area.intersects(track(line["baseline"], pitch_of(draft))):
        raise Refusal(gettext_noop("The outline must lie along the line’s baseline."))
    words = in_writing_order(cut_to_fit(old["words"], area), line)
    draft.put(vouched(line) | {"outline": outline, "words": words})
    if baseline:
        draft.erase("lines", old["baseline"])


def join_lines(draft: Draft, request: EditRequest) -> None:
    """The pieces keep their outlines, so the ink is followed only from one to the next."""
    named = draft.lines(request.lines)
    baseline = joined([line["baseline"] for line in named], pitch_of(draft))
    old = _in_line(named, baseline)
    seam = _traced(draft, old, _seam(old, baseline))
    outline = outline_of(united(area_of(each["outline"]) for each in (seam, *old)))
    line = seam | {"id": named[0]["id"], "baseline": baseline, "guides": []}
    line["outline"] = outline or seam["outline"]
    words = [word for each in old for word in each["words"]]
    _install(draft, _inheriting(draft, line, old, words), old)


def lines_along(draft: Draft, baseline: Path) -> list[int]:
    """The lines that mostly stand on the writing that this baseline runs under."""
    pitch = pitch_of(draft)
    own = track(baseline, pitch)
    near = _lines_near(draft, "baseline", own, pitch / 2)
    tracks = {pk: track(draft.heads[pk]["baseline"], pitch) for pk in near}
    return [pk for pk, other in tracks.items() if share_within(other, own) >= _DRAWN_OVER]


def _lines_near(
    draft: Draft, part: Literal["baseline", "outline"], area: Area, reach: float = 0
) -> list[int]:
    """Those whose bounds come within reach of the area's; a page may have a thousand lines."""
    left, top, right, bottom = area.bounds
    boxes = {pk: bounding_box(line[part]) for pk, line in draft.heads.items() if line[part]}  # type: ignore[arg-type]
    return [
        pk
        for pk, box in boxes.items()
        if max(box[0] - right, left - box[2], box[1] - bottom, top - box[3]) <= reach
    ]


def _in_line(lines: Sequence[LineRecord], baseline: Path) -> list[LineRecord]:
    frame = LineFrame(baseline)
    return sorted(lines, key=lambda line: sum(span_of(frame, line["baseline"])))


def _seam(pieces: Sequence[LineRecord], baseline: Path) -> Path:
    """The baseline from the first piece's last word to the last piece's first, with both."""
    frame, first, last = LineFrame(baseline), pieces[0], pieces[-1]
    before = first["words"][-1]["outline"] if first["words"] else first["outline"]
    after = last["words"][0]["outline"] if last["words"] else last["outline"]
    start, end = span_of(frame, [*before, *after])
    if min(end, frame.length) - max(start, 0) < SHORTEST:
        return baseline
    return stretch(baseline, start, end)[0]


def _traced(draft: Draft, old: Sequence[LineRecord], baseline: Path) -> LineRecord:
    line = trace_line(draft, baseline, [each["id"] for each in old])
    return vouched(_within_ends(line, _OVERRUN * pitch_of(draft)))


def _retraced(draft: Draft, old: Sequence[LineRecord], baseline: Path) -> LineRecord:
    """A line in place of the old ones, with those of their words that it runs under."""
    line = _traced(draft, old, baseline)
    if not old:
        return line
    area = area_of(line["outline"])
    words = (word for each in old for word in each["words"])
    staying = [word for word in words if share_within(area_of(word["outline"]), area) >= _STAYS]
    return _inheriting(draft, line, old, staying)


def _inheriting(
    draft: Draft, traced: LineRecord, old: Sequence[LineRecord], words: list[WordRecord]
) -> LineRecord:
    return traced | {
        "words": in_writing_order(_with_news(draft, old, words, traced["words"]), traced),
        "text": joined_text(each["text"] for each in old),
        "region": old[0]["region"],
    }


def _within_ends(line: LineRecord, overrun: float) -> LineRecord:
    """Tracing reaches past the ends of a baseline, but a person chose where this one stops."""
    frame = LineFrame(line["baseline"])
    _, slab = stretch(line["baseline"], -overrun, frame.length + overrun)
    middles = (sum(span_of(frame, word["outline"])) / 2 for word in line["words"])
    words = [
        word for word, at in zip(line["words"], middles, strict=True) if 0 <= at <= frame.length
    ]
    outline = outline_of(area_of(line["outline"]) & slab) or line["outline"]
    return line | {"outline": outline, "words": words}


def _with_news(
    draft: Draft, old: Sequence[LineRecord], kept: list[WordRecord], traced: list[WordRecord]
) -> list[WordRecord]:
    """Words stay as they were, except where the line has reached writing that it did not have."""
    holds = Holds(draft)
    held = [word for word in kept if holds.word(word)]
    traced = clear_of(without_erased(traced, draft), [word["outline"] for word in held])
    vacant = clear_of(traced, [word["outline"] for word in kept])
    areas = [area_of(line["outline"]) for line in old]
    news = [
        word
        for word in traced
        if word in vacant or all(share_within(area_of(word["outline"]), a) < _KNOWN for a in areas)
    ]
    loose = [word for word in kept if word not in held]
    return [*held, *news, *clear_of(loose, [word["outline"] for word in news])]


def _install(draft: Draft, line: LineRecord, old: Sequence[LineRecord]) -> None:
    """The line takes the earliest place of those that it replaces, and its ink from neighbours."""
    ids = {each["id"] for each in old}
    guide = [line["id"] if pk in ids else pk for pk in draft.order]
    draft.remove(ids - {line["id"]})
    draft.put(line)
    for each in old:
        draft.erase("lines", each["baseline"])
    if old:
        draft.arrange([line["id"]], list(dict.fromkeys(guide)))
    else:
        place_naturally(draft, [line["id"]])
    area, holds = area_of(line["outline"]), Holds(draft)
    for pk in _lines_near(draft, "outline", area):
        if pk != line["id"] and giving_way(head := draft.heads[pk], [area]) is not head:
            neighbour = draft.line(pk)
            if not holds.line(neighbour):
                draft.put(giving_way(neighbour, [area]))
