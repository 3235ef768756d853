"""A collection's members and invitations, for its curators."""

from __future__ import annotations

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from archive import access
from archive.addresses import link_to
from archive.members import invitations, roles
from archive.models import Collection, Role
from archive.refusals import explain
from archive.views.context import render_in, sheet_of
from archive.views.forms import form_page, posted
from processing.messages import Refusal, gettext_noop


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(
        label=gettext_lazy("role"), choices=Role.choices, coerce=int, initial=Role.CORRECTOR
    )


class MemberForm(RoleForm):
    field_order = ["username"]
    username = forms.CharField(label=gettext_lazy("The name they sign in with"), max_length=150)


class InvitationForm(RoleForm):
    days = forms.IntegerField(
        label=gettext_lazy("Days for which the link works"),
        min_value=1,
        max_value=invitations.MOST_DAYS,
        initial=invitations.USUAL_DAYS,
    )
    reusable = forms.BooleanField(label=gettext_lazy("several people may use it"), required=False)

    def __init__(self, data: Any = None) -> None:
        super().__init__(data, auto_id="invitation_%s")


@never_cache
@form_page
def members(request: HttpRequest, slug: str) -> HttpResponse:
    collection = access.get_collection(request.user, slug, Role.CURATOR)
    form = MemberForm(posted(request))
    if form.is_valid():
        try:
            roles.add_member(collection, **form.cleaned_data)
        except Refusal as refusal:
            form.add_error("username", explain(refusal))
        else:
            messages.success(request, _("Saved."))
            return redirect("members", slug)
    return _members_page(request, collection, member_form=form)


@require_POST
def change_member(request: HttpRequest, slug: str, user: int) -> HttpResponse:
    collection = access.get_collection(request.user, slug, Role.CURATOR)
    member, form = access.find(collection.memberships.all(), user__pk=user), RoleForm(request.POST)
    try:
        if "remove" in request.POST:
            roles.remove_member(member, request.user)
        elif form.is_valid():
            roles.change_role(member, form.cleaned_data["role"], request.user)
        else:
            raise Refusal(gettext_noop("Choose a role."))
        messages.success(request, _("Saved."))
    except Refusal as refusal:
        messages.error(request, explain(refusal))
    still_curates = access.role_in(request.user, collection) == Role.CURATOR
    return redirect("members", slug) if still_curates else redirect("library")


@never_cache
@require_POST
def invite(request: HttpRequest, slug: str) -> HttpResponse:
    collection = access.get_collection(request.user, slug, Role.CURATOR)
    form = InvitationForm(request.POST)
    if not form.is_valid():
        return _members_page(request, collection, invitation_form=form)
    invitations.invite(collection, access.signed_in(request.user), **form.cleaned_data)
    messages.success(request, _("The link is ready. Copy it and send it to whom you invite."))
    return redirect("members", slug)


@require_POST
def revoke(request: HttpRequest, slug: str, pk: int) -> HttpResponse:
    collection = access.get_collection(request.user, slug, Role.CURATOR)
    access.find(collection.invitations.all(), pk=pk).delete()
    messages.success(request, _("The link no longer works."))
    return redirect("members", slug)


def _members_page(request: HttpRequest, collection: Collection, **sent_forms: Any) -> HttpResponse:
    offered = invitations.open_invitations().filter(collection=collection)
    usual: dict[str, Any] = {"member_form": MemberForm(), "invitation_form": InvitationForm()}
    return render_in(
        request,
        collection,
        "members/members.html",
        tab="members",
        sheet=sheet_of(request, roles.members_of(collection)),
        roles=Role.choices,
        invitations=[(each, link_to(each.get_absolute_url(), request)) for each in offered],
        **usual | sent_forms,
    )
