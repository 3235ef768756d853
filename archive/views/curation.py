"""A collection's settings and bin; describing a document and arranging its pages."""

from __future__ import annotations

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from archive import access
from archive.curation import bin
from archive.members.people import correctors_of, name_of
from archive.models import Collection, Document, Role
from archive.views.context import render_in
from archive.views.forms import form_page, posted
from archive.views.library import CollectionForm


class SettingsForm(CollectionForm):
    class Meta(CollectionForm.Meta):
        help_texts = {
            "is_public": gettext_lazy(
                "Anyone can then read, search and download its pages and see shared notes, "
                "without signing in. Only members can correct it."
            )
        }


class DocumentForm(forms.ModelForm):
    class Meta:
        model = Document
        fields = ("title", "author", "date", "shelf_mark", "description")
        widgets = {"description": forms.Textarea({"rows": 6})}
        help_texts = {"date": gettext_lazy("In any form, such as “1917” or “1880s, undated”.")}


@form_page
def settings(request: HttpRequest, slug: str) -> HttpResponse:
    collection = access.get_collection(request.user, slug, Role.CURATOR)
    # A form writes into its instance, and the heading must not show a refused title.
    form = _form(request, SettingsForm, Collection.objects.get(pk=collection.pk))
    if _saved(request, form):
        return redirect("collection-settings", slug)
    binned = sum(rows.count() for rows in bin.contents(collection).values())
    return render_in(request, collection, "curation/settings.html", form=form, binned=binned)


@form_page
def describe(request: HttpRequest, pk: int) -> HttpResponse:
    document = access.get_document(request.user, pk, Role.CURATOR)
    form = _form(request, DocumentForm, Document.objects.get(pk=pk))
    if _saved(request, form):
        return redirect(document)
    template = "curation/describe.html"
    return render_in(request, document.collection, template, form=form, document=document)


@require_safe
def arrange(request: HttpRequest, pk: int) -> HttpResponse:
    document = access.get_document(request.user, pk, Role.CURATOR)
    collection = document.collection
    others = collection.documents.shelved().exclude(pk=pk)
    setting = {
        "document": pk,
        "collection": collection.slug,
        "documents": [{"id": pk, "name": title} for pk, title in others.values_list("pk", "title")],
        "people": [{"id": user.pk, "name": name_of(user)} for user in correctors_of(collection)],
    }
    template = "curation/arrange.html"
    return render_in(request, collection, template, document=document, setting=setting)


def _form(request: HttpRequest, form: type[forms.ModelForm], row: Any) -> forms.ModelForm:
    return form(posted(request), instance=row)


def _saved(request: HttpRequest, form: forms.ModelForm) -> bool:
    if not form.is_valid():
        return False
    form.instance.save(update_fields=form.changed_data)
    messages.success(request, _("Saved."))
    return True
