from django.urls import path

from archive.api import curation as api
from archive.api import recipes
from archive.views import bin
from archive.views import curation as views
from archive.views.processing import processing

_COLLECTION, _DOCUMENT = "api/collections/<str:slug>", "api/documents/<int:pk>"

urlpatterns = [
    path("collections/<str:slug>/settings/", views.settings, name="collection-settings"),
    path("collections/<str:slug>/bin/", bin.bin_page, name="bin"),
    path("collections/<str:slug>/methods/", processing, name="processing"),
    path("documents/<int:pk>/describe/", views.describe, name="edit-document"),
    path("documents/<int:pk>/bin/", bin.bin_document, name="bin-document"),
    path("documents/<int:pk>/arrange/", views.arrange, name="arrange-pages"),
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
