"""Stamps of straight print, which the network reads as writing. Their frames give them away."""

from __future__ import annotations

from collections.abc import Iterator

import cv2
import numpy as np
from numpy.typing import NDArray

from processing.lines.learned.ridges import MAP_PITCH, Traced

_INKED = 35  # where the page's dark ink is 200
_SHORT_SIDE, _LONG_SIDE = (1.2, 7.0), (2.5, 14.0)  # pitches
_WOBBLE = 0.035  # the share of area by which a stamp may differ from a true box or oval


def without_stamps(lines: list[Traced], ink: NDArray[np.uint8]) -> list[Traced]:
    """Drop lines that stand, two or more, in a small frame too regular for a hand to have drawn.

    A frame that holds much of the page's writing is a label or a slip, and its lines stay.
    """
    writing = sum(len(ridge) for ridge, _ in lines)
    for frame in _frames(ink):
        held = [
            cv2.pointPolygonTest(frame, e[len(e) // 2, :2].tolist(), False) > 0 for e, _ in lines
        ]
        inside = [ridge for (ridge, _), is_held in zip(lines, held, strict=True) if is_held]
        if len(inside) > 1 and sum(map(len, inside)) < writing / 3:
            lines = [line for line, is_held in zip(lines, held, strict=True) if not is_held]
    return lines


def _frames(ink: NDArray[np.uint8]) -> Iterator[NDArray]:
    """Closed shapes that touch no other ink, so neither a table's cells nor the writing's loops."""
    closed = cv2.dilate((ink > _INKED).view(np.uint8), np.ones((2, 2), np.uint8))
    borders, tree = cv2.findContours(closed, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_NONE)
    for at, border in enumerate(borders):
        if len(border) < 5 * MAP_PITCH or tree[0, at, 3] >= 0:
            continue
        short, long = np.sort(cv2.minAreaRect(border)[1]) / MAP_PITCH
        if _SHORT_SIDE[0] < short < _SHORT_SIDE[1] and _LONG_SIDE[0] < long < _LONG_SIDE[1]:
            area = cv2.contourArea(border)
            filled = area / (short * long * MAP_PITCH**2)
            convex = area > (1 - _WOBBLE) * cv2.contourArea(cv2.convexHull(border))
            if convex and (filled > 1 - 2 * _WOBBLE or abs(filled - np.pi / 4) < _WOBBLE):
                yield border
