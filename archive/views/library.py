"""The library and its catalogue, a collection and a document."""

from __future__ import annotations

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from archive import access
from archive.accounts.first_admin import admin_is_missing
from archive.library.catalogue import LONGEST_QUERY, in_order, matching
from archive.library.creating import create_collection
from archive.library.summaries import progress_of, summarise_collections, summarise_documents
from archive.limits import limit_anonymous
from archive.models import Collection
from archive.views.context import render_in, sheet_of
from archive.views.forms import form_page, posted


class CollectionForm(forms.ModelForm):
    class Meta:
        model = Collection
        fields = ("title", "description")
        widgets = {"description": forms.Textarea({"rows": 4})}


@require_safe
def library(request: HttpRequest) -> HttpResponse:
    context = {
        "sheet": sheet_of(request, summarise_collections(access.collections(request.user))),
        "is_admin": access.is_admin(request.user),
        "admin_is_missing": admin_is_missing(),
    }
    return render(request, "library/library.html", context)


@require_safe
def catalogue(request: HttpRequest) -> HttpResponse:
    limit_anonymous(request, "catalogue", 2)
    query = request.GET.get("q", "").strip()[:LONGEST_QUERY]
    documents = access.documents(request.user).select_related("collection")
    sheet = sheet_of(request, matching(documents.order_by("collection__title", "pk"), query))
    shown = in_order(summarise_documents(documents), list(sheet))
    context = {"query": query, "longest": LONGEST_QUERY, "sheet": sheet, "documents": shown}
    return render(request, "library/catalogue.html", context)


@form_page
def new_collection(request: HttpRequest) -> HttpResponse:
    access.require_admin(request.user)
    form = CollectionForm(posted(request))
    if form.is_valid():
        return redirect(create_collection(**form.cleaned_data))
    context = {
        "form": form,
        "title": _("New collection"),
        "lead": _(
            "A collection holds documents that belong together, such as a family’s papers. "
            "Only its members see it until you publish it."
        ),
        "action": _("Create the collection"),
    }
    return render(request, "form.html", context)


@require_safe
def collection(request: HttpRequest, slug: str) -> HttpResponse:
    found = access.get_collection(request.user, slug)
    sheet = sheet_of(request, summarise_documents(found.documents.shelved()))
    progress = progress_of(found)
    return render_in(request, found, "library/collection.html", sheet=sheet, progress=progress)


@require_safe
def document(request: HttpRequest, pk: int) -> HttpResponse:
    found = access.get_document(request.user, pk)
    pages = found.pages.shelved()
    return render_in(
        request,
        found.collection,
        "library/document.html",
        document=found,
        sheet=sheet_of(request, pages),
        progress=progress_of(found),
    )
