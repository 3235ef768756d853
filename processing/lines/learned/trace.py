"""From the network's maps to baselines: follow the ridges, cut at line ends, bridge word gaps."""

from __future__ import annotations

import cv2
import numpy as np
from numpy.typing import NDArray

from processing.lines.learned.channels import FINE_STRIDE, PITCH
from processing.lines.polylines import Polyline

Ridge = NDArray[np.float64]  # (N, 3): x, y and probability, one row a column, left to right
Maps = NDArray[np.float32]

MAP_PITCH = PITCH / FINE_STRIDE
_FAINTEST, _FAINTEST_PEAK = 0.28, 0.45  # probabilities along a ridge, and at its best
_SURE_END = 0.42
_WEAK = 0.6
_OVERLAP = 2.5  # pitches; a raised letter makes two pieces of one line run side by side
_STEP_ASIDE = 0.3  # pitches between two pieces of one line, across it


def trace(fine: Maps, widest_gap: float) -> list[tuple[Ridge, float]]:
    """Lines with their confidence, from maps of baselines, starts and ends; the gap in pitches."""
    starts, ends = (cv2.dilate(plane, np.ones((3, 7), np.uint8)) for plane in fine[1:])
    maps = np.stack([fine[0], starts, ends])
    pieces = [piece for ridge in _ridges(fine[0]) for piece in _cut(ridge, maps)]
    lines = _part_columns(_join(pieces, maps, widest_gap * MAP_PITCH))
    return [(line, _confidence(line, maps)) for line in lines]


def smooth(ridge: Ridge) -> Polyline:
    """A few points along local straight-line fits, which keep their slope out to the ends."""
    x, y, weight = ridge.T
    stops = np.linspace(x[0], x[-1], round((x[-1] - x[0]) / (1.5 * MAP_PITCH)) + 2)
    away = x - stops[:, None]
    kernel = weight * np.exp(-0.5 * (away / MAP_PITCH) ** 2) + 1e-12
    kernel /= kernel.sum(axis=1, keepdims=True)
    centre, level = (kernel * away).sum(axis=1), kernel @ y
    away -= centre[:, None]
    slope = (kernel * away) @ y / ((kernel * away**2).sum(axis=1) + 1)
    return np.c_[stops, level - slope * centre]


def _ridges(baseline: Maps) -> list[Ridge]:
    """Runs of column peaks. Unlike blobs, they keep apart two lines that nearly touch."""
    soft = cv2.GaussianBlur(baseline, (5, 3), 0)
    above, middle, below = soft[:-2], soft[1:-1], soft[2:]
    peaks = (middle > _FAINTEST) & (middle >= above) & (middle > below)
    _, labels = cv2.connectedComponents(peaks.view(np.uint8))
    ys, xs = np.nonzero(peaks)
    order = np.lexsort((xs, labels[ys, xs]))
    ys, xs = ys[order], xs[order]
    up, peak, down = above[ys, xs], middle[ys, xs], below[ys, xs]
    between = 0.5 * (down - up) / np.maximum(2 * peak - up - down, 1e-6)
    points = np.c_[xs, ys + 1 + between, baseline[ys + 1, xs]]
    runs = np.split(points, np.flatnonzero(np.diff(labels[ys, xs])) + 1)
    return [run for run in runs if len(run) > 2 and run[:, 2].max() > _FAINTEST_PEAK]


def _cut(ridge: Ridge, maps: Maps) -> list[Ridge]:
    """Part a ridge wherever one line ends and another starts."""
    _, start, end = _read(maps, ridge[:, 0], ridge[:, 1])
    meeting = np.sqrt(start * end) > _SURE_END
    meeting[:5] = meeting[-5:] = False
    runs = np.flatnonzero(np.diff(meeting)).reshape(-1, 2) + 1
    cuts = [first + int(ridge[first:last, 2].argmin()) for first, last in runs]
    return [piece for piece in np.split(ridge, cuts) if len(piece) > 2]


def _join(pieces: list[Ridge], maps: Maps, widest: float) -> list[Ridge]:
    if not pieces:
        return []
    pieces.sort(key=lambda piece: piece[0, 0])
    heads = np.array([(piece[0, 0], piece[:6, 1].mean()) for piece in pieces])
    links = []
    for left, piece in enumerate(pieces):
        tail = np.array([piece[-1, 0], piece[-6:, 1].mean()])
        first, last = np.searchsorted(
            heads[:, 0], tail[0] + np.array([-_OVERLAP * MAP_PITCH, widest])
        )
        near = np.abs(heads[first:last, 1] - tail[1]) < MAP_PITCH
        for right in np.flatnonzero(near) + first:
            if right > left and (cost := _link_cost(piece, pieces[right], maps, widest)) < 1:
                links.append((cost, left, right))
    return [line for line, _ in chain(pieces, links)]


