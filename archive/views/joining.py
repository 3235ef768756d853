"""Joining a collection by an invitation link."""

from __future__ import annotations

from django.contrib import messages
from django.contrib.auth import login
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from archive import access
from archive.limits import limit_anonymous
from archive.members import invitations
from archive.views.forms import form_page, posted
from archive.views.signing_in import NewUserForm
from processing.messages import Refusal, gettext_noop

_SPENT = gettext_noop("It was used or withdrawn, or has expired. Ask the curator for a new link.")


@never_cache
@form_page
def join(request: HttpRequest, token: str) -> HttpResponse:
    if (invitation := invitations.invitation_for(token)) is None:
        context = {"title": _("This invitation no longer works"), "detail": _(_SPENT)}
        return render(request, "error.html", context, status=404)
    is_posted, is_new = request.method == "POST", not request.user.is_active
    form = NewUserForm(posted(request)) if is_new else None
    if is_posted:
        limit_anonymous(request, "sign-up")
    if not is_posted or (form and not form.is_valid()):
        return render(request, "members/join.html", {"invitation": invitation, "form": form})

    # Hashing a password is slow, so it is done before the database is locked.
    user = form.save(commit=False) if form else access.signed_in(request.user)
    try:
        with transaction.atomic():
            if is_new:
                user.save()
            if not invitations.accept(invitation, user):
                raise Refusal(_SPENT)
    except IntegrityError as error:  # the button was pressed twice
        raise Refusal(gettext_noop("This account has just been made. Sign in.")) from error
    if is_new:
        login(request, user)
    messages.success(request, _("Welcome. You are a member of this collection now."))
    return redirect(invitation.collection)
