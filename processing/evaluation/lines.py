"""How well found lines agree with true ones.

Baseline precision and recall follow Grüning and others, "READ-BAD: A New Dataset and Evaluation
Scheme for Baseline Detection in Archival Documents" (the cBAD measure). Whole lines are counted
as in Smirnova and Mestetskiy's paper, with mutual coverage in place of a judgement by eye.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from processing.evaluation.matching import pair_greedily
from processing.layout import PageLayout

Floats = NDArray[np.float64]

_SPACING = 5  # pixels between the samples of a baseline
_FEWEST_SAMPLES = 20
_WIDEST_GAP = 250.0  # pixels; a line with no nearer neighbour stands alone
_WHOLE = 0.75  # how much of each other a found and a true line must cover to be one line
_PART = 0.5  # how much of a line must lie on another to be a part of it


@dataclass(frozen=True)
class PageScore:
    """One page's result. Lines are named by their index among the true or the found lines.

    A line outside `pairs` is explained once: `merged` and `broken` true lines were joined to
    another or found in pieces, `missed` are the other true ones, and `false` are the found lines
    that are neither such a join nor such a piece.
    """

    precision: float
    recall: float
    true_count: int
    found_count: int
    pairs: tuple[tuple[int, int], ...] = ()  # (true, found), in the true order
    missed: tuple[int, ...] = ()
    false: tuple[int, ...] = ()
    merged: tuple[tuple[int, tuple[int, ...]], ...] = ()  # (found, its true lines)
    broken: tuple[tuple[int, tuple[int, ...]], ...] = ()  # (true, its found pieces)

    @property
    def steps(self) -> list[bool]:
        """For neighbouring true lines that were both found: does the second come straight after?"""
        place = {found: rank for rank, found in enumerate(sorted(found for _, found in self.pairs))}
        return [
            place[later] == place[earlier] + 1
            for (first, earlier), (second, later) in pairwise(self.pairs)
            if second == first + 1
        ]

    @property
    def tally(self) -> list[float]:
        """Numbers that add up over pages, for `score_tally`."""
        lines, steps = (len(self.pairs), self.found_count, self.true_count), self.steps
        return [self.precision, self.recall, 1, *lines, sum(steps), len(steps)]


@dataclass(frozen=True)
class LineScore:
    """Baseline measures are averaged over pages; whole lines and order are pooled."""

    pages: int
    baseline_p: float
    baseline_r: float
    baseline_f: float
    true_positives: int
    false_positives: int
    false_negatives: int
    line_p: float
    line_r: float
    line_f: float
    order: float


def score_lines(truth: PageLayout, found: PageLayout) -> PageScore:
    return score_baselines(*([line.baseline for line in page.lines] for page in (truth, found)))


def score_baselines(truth: Sequence[ArrayLike], found: Sequence[ArrayLike]) -> PageScore:
    """Each baseline is (N, 2) points in pixels of the full image, and both are in reading order."""
    if not len(truth) or not len(found):
        return PageScore(
            precision=float(not len(found)),
            recall=float(not len(truth)),
            true_count=len(truth),
            found_count=len(found),
            missed=tuple(range(len(truth))),
            false=tuple(range(len(found))),
        )
    true_lines, found_lines = _Samples(truth), _Samples(found)
    of_found, of_true, recall = _coverages(true_lines, found_lines, _tolerances(true_lines))
    precision = sum(of_found[pair] for pair in pair_greedily(of_found, 0)) / len(found)
    pairs = pair_greedily(np.minimum(of_found, of_true), _WHOLE)

    free_true = np.setdiff1d(range(len(truth)), [true for true, _ in pairs]).tolist()
    free_found = np.setdiff1d(range(len(found)), [each for _, each in pairs]).tolist()
    merged = _wholes(of_true.T, free_found, free_true)
    broken = _wholes(of_found, free_true, free_found)
    return PageScore(
        float(precision),
        recall,
        len(truth),
        len(found),
        pairs=tuple(sorted(pairs)),
        missed=tuple(free_true),
        false=tuple(free_found),
        merged=merged,
        broken=broken,
    )


def summarise(pages: Sequence[PageScore]) -> LineScore:
    return score_tally(sum((np.array(page.tally) for page in pages), np.zeros(8)).tolist())


def score_tally(tally: Sequence[float]) -> LineScore:
    """The score of the pages whose tallies add up to this one."""
    pages, hits, found, true, ordered, steps = map(round, tally[2:])
    precision, recall = (total / max(pages, 1) for total in tally[:2])
    return LineScore(
        pages=pages,
        baseline_p=precision,
        baseline_r=recall,
        baseline_f=2 * precision * recall / (precision + recall or 1),
        true_positives=hits,
        false_positives=found - hits,
        false_negatives=true - hits,
        line_p=hits / max(found, 1),
        line_r=hits / max(true, 1),
        line_f=2 * hits / max(found + true, 1),
        order=ordered / max(steps, 1),
    )


class _Samples:
    """Evenly spaced points of some baselines: line by line, and in one array with their owners."""

    def __init__(self, baselines: Sequence[ArrayLike]) -> None:
        self.lines = [_sample(np.asarray(line, float).reshape(-1, 2)) for line in baselines]
        self.sizes = np.array([len(line) for line in self.lines])
        self.points = np.concatenate(self.lines)
        self.owners = np.repeat(np.arange(len(self.lines)), self.sizes)

    def near(self, line: Floats, margin: float) -> NDArray[np.intp]:
        """Indices of the points in the box round `line`."""
        (left, top), (right, bottom) = line.min(axis=0) - margin, line.max(axis=0) + margin
        x, y = self.points.T
        return np.flatnonzero((y >= top) & (y <= bottom) & (x >= left) & (x <= right))

    def means(self, indices: NDArray[np.intp], values: Floats) -> Floats:
        """Each line's mean of `values`, which are those at `indices`; all others count as 0."""
        return np.bincount(self.owners[indices], values, len(self.sizes)) / self.sizes


