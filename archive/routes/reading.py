from django.urls import path

from archive.api.blank_patch import BlankPatch
from archive.api.reading import ReadingPlaceView
from archive.api.strokes import PageStrokes
from archive.views import reading as views

urlpatterns = [
    path("pages/<int:pk>/", views.read, name="read"),
    path("documents/<int:pk>/read/", views.read_document, name="read-document"),
    path("api/documents/<int:pk>/place/", ReadingPlaceView.as_view(), name="api-place"),
    path("api/pages/<int:pk>/strokes/", PageStrokes.as_view(), name="api-strokes"),
    path("api/pages/<int:pk>/blank-patch/", BlankPatch.as_view(), name="api-blank-patch"),
]
