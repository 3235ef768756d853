"""Telling a full disk from other faults, and saying so."""

from __future__ import annotations

import errno

from processing.messages import Refusal, gettext_noop

# SQLite, PostgreSQL and libvips give no error number, only these words.
_WORDS = ("disk is full", "No space left on device")


def is_disk_full(error: BaseException) -> bool:
    by_number = getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
    return by_number or any(each in str(error) for each in _WORDS)


def disk_full() -> Refusal:
    return Refusal(gettext_noop("The disk is full. Free some space and try again."))
