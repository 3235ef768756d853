"""Saving an edit: once however often it is sent, and never over work its author did not see."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from django.contrib.auth.models import User

from archive.editing.history import Picture, picture_of
from archive.editing.request import EditRequest
from archive.editing.targets import no_such_step
from archive.models import Page
from archive.models.edits import Edit
from archive.segmentation.changes import Earlier
from archive.segmentation.draft import Draft
from archive.segmentation.signals import page_edited
from archive.segmentation.writing import locked, write
from processing.messages import Refusal


@dataclass
class Conflict(Exception):
    """What the edit touches as it is now, and as the edit would leave it; and who changed it."""

    revision: int
    theirs: Picture
    mine: Picture
    rivals: Sequence[Edit]


def save_edit(page: Page, user: User, request: EditRequest) -> Edit:
    """Raises Conflict or Refusal, and then the page stays as it was."""
    from archive.editing.actions import well_formed

    request = well_formed(request)
    # Following the ink is slow, so it is tried without the lock. Failures are judged under it.
    draft, made = Draft(page), None
    with suppress(Refusal, Conflict, KeyError):
        made = _attempt(draft, user, request)
    with locked(page):
        if done := page.edits.defer("before").filter(key=request.key).first():
            return done
        if made is None or not draft.is_current():
            made = _attempt(draft := Draft(page), user, request)
        entry = Edit(action=request.action, user=user, key=request.key, session=request.session)
        edit = write(draft, entry, made)
        page_edited.send(Page, page=page, user=user, edit=edit)
    return edit


def _attempt(draft: Draft, user: User, request: EditRequest) -> list[int]:
    from archive.editing.actions import apply

    if request.base > draft.revision:
        raise no_such_step(request.base)
    made = apply(draft, request)
    rivals = _rivals(draft, user, request.base, request)
    if rivals or (draft.contested and not request.insist):
        lines = draft.touched
        raise Conflict(
            draft.revision,
            picture_of(
                draft.stored, lines, draft.stored_order, draft.stored_corrections, draft.corrections
            ),
            picture_of(
                draft.heads, lines, draft.order, draft.corrections, draft.stored_corrections
            ),
            rivals or _rivals(draft, user, request.revision or request.base, request),
        )
    return made


def _rivals(draft: Draft, user: User, since: int, request: EditRequest) -> list[Edit]:
    """Changes after a revision, made elsewhere, to anything that the draft changes."""
    if since >= draft.revision:
        return []
    unseen = draft.page.edits.filter(revision__gt=since).defer("before").select_related("user")
    if request.session:
        unseen = unseen.exclude(session=request.session, user=user)
    replaced = draft.stored_corrections.keys() - draft.corrections.keys()
    return [
        edit
        for edit in unseen
        if draft.touched.intersection(edit.lines)
        or (replaced and replaced & Earlier.of(edit).corrections.keys())
    ]