def chain(
    pieces: list[Ridge], links: list[tuple[float, int, int]]
) -> list[tuple[Ridge, list[int]]]:
    """Lines and their pieces, from (cost, left piece, right piece) links taken cheapest first."""
    following: dict[int, int] = {}
    taken = set()
    for _, left, right in sorted(links):
        if left not in following and right not in taken:
            following[left] = right
            taken.add(right)
    lines = []
    for at in sorted(set(range(len(pieces))) - taken):
        line, parts = pieces[at], [at]
        while parts[-1] in following:
            parts.append(following[parts[-1]])
            line = np.concatenate(_trimmed(line, pieces[parts[-1]]))
        lines.append((line, parts))
    return lines


def _trimmed(left: Ridge, right: Ridge) -> tuple[Ridge, Ridge]:
    """Two pieces with no overlap, of which the higher one gives way."""
    before, after = left[:, 0] < right[0, 0], right[:, 0] > left[-1, 0]
    if not before.all() and before.any() and left[~before, 1].mean() < right[~after, 1].mean():
        return left[before], right
    return left, right[after]


def _link_cost(left: Ridge, right: Ridge, maps: Maps, widest: float) -> float:
    """Below 1 if the two pieces look like one line."""
    if right[-1, 0] <= left[-1, 0]:
        return np.inf
    left, right = _trimmed(left, right)
    tail, head = left[-6:, :2].mean(axis=0), right[:6, :2].mean(axis=0)
    longer = left[-60:] if len(left) > len(right) else right[:60]
    slope = (longer[-1, 1] - longer[0, 1]) / (longer[-1, 0] - longer[0, 0] + 6)
    rise, run = head[1] - tail[1], head[0] - tail[0]
    gap = max(right[0, 0] - left[-1, 0], 0)
    aside = min(abs(rise), abs(rise - slope * run)) / (_STEP_ASIDE * MAP_PITCH + 0.04 * gap)
    _, start, end = _read(maps, *np.linspace(tail, head, 12).T)
    parting = np.sqrt(start.max() * end.max()) / _SURE_END
    if max(len(left), len(right)) < MAP_PITCH and gap < MAP_PITCH / 2:
        parting = 0  # each digit of a number has a start and an end
    return float(max(aside, parting + 0.5 * gap / widest))


def _part_columns(lines: list[Ridge]) -> list[Ridge]:
    """Cut a line where it is weak just before the place at which its neighbours all start."""
    starts = (
        np.array([e[0, :2] for e in lines if len(e) > 5 * MAP_PITCH]).reshape(-1, 2) / MAP_PITCH
    )
    parted = []
    for line in lines:
        along = line[:, 0] / MAP_PITCH
        drop = starts[:, 1] - np.interp(starts[:, 0], along, line[:, 1] / MAP_PITCH)
        near = (np.abs(drop) < 4.5) & (starts[:, 0] > along[0] + 2) & (starts[:, 0] < along[-1] - 4)
        xs, drop = starts[near, 0], drop[near]
        aligned = np.abs(xs[:, None] - xs) < 0.7
        margins = xs[(aligned.sum(axis=1) >= 4) & (aligned @ (drop < 0)) & (aligned @ (drop > 0))]
        strength = line[:, 2] * (np.diff(line[:, 0], prepend=line[0, 0]) < 3)
        for margin in np.sort(margins)[::-1]:
            weak = np.flatnonzero((np.abs(along - margin + 0.3) < 1) & (strength < _WEAK))
            if weak.size and 2 < weak[-1] < len(line) - 4 * MAP_PITCH:
                parted.append(line[weak[-1] :])
                line = line[: max(weak[0], 3)]
        parted.append(line)
    return parted


def _confidence(line: Ridge, maps: Maps) -> float:
    """A long line speaks for itself; a short one also needs a clear start and end."""
    _, start, end = _read(maps, line[[0, -1], 0], line[[0, -1], 1])
    length = len(line) / MAP_PITCH
    strength = (line[:, 2].mean() + line[:, 2].max()) / 2
    return float((length * strength + (start[0] + end[1]) / 2) / (length + 1.2))


def _read(maps: Maps, xs: NDArray[np.float64], ys: NDArray[np.float64]) -> Maps:
    return maps[:, ys.round().astype(int), xs.round().astype(int)]
