"""Describing a document and arranging its pages."""

from __future__ import annotations

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from archive import access
from archive.members.people import correctors_of, name_of
from archive.models import Document, Role
from archive.views.context import render_in
from archive.views.forms import form_page, posted, saved


class DocumentForm(forms.ModelForm):
    class Meta:
        model = Document
        fields = ("title", "author", "date", "shelf_mark", "description")
        widgets = {"description": forms.Textarea({"rows": 6})}
        help_texts = {"date": gettext_lazy("In any form, such as “1917” or “1880s, undated”.")}


@form_page
def describe(request: HttpRequest, pk: int) -> HttpResponse:
    document = access.get_document(request.user, pk, Role.CURATOR)
    # A form writes into its instance, and the heading must not show a refused title.
    form = DocumentForm(posted(request), instance=Document.objects.get(pk=pk))
    if saved(request, form):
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
