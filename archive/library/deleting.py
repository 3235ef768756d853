"""Deleting a collection whose documents have all gone through the bin."""

from __future__ import annotations

from django.db import transaction

from archive import storage
from archive.evaluation.sets import delete_set
from archive.evaluation.weights import release_weights, weights_in_use
from archive.ingest.transfers import drop_parts
from archive.models import Collection, Upload
from processing.messages import Refusal, gettext_noop


def delete_collection(collection: Collection) -> None:
    """With its members, evaluation sets and own weights."""
    _check_empty(collection)
    weights, index = weights_in_use(), f"{storage.DERIVED}/search/{collection.pk}"
    for evaluation_set in collection.evaluation_sets.all():
        delete_set(evaluation_set)
    for upload in collection.uploads.all():
        drop_parts(upload)
    with transaction.atomic():
        # An upload takes this lock before it adds a page.
        for locked in Collection.objects.select_for_update().filter(pk=collection.pk):
            _check_empty(locked)
            locked.delete()
    release_weights(weights)
    for name in list(storage.walk(index)):
        storage.delete(name)


def _check_empty(collection: Collection) -> None:
    being_added = collection.uploads.filter(stage=Upload.Stage.ADDING).exclude(job=None)
    if collection.documents.exists() or being_added.exists():
        raise Refusal(
            gettext_noop("The collection still has documents. Put them in the bin and empty it.")
        )
