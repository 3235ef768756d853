from __future__ import annotations

from typing import Any

from django.dispatch import receiver

from archive.models import Page
from archive.models.edits import Action, Edit
from archive.segmentation.changes import Earlier
from archive.segmentation.signals import page_edited

_MAY_CORRECT_STROKES = (Action.CLASSIFY_STROKE, Action.UNDO, Action.REDO, Action.RESTORE)


@receiver(page_edited)
def _learn_corrected_strokes(page: Page, edit: Edit, **details: Any) -> None:
    from archive.evaluation.strokes import keep_classifier_current

    if edit.action in _MAY_CORRECT_STROKES and Earlier.of(edit).corrections:
        keep_classifier_current(page.document.collection)
