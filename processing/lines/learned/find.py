"""Lines from a small network: a survey finds pitch and direction, then the page is read at them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from processing.layout import Baseline, as_points
from processing.lines.learned.channels import PITCH
from processing.lines.learned.mend import mend
from processing.lines.learned.select import select
from processing.lines.learned.trace import smooth, trace
from processing.lines.learned.view import View, look
from processing.lines.outline import FEWEST_FOR_PITCH, KNOWN_PITCH
from processing.lines.polylines import Polyline, chord_length, line_pitch, main_angle
from processing.messages import gettext_noop
from processing.method import Method, setting

if TYPE_CHECKING:
    from processing.imaging.scan import Scan

_SURVEY_PIXELS = 190_000
_TRUSTED_PITCHES = (9, 44)  # pixels at which a survey measures well
_TRUSTED_CONFIDENCE = 0.82
_MOST_PIXELS = 24e6  # that the network is shown
_LARGEST_ZOOM = 4.0
_LEVEL_ENOUGH = math.radians(3)
_STEEP = math.radians(12)  # beyond this, ridges break up
_QUARTER = math.pi / 2


@dataclass(frozen=True)
class Settings:
    threshold: float = setting(
        0.76, gettext_noop("Certainty needed for a line"), low=0.05, high=0.95,
        candidates=(0.55, 0.68, 0.76, 0.82),
    )  # fmt: skip
    widest_gap: float = setting(
        4.0, gettext_noop("Widest gap within a line, in line spacings"), low=0.5, high=30.0,
        candidates=(2.0, 4.0, 8.0),
    )  # fmt: skip
    shortest: float = setting(
        0.3, gettext_noop("Shortest line, in line spacings"), low=0.1, high=20.0,
        candidates=(0.3, 1.0, 2.0),
    )  # fmt: skip
    magnification: float = setting(
        1.0, gettext_noop("Magnification of the writing"), low=0.5, high=2.0,
        candidates=(0.8, 1.0, 1.25),
    )  # fmt: skip
    any_direction: bool = setting(True, gettext_noop("Look for sideways and upside-down writing"))


class _Found(NamedTuple):
    points: Polyline
    confidence: float


class _Survey(NamedTuple):
    view: View
    pitch: float
    angle: float
    confidence: float


def find_baselines(scan: Scan, settings: Settings) -> list[Baseline]:
    if (survey := _survey(scan)) is None:
        return []
    if settings.any_direction:
        survey = _upright(scan, survey)
    scan.cache[KNOWN_PITCH] = survey.pitch
    square = round(survey.angle / _QUARTER) * _QUARTER
    angle = square if abs(survey.angle - square) < _LEVEL_ENOUGH else survey.angle
    view = _look(scan, settings.magnification * PITCH / survey.pitch, angle)
    lines = _lines(view, settings)
    if settings.any_direction:
        lines = _with_turned_notes(scan, view, lines, settings)
    corner = np.array(scan.grey.shape[::-1]) - 1
    return [Baseline(as_points(e.points.clip(0, corner)), round(e.confidence, 3)) for e in lines]


def _look(scan: Scan, zoom: float, angle: float) -> View:
    """A view of bounded size, taken again if its lines turn out to be steep."""
    zoom = min(zoom, _LARGEST_ZOOM, math.sqrt(_MOST_PIXELS / scan.grey.size))
    view = look(scan.weights.lines, scan.grey, zoom, angle)
    # A sideways page has no ridges, and so its tilt is noise.
    if view.votes[0] > 0.05 * view.votes.sum() and _STEEP < abs(tilt := view.tilt()) < 1:
        return look(scan.weights.lines, scan.grey, zoom, angle + tilt)
    return view


def _survey(scan: Scan) -> _Survey | None:
    """A small view of the page, taken again until its writing can be measured."""
    zoom = math.sqrt(_SURVEY_PIXELS / scan.grey.size)
    survey = _measure(scan, zoom, 0) or _measure(scan, 2.5 * zoom, 0)
    for _ in range(2):
        # Writing too small to resolve gives doubtful lines at a false pitch.
        if (
            survey
            and survey.confidence < _TRUSTED_CONFIDENCE
            and survey.pitch * survey.view.zoom < PITCH
        ):
            closer = _measure(scan, 2.2 * survey.view.zoom, 0)
            if not closer or closer.confidence <= survey.confidence:
                break
            survey = closer
    smallest, largest = _TRUSTED_PITCHES
    for _ in range(2):
        if survey and not smallest < survey.pitch * survey.view.zoom < largest:
            survey = _measure(scan, 0.7 * PITCH / survey.pitch, 0)
    return survey


def _upright(scan: Scan, survey: _Survey) -> _Survey:
    if (likeliest := survey.view.votes.argmax()) == 0:
        return survey
    # Which way up is harder to tell than along which axis, so both ways are tried,
    # and the page is turned only if it then reads twice as well.
    zoom = max(survey.view.zoom, 0.7 * PITCH / survey.pitch)
    quarters = (2,) if likeliest == 2 else (1, -1)
    turned = [_measure(scan, zoom, survey.view.angle + e * _QUARTER) for e in quarters]
    return max(
        filter(None, [survey, *turned]),
        key=lambda each: each.view.votes[0] / each.view.zoom**2 * (2 if each is survey else 1),
    )


def _measure(scan: Scan, zoom: float, angle: float) -> _Survey | None:
    """The pitch comes from the lines if there are enough, and else from the size of the letters."""
    view = _look(scan, zoom, angle)
    if view.pitch is None:
        return None
    found = _lines(view, Settings(threshold=0.5, shortest=1.0))
    lines = [line.points for line in found]
    spacing = line_pitch(lines) if len(lines) >= FEWEST_FOR_PITCH else None
    pitch = np.clip(spacing or view.pitch, 0.7 * view.pitch, 1.6 * view.pitch)
    if not found:
        return _Survey(view, float(pitch), view.angle, 0.0)
    sure = np.average([e.confidence for e in found], weights=[chord_length(e) for e in lines])
    return _Survey(view, float(pitch), main_angle(lines), float(sure))


def _lines(view: View, settings: Settings) -> list[_Found]:
    chosen = select(trace(view.fine, settings.widest_gap), settings.threshold, settings.shortest)
    mended = mend(chosen, view.ink, settings.widest_gap)
    return [_Found(view.to_page(smooth(ridge)), sure) for ridge, sure in mended]


def _with_turned_notes(
    scan: Scan, view: View, lines: list[_Found], settings: Settings
) -> list[_Found]:
    """Read each patch of writing that runs another way again, turned upright."""
    for quarters, least in (([1, 3], 0.3), ([2], 0.6)):
        notes = []
        for box in view.patches(view.directions[quarters].sum(axis=0) > least):
            readings = [_read_patch(scan, view, box, quarter, settings) for quarter in quarters]
            best = max(readings, key=lambda e: sum(chord_length(p) * sure**4 for p, sure in e))
            notes += [note for note in best if _is_turned(view, note, quarters)]
        if notes:
            lines = [line for line in lines if not _is_turned(view, line, quarters)] + notes
    return lines


def _is_turned(view: View, line: _Found, quarters: list[int]) -> bool:
    votes = view.direction_votes(line.points)
    return bool(votes[quarters].sum() > votes[0] + 0.1)


def _read_patch(
    scan: Scan, view: View, box: list[int], quarter: int, settings: Settings
) -> list[_Found]:
    left, top, right, bottom = box
    angle = view.angle + quarter * _QUARTER
    patch = look(scan.weights.lines, scan.grey[top:bottom, left:right], view.zoom, angle)
    return [
        _Found(points + np.array([left, top]), sure)
        for points, sure in _lines(patch, settings)
        if patch.direction_votes(points)[0] > 0.5
    ]


METHOD = Method(gettext_noop("Trained network"), Settings, find_baselines)