def _sample(line: Floats) -> Floats:
    # cBAD rasterises a baseline, so a step is as long as the larger of its two components.
    passed = np.cumsum(np.linalg.norm(np.diff(line, axis=0, prepend=line[:1]), np.inf, axis=1))
    stops = np.linspace(0, passed[-1], max(_FEWEST_SAMPLES, 1 + int(passed[-1] / _SPACING)))
    return np.column_stack([np.interp(stops, passed, column) for column in line.T])


def _tolerances(truth: _Samples) -> Floats:
    gaps = np.array([_gap(truth, index) for index in range(len(truth.lines))])
    known = (gaps >= 0.5) & (gaps < _WIDEST_GAP)
    usual = gaps[known].mean() if known.any() else _WIDEST_GAP
    return 0.25 * np.where(known, np.minimum(gaps, usual), usual)


def _gap(truth: _Samples, index: int) -> float:
    """The least distance, across a line's own direction, to a line that runs beside it."""
    line = truth.lines[index]
    axes = np.linalg.eigh(np.cov(line.T))[1]
    across, along = (line @ axes)[np.argsort(line @ axes[:, 1])].T
    all_across, all_along = (truth.points @ axes).T
    starts = np.cumsum(truth.sizes) - truth.sizes
    beside = (np.maximum.reduceat(all_along, starts) >= along[0]) & (
        np.minimum.reduceat(all_along, starts) <= along[-1]
    )
    beside[index] = False
    within = np.abs(all_across - across.mean()) < _WIDEST_GAP + np.ptp(across)
    others = np.flatnonzero(beside[truth.owners] & within)
    first = np.searchsorted(along, all_along[others] - 2 * _SPACING)
    last = np.searchsorted(along, all_along[others] + 2 * _SPACING, side="right")
    facing = first[:, None] + np.arange((last - first).max(initial=0))
    distances = np.abs(across.take(facing, mode="clip") - all_across[others, None])
    return float(distances.min(initial=_WIDEST_GAP, where=facing < last[:, None]))


def _coverages(
    truth: _Samples, found: _Samples, tolerances: Floats
) -> tuple[Floats, Floats, float]:
    """For each (true, found): the share of the found and of the true line covered; and recall."""
    of_found, of_true = np.zeros((2, len(truth.lines), len(found.lines)))
    for row, line in enumerate(truth.lines):
        near = found.near(line, 3 * tolerances[row])
        of_found[row] = found.means(near, _credit(found.points[near], line, tolerances[row]))
    best = np.zeros(len(truth.points))
    for column, line in enumerate(found.lines):
        near = truth.near(line, 3 * tolerances.max())
        credit = _credit(truth.points[near], line, tolerances[truth.owners[near]])
        of_true[:, column] = truth.means(near, credit)
        best[near] = np.maximum(best[near], credit)
    return of_found, of_true, float(truth.means(np.arange(len(best)), best).mean())


def _credit(points: Floats, line: Floats, tolerance: Floats) -> Floats:
    """1 for a point within the tolerance of `line`, falling to 0 at three times as far."""
    limit = 3 * np.max(tolerance, initial=0)
    distances = KDTree(line).query(points, p=1, distance_upper_bound=limit)[0]
    return np.clip(1.5 - 0.5 * distances / tolerance, 0, 1)


def _wholes(
    shares: Floats, wholes: list[int], parts: list[int]
) -> tuple[tuple[int, tuple[int, ...]], ...]:
    """The `wholes` that hold several `parts`, with those parts. Takes them out of both lists."""
    groups = []
    for whole in list(wholes):
        held = tuple(part for part in parts if shares[whole, part] > _PART)
        if len(held) > 1:
            groups.append((whole, held))
            wholes.remove(whole)
            parts[:] = [part for part in parts if part not in held]
    return tuple(groups)
