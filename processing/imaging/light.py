"""Tell a negative from a positive, and even out the light."""

from __future__ import annotations

import cv2
import numpy as np
from numpy.typing import NDArray

from processing.imaging.arrays import Grey, resize, shrink, window, zoomed

_PAPER_PITCH = 20  # pixels to a pitch at which the paper's brightness is estimated
_WIDEST_STROKE = 0.45  # pitches
_DARKEST_PAPER = 24  # dividing by less would turn the noise of a black surround into ink


def is_negative(grey: Grey) -> bool:
    """Whether the fine detail of a page is light on a dark ground."""
    height, width = grey.shape
    centre = grey[height // 8 : height - height // 8, width // 8 : width - width // 8]
    step = 1 + int((centre.size / 200_000) ** 0.5)
    centre = np.ascontiguousarray(centre[::step, ::step])
    if np.median(centre[::2, ::2]) > 160:
        return False
    ground = cv2.medianBlur(centre, 25)
    lighter, darker = cv2.subtract(centre, ground), cv2.subtract(ground, centre)
    return cv2.norm(lighter) > 1.15 * cv2.norm(darker)


def paper_brightness(grey: Grey, pitch: float) -> Grey:
    """A small image of the sheet without its writing. Edges of the sheet stay sharp."""
    scale = min(1.0, _PAPER_PITCH / pitch)
    side = max(5.0, _WIDEST_STROKE * pitch * scale)
    closed = cv2.morphologyEx(shrink(grey, scale), cv2.MORPH_CLOSE, window(side, side))
    return cv2.medianBlur(closed, 5)


def darkness(grey: NDArray[np.uint8]) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """How much darker than its paper each pixel is, out of 255; and the paper, 200 where bright."""
    closed = cv2.morphologyEx(zoomed(grey, 0.25), cv2.MORPH_CLOSE, np.ones((7, 7), np.uint8))
    bright = max(float(np.percentile(closed, 90)), 1.0)
    paper = cv2.resize(closed, grey.shape[::-1], interpolation=cv2.INTER_LINEAR)
    ink = cv2.divide(cv2.subtract(paper, grey), np.maximum(paper, int(0.4 * bright)), scale=255)
    return np.asarray(ink), np.asarray(cv2.convertScaleAbs(paper, alpha=200 / bright))


def even_light(grey: Grey, paper: Grey) -> Grey:
    """`grey` divided by its paper's brightness, so that the paper is near 255 everywhere."""
    lit = resize(np.maximum(paper, _DARKEST_PAPER), grey.shape)
    # A closing rides on the bright side of the grain, which would leave the paper grey.
    typical = np.percentile(grey[::16, ::16] / lit[::16, ::16], 60)
    gain = 255 / float(np.clip(typical, 0.8, 1))
    if paper.min() < _DARKEST_PAPER:
        lift = cv2.subtract(np.full_like(paper, _DARKEST_PAPER), paper)
        grey = cv2.add(grey, resize(lift, grey.shape))
    return cv2.divide(grey, lit, scale=gain)
