"""The most that one file may ask of the machine. Each is checked before the work is done."""

from __future__ import annotations

import shutil
from pathlib import Path

from processing.full_disk import disk_full
from processing.messages import Refusal, gettext_noop

MAX_PIXELS = 500_000_000
MAX_SIDE = 65_500
MIN_SIDE = 8
MAX_PAGES = 10_000
MAX_FILE_BYTES = 50 * 2**30
MAX_TEXT_BYTES = 50 * 2**20
MAX_XML_TAGS = 1_000_000
MAX_LINES = 10_000
MAX_ZIP_FILES = 100_000
MAX_ZIP_BYTES = 100 * 2**30
MAX_ZIP_DEPTH = 3
# A blank uncompressed scan packs a thousandfold, so the ratio counts only past this size.
ZIP_RATIO_FROM_BYTES = 2 * 2**30
MAX_ZIP_RATIO = 100


def check_pixels(width: int, height: int) -> None:
    size: dict[str, object] = {"width": width, "height": height}
    if width * height > MAX_PIXELS or max(width, height) > MAX_SIDE:
        raise Refusal(
            gettext_noop(
                "The image is too large: %(width)s × %(height)s pixels. "
                "The limit is %(megapixels)s megapixels, and %(side)s pixels on a side."
            ),
            {**size, "megapixels": MAX_PIXELS // 10**6, "side": MAX_SIDE},
        )
    if min(width, height) < MIN_SIDE:
        raise Refusal(
            gettext_noop("The image is too small to be a page: %(width)s × %(height)s pixels."),
            size,
        )


def check_pages(count: int) -> None:
    if count > MAX_PAGES:
        raise Refusal(
            gettext_noop("The file has more than %(limit)s pages. Split it into parts."),
            {"limit": MAX_PAGES},
        )


def check_bytes(size: int, limit: int = MAX_FILE_BYTES) -> None:
    if size == 0:
        raise Refusal(gettext_noop("The file is empty."))
    if size > limit:
        raise Refusal(
            gettext_noop("The file is too large. The limit is %(limit)s MB."),
            {"limit": limit // 2**20},
        )


def check_shapes(count: int, limit: int) -> None:
    if count > limit:
        raise Refusal(
            gettext_noop(
                "The layout is too large. "
                "The limits are %(lines)s lines on a page and %(tags)s XML tags."
            ),
            {"lines": MAX_LINES, "tags": MAX_XML_TAGS},
        )


def check_free_space(folder: Path, size: int) -> None:
    if size > shutil.disk_usage(folder).free:
        raise disk_full()
