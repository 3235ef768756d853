from django.urls import path

from archive.api import curation as api
from archive.api import recipes
from archive.views import bin, collection_settings, documents
from archive.views.processing import processing

_PAGE = "collections/<str:slug>"
_COLLECTION, _DOCUMENT = "api/collections/<str:slug>", "api/documents/<int:pk>"

urlpatterns = [
    path(f"{_PAGE}/settings/", collection_settings.settings, name="collection-settings"),
    path(f"{_PAGE}/publish/", collection_settings.publish, name="publish"),
    path(f"{_PAGE}/delete/", collection_settings.delete, name="delete-collection"),
    path(f"{_PAGE}/bin/all/", bin.bin_all, name="bin-all"),
    path(f"{_PAGE}/bin/", bin.bin_page, name="bin"),
    path(f"{_PAGE}/methods/", processing, name="processing"),
    path("documents/<int:pk>/describe/", documents.describe, name="edit-document"),
    path("documents/<int:pk>/bin/", bin.bin_document, name="bin-document"),
    path("documents/<int:pk>/arrange/", documents.arrange, name="arrange-pages"),
    path(f"{_COLLECTION}/settings/", api.CollectionSettings.as_view(), name="api-settings"),
    path(f"{_DOCUMENT}/description/", api.DocumentDescription.as_view(), name="api-description"),
    path(f"{_DOCUMENT}/arrangement/", api.Arrangement.as_view(), name="api-arrangement"),
    path(f"{_COLLECTION}/split/", api.Split.as_view(), name="api-split"),
    path(f"{_COLLECTION}/rotate/", api.Rotate.as_view(), name="api-rotate"),
    path(f"{_COLLECTION}/relabel/", api.Relabel.as_view(), name="api-relabel"),
    path(f"{_COLLECTION}/bin/", api.Bin.as_view(), name="api-bin"),
    path(f"{_COLLECTION}/bin/restore/", api.Restore.as_view(), name="api-restore-from-bin"),
    path(f"{_COLLECTION}/bin/purge/", api.Purge.as_view(), name="api-purge"),
    path("api/methods/", recipes.Methods.as_view(), name="api-methods"),
    path(f"{_COLLECTION}/recipe/", recipes.CollectionRecipe.as_view(), name="api-recipe"),
    path(f"{_COLLECTION}/process/", recipes.Process.as_view(), name="api-process"),
    path("api/pages/<int:pk>/preview/", recipes.Preview.as_view(), name="api-preview"),
]
