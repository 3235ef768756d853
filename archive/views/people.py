"""Everyone who has an account, for admins."""

from __future__ import annotations

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from archive import access
from archive.accounts.reset_links import reset_path
from archive.accounts.standing import CHANGES, change_standing
from archive.addresses import link_to
from archive.views.context import sheet_of


@require_safe
def people(request: HttpRequest) -> HttpResponse:
    access.require_admin(request.user)
    return _people_page(request)


@never_cache
@require_POST
def change_person(request: HttpRequest, pk: int) -> HttpResponse:
    access.require_admin(request.user)
    person, change = access.find(User.objects.all(), pk=pk), request.POST.get("change", "")
    if change == "password":
        return _people_page(request, forgetful=person, link=link_to(reset_path(person), request))
    if change in CHANGES:
        change_standing(person, change, access.signed_in(request.user))
        messages.success(request, _("Saved."))
    return redirect("people")


def _people_page(request: HttpRequest, **context: Any) -> HttpResponse:
    everyone = User.objects.order_by("username").prefetch_related("memberships__collection")
    return render(
        request, "accounts/people.html", {"sheet": sheet_of(request, everyone), **context}
    )
