"""Russian cursive drawn from pen paths, in a new hand for every seed."""

from __future__ import annotations

import tomllib
from functools import cache
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d

BODY = 20  # Height of a small letter in a drawn line, in pixels.
BASELINE = 4 * BODY
ROWS = 7 * BODY
_FINE = 3  # Strokes are drawn this many times larger, so that their width can vary smoothly.

_Node = tuple[float, float, bool, bool]  # x, y, whether the pen lands here, whether it turns
_STEPS = np.linspace(0, 1, 5)[:, None] ** np.arange(4)
_CATMULL_ROM = _STEPS @ [[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]] / 2


@cache
def _forms() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_name("pen_letters.toml").read_text("utf-8"))


def _parse(path: str) -> list[_Node]:
    nodes = []
    for token in path.split():
        x, y = token.strip("/!").split(",")
        nodes.append((float(x), float(y), token[0] == "/", token[-1] == "!"))
    return nodes


class PenHand:
    """One writer's habits: a form for each letter, its own distortion, and ways of joining."""

    def __init__(self, random: np.random.Generator) -> None:
        self._random = random
        self._habits: dict[str, tuple[NDArray, NDArray]] = {}
        self._reach = random.uniform(0.8, 1.9)
        self._width = np.exp(random.uniform(-0.2, 0.55))
        self._gap = random.uniform(0.2, 0.7)
        self._space = random.uniform(0.4, 1.6)
        self._lifts = random.choice([0.03, 0.15, 0.4])
        self._haste = random.random()
        self._tremor = random.uniform(0.01, 0.035) + 0.025 * self._haste
        self._hairline = random.uniform(0.6, 1.7)
        self._shading = random.choice([0.3, 1.5, 3.0]) * random.uniform(0.6, 1.3)

    def write(self, text: str) -> NDArray:
        """A light line of text on black, `ROWS` high."""
        path: list[_Node] = []
        additions: list[_Node] = []
        x, lifted = 0.6, True
        for character in text:
            if character.lower() not in _forms():
                if path and self._random.random() < 0.6 and not path[-1][2]:
                    path.append((x - 0.5 * self._gap, self._random.uniform(0.2, 0.6), False, False))
                x, lifted = x + self._space * self._random.uniform(0.7, 1.4), True
                continue
            lifts = not lifted and self._random.random() < self._lifts
            main, added = self._letter(character, x + lifts * self._random.exponential(0.15))
            if lifted or lifts:
                main[0] = (*main[0][:2], True, main[0][3])
            elif path[-1][1] < 0.15 and main[0][1] > 0.6 and not main[0][2]:
                path.append(((path[-1][0] + main[0][0]) / 2 + 0.05, 0.35, False, False))
            path += main
            additions += added
            x, lifted = main[-1][0] + self._gap * self._random.uniform(0.7, 1.3), False
        scale = np.array([BODY * self._width, -BODY])
        strokes = [self._hurry(stroke) * scale + (0, BASELINE) for stroke in _strokes(path)]
        strokes += [stroke * scale + (0, BASELINE) for stroke in _strokes(additions)]
        return self._ink(strokes, int((x + 0.6) * scale[0]))

    def _hurry(self, stroke: NDArray) -> NDArray:
        """A fast pen cuts corners, and its sideways motion runs behind or ahead of the upright."""
        inertia = 0.3 + 1.9 * self._haste * self._random.uniform(0.6, 1.2)
        steps = np.arange(len(stroke))
        lag = gaussian_filter1d(self._random.normal(0, 3 * self._haste, len(stroke)), 8)
        x = gaussian_filter1d(np.interp(steps + lag, steps, stroke[:, 0]), inertia, mode="nearest")
        return np.column_stack([x, gaussian_filter1d(stroke[:, 1], 0.6 * inertia, mode="nearest")])

    def _ink(self, strokes: list[NDArray], width: int) -> NDArray:
        """A pointed nib spreads on the way down, and leaves a hairline on the way up."""
        pieces = np.concatenate([np.stack([each[:-1], each[1:]], axis=1) for each in strokes])
        moves = pieces[:, 1] - pieces[:, 0]
        downward = (moves[:, 1] / (np.hypot(*moves.T) + 0.3)).clip(0) ** 2
        pressure = np.exp(gaussian_filter1d(self._random.normal(0, 1.6, len(moves)), 8))
        widths = self._hairline + self._shading * gaussian_filter1d(downward, 1) * pressure
        levels = np.rint(_FINE * widths).clip(1, 6 * _FINE).astype(int)
        canvas = np.zeros((_FINE * ROWS, _FINE * width), np.uint8)
        for level in np.unique(levels).tolist():
            drawn = (pieces[levels == level] * _FINE).astype(np.int32)
            cv2.polylines(canvas, list(drawn), False, (255,), max(level - 1, 1))
        return cv2.resize(canvas, (width, ROWS), interpolation=cv2.INTER_AREA)

    def _letter(self, character: str, x: float) -> tuple[list[_Node], list[_Node]]:
        random = self._random
        forms = _forms().get(character) or _forms()[character.lower()]
        if character not in self._habits:
            liking = random.dirichlet([0.3] * len(forms))
            self._habits[character] = liking.cumsum(), random.normal(0, 0.05, (40, 2))
        liking, bias = self._habits[character]
        form = forms[min(int(np.searchsorted(liking, random.random())), len(forms) - 1)]
        main, _, added = form.partition("+")
        nodes = _parse(main) + (_parse("/" + added.strip()) if added else [])
        points = np.array([node[:2] for node in nodes])
        points += bias[: len(nodes)] + random.normal(0, self._tremor, points.shape)
        if character not in _forms():
            points = points * (1.5, 1.0) + np.outer(points[:, 1].clip(0, 1), (0, 1))
        inside = points[:, 1].clip(0, 1)
        points[:, 1] = inside + (points[:, 1] - inside) * self._reach * random.uniform(0.85, 1.15)
        points[:, 0] += points[:, 1] * random.normal(0, 0.07)
        points = points * random.normal(1, 0.07 + 0.07 * self._haste, 2) + (
            x,
            random.normal(0, 0.04),
        )
        placed = [
            (px, py, *node[2:]) for (px, py), node in zip(points.tolist(), nodes, strict=True)
        ]
        return placed[: len(main.split())], placed[len(main.split()) :]


def _strokes(path: list[_Node]) -> list[NDArray[np.float64]]:
    """The points that the pen passes between lifts: smooth curves, joined at the sharp turns."""
    strokes: list[list[list[tuple[float, float]]]] = [[[]]]
    for x, y, lands, turns in path:
        if lands:
            strokes.append([[]])
        strokes[-1][-1].append((x, y))
        if turns:
            strokes[-1].append([(x, y)])
    curves = ([_curve(run) for run in runs if len(run) > 1] for runs in strokes)
    return [np.concatenate(each) for each in curves if each]


def _curve(run: list[tuple[float, float]]) -> NDArray[np.float64]:
    padded = np.array([run[0], *run, run[-1]])
    windows = padded[np.arange(len(run) - 1)[:, None] + np.arange(4)]
    return (_CATMULL_ROM @ windows).reshape(-1, 2)
