"""What the line network sees and what it answers; training and inference share it."""

from __future__ import annotations

import cv2
import numpy as np
from numpy.typing import NDArray

from processing.imaging.light import darkness

PITCH = 24.0  # pixels from line to line at which the network works best
SIZE_STEP = 32  # the sides of its input are multiples of this
FINE_STRIDE = 2  # of its first output: baseline, line start, line end
COARSE_STRIDE = 8  # of its second: four writing directions, no writing, log(pitch / PITCH)
NO_WRITING = 4  # classes 0 to 3 are quarter turns clockwise

_FAINTEST_INK = 0.25  # stretching fainter pages any further would turn show-through into writing


def page_channels(grey: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """Shape (height, width, 2): the planes of `darkness`, with this page's dark ink at 200."""
    ink, paper = darkness(grey)
    # The edges of the sheet are often darker than any ink, so they are left out of its measure.
    inside = cv2.erode((paper > 120).view(np.uint8), np.ones((25, 25), np.uint8))
    counts = np.cumsum(cv2.calcHist([ink], [0], inside, [256], [0, 256]))
    dark = max(float(np.searchsorted(counts, 0.997 * counts[-1])), 255 * _FAINTEST_INK)
    return np.asarray(cv2.merge([cv2.convertScaleAbs(ink, alpha=200 / dark), paper]))


def as_input(channels: NDArray[np.uint8]) -> NDArray[np.float32]:
    return channels.astype(np.float32) * np.float32(1 / 200)
