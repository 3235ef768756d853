"""Whatever a programmer holds of a page, as the grey array that the methods read."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

from processing.imaging.arrays import Grey
from processing.messages import Refusal, gettext_noop
from processing.sources import read_page

PageImage = str | PathLike[str] | Image.Image | NDArray[Any]

_OVERSHOOT = 2  # filters push values meant for 0 to 1 a little past 1


def as_grey(image: PageImage) -> Grey:
    """Upright uint8 of shape (height, width), from a file, a Pillow image or an array.

    An array is grey or RGB, with or without alpha, channels last, of any depth.
    """
    if isinstance(image, str | PathLike):
        return read_page(Path(image))
    pixels = _upright_pixels(image) if isinstance(image, Image.Image) else np.asarray(image)
    has_channels = pixels.ndim == 3 and pixels.shape[2] <= 4
    if not (pixels.size and pixels.dtype.kind in "buif" and (pixels.ndim == 2 or has_channels)):
        raise Refusal(
            gettext_noop(
                "Give a path, a Pillow image, or an array of shape (height, width) or "
                "(height, width, channels), not %(given)s."
            ),
            {"given": type(image).__name__ + (f" {pixels.shape}" if pixels.ndim else "")},
        )
    if pixels.dtype not in (np.uint8, np.uint16):
        pixels = _as_bytes(pixels)
    if pixels.ndim == 2 and pixels.dtype == np.uint8:
        return np.ascontiguousarray(pixels)
    # libvips takes a while to load, and a grey array does not need it.
    from processing.sources.decoders import from_array
    from processing.sources.tones import plain_tones, to_grey

    return to_grey(plain_tones(lambda: from_array(pixels))).numpy().reshape(pixels.shape[:2])


def _upright_pixels(image: Image.Image) -> NDArray[Any]:
    image = ImageOps.exif_transpose(image)
    # Converting a deep grey image would turn it white.
    is_plain = image.mode in ("L", "RGB", "F") or image.mode.startswith("I")
    return np.asarray(image if is_plain else image.convert("RGBA"))


def _as_bytes(pixels: NDArray[Any]) -> NDArray[np.uint8]:
    """White is 1, 255 or the greatest value, as the values suggest; a missing value is paper."""
    values = pixels.astype(np.float32)
    known = np.isfinite(values)
    black = values.min(initial=0, where=known)
    brightest = values.max(initial=1, where=known)
    white = 255 if _OVERSHOOT < brightest <= 255 and black == 0 else brightest
    values[~known] = white
    return np.asarray((values - black) * (255 / (white - black)) + 0.5, np.uint8)
