"""Renaming, publishing and deleting a collection."""

from __future__ import annotations

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from archive import access
from archive.addresses import link_to
from archive.curation import bin
from archive.library.deleting import delete_collection
from archive.models import Collection, Role
from archive.views.context import render_in
from archive.views.forms import form_page, posted, saved
from archive.views.library import CollectionForm


@form_page
def settings(request: HttpRequest, slug: str) -> HttpResponse:
    collection = access.get_collection(request.user, slug, Role.CURATOR)
    # A form writes into its instance, and the heading must not show a refused title.
    form = CollectionForm(posted(request), instance=Collection.objects.get(pk=collection.pk))
    if saved(request, form):
        return redirect("collection-settings", slug)
    return render_in(
        request,
        collection,
        "curation/settings.html",
        form=form,
        link=link_to(collection.get_absolute_url(), request),
        binned=sum(rows.count() for rows in bin.contents(collection).values()),
        shelved=collection.documents.shelved().exists(),
        is_admin=access.is_admin(request.user),
    )


@require_POST
def publish(request: HttpRequest, slug: str) -> HttpResponse:
    collection = access.get_collection(request.user, slug, Role.CURATOR)
    collection.is_public = request.POST.get("to") == "everyone"
    collection.save(update_fields=["is_public"])
    done = (
        _("Anyone can read it now.") if collection.is_public else _("Only members can read it now.")
    )
    messages.success(request, done)
    return redirect("collection-settings", slug)


@require_POST
def delete(request: HttpRequest, slug: str) -> HttpResponse:
    collection = access.get_collection(request.user, slug, Role.CURATOR)
    access.require_admin(request.user)
    delete_collection(collection)
    messages.success(request, _("The collection “%(title)s” is deleted.") % {"title": collection})
    return redirect("library")
