"""Array types, and the small operations that every stage of preparation needs."""

from __future__ import annotations

import math
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

# OpenCV's stubs promise no element type, so these name the meaning and leave the type open.
Grey = NDArray[Any]  # uint8, shape (height, width)
Mask = NDArray[Any]  # bool, or uint8 of 0 and 1
Floats = NDArray[Any]


def shrink(image: Grey, scale: float) -> Grey:
    """The image at `scale` (at most 1), and never less than one pixel either way."""
    height, width = (max(1, round(side * scale)) for side in image.shape)
    # OpenCV halves an image many times faster than it averages by any other factor.
    while image.shape[0] >= 2 * height and image.shape[1] >= 2 * width:
        rows, columns = image.shape[0] // 2, image.shape[1] // 2
        even = image[: 2 * rows, : 2 * columns]
        image = cv2.resize(even, (columns, rows), interpolation=cv2.INTER_AREA)
    return resize(image, (height, width))


def resize(image: Grey, shape: tuple[int, ...]) -> Grey:
    return image if image.shape == shape else cv2.resize(image, (shape[1], shape[0]))


def zoomed(grey: NDArray[np.uint8], factor: float) -> NDArray[np.uint8]:
    """`grey` scaled by `factor` without aliasing, to at least one pixel each way."""
    height, width = grey.shape
    size = max(1, round(width * factor)), max(1, round(height * factor))
    grey = shrink(grey, 0.5 ** max(0, math.floor(-math.log2(factor))))
    how = cv2.INTER_AREA if size[0] < 0.75 * grey.shape[1] else cv2.INTER_LINEAR
    return np.asarray(cv2.resize(grey, size, interpolation=how))


def odd(length: float, least: int = 1) -> int:
    """The nearest odd number of pixels, for a window that has a centre."""
    return max(least, 2 * int(length / 2) + 1)


def window(width: float, height: float) -> Mask:
    return np.ones((odd(height), odd(width)), np.uint8)


def levelling(
    shape: tuple[int, ...], slope: float, scale: float = 1.0
) -> tuple[Floats, tuple[int, int]]:
    """The 2×3 matrix that lays lines of `slope` level, and the (width, height) of its result."""
    cos, sin = scale * math.cos(slope), scale * math.sin(slope)
    turn = np.array([[cos, sin], [-sin, cos]])
    corners = np.array([[0, 0], [shape[1], 0], [0, shape[0]], [shape[1], shape[0]]]) @ turn.T
    width, height = np.maximum(1, np.ptp(corners, axis=0).round()).astype(int).tolist()
    return np.c_[turn, -corners.min(axis=0)], (width, height)
