"""The polynomial fits of Gippiev and Rogov (2015), with and without trimming."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.polynomial import polyvander

from processing.messages import gettext_noop
from processing.method import setting
from processing.symbols.frame import Floats

_POINTS_PER_COEFFICIENT = 2


def degree_setting(default: int) -> int:
    label = gettext_noop("Degree of the fitted curve (m)")
    return setting(default, label, low=0, high=8, candidates=(0, 1, 2, 3, 4))


@dataclass(frozen=True)
class Trimming:
    error: float = setting(
        20.0,
        gettext_noop("Greatest fall in error on dropping a symbol, per cent (error)"),
        low=0,
        high=100,
        candidates=(10.0, 20.0, 50.0, 100.0),
    )
    exclusion: float = setting(
        30.0,
        gettext_noop("Greatest share of symbols dropped from the fit, per cent (exclusion)"),
        low=0,
        high=100,
        candidates=(15.0, 30.0, 45.0, 60.0),
    )
    signed: bool = setting(
        False,
        gettext_noop("Drop only symbols below the curve, as the article prints it"),
        candidates=(False, True),
    )


def fit_curve(x: Floats, y: Floats, degree: int, trimming: Trimming | None = None) -> Polynomial:
    """The least-squares polynomial; with `trimming`, after steps 2 to 7 of the paper."""
    span = (x.min() - 1, x.max() + 1)
    curve, kept = _least_squares(x, y, degree, span), np.arange(len(x))
    while trimming and len(kept) > 1:
        if 100 * (len(x) - len(kept) + 1) > trimming.exclusion * len(x):
            break
        residuals = y[kept] - curve(x[kept])
        worst = np.argmax(residuals if trimming.signed else np.abs(residuals))
        kept = np.delete(kept, worst)
        refitted = _least_squares(x[kept], y[kept], degree, span)
        before, after = (np.abs(y[kept] - each(x[kept])).sum() for each in (curve, refitted))
        if before - after > before * trimming.error / 100:
            break
        curve = refitted
    return curve


def logistic(values: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(values / 2)


def _least_squares(x: Floats, y: Floats, degree: int, span: tuple[float, float]) -> Polynomial:
    # On a short line a curve of full degree would pass through every symbol, raised or not.
    degree = max(0, min(degree, len(np.unique(x)) // _POINTS_PER_COEFFICIENT - 1))
    powers = polyvander(np.interp(x, span, (-1, 1)), degree)
    return Polynomial(np.linalg.lstsq(powers, y, rcond=None)[0], domain=span)
