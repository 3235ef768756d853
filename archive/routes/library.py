from django.urls import path

from archive.api import library as api
from archive.views import library as views

urlpatterns = [
    path("", views.library, name="library"),
    path("catalogue/", views.catalogue, name="catalogue"),
    path("new-collection/", views.new_collection, name="new-collection"),
    path("collections/<str:slug>/", views.collection, name="collection"),
    path("documents/<int:pk>/", views.document, name="document"),
    path("api/collections/", api.CollectionList.as_view(), name="api-collections"),
    path("api/collections/<str:slug>/", api.CollectionDetail.as_view(), name="api-collection"),
    path(
        "api/collections/<str:slug>/progress/",
        api.CollectionProgress.as_view(),
        name="api-progress",
    ),
    path("api/collections/<str:slug>/documents/", api.DocumentList.as_view(), name="api-documents"),
    path("api/documents/", api.Catalogue.as_view(), name="api-catalogue"),
    path("api/documents/<int:pk>/", api.DocumentDetail.as_view(), name="api-document"),
    path("api/documents/<int:pk>/pages/", api.PageList.as_view(), name="api-pages"),
    path("api/pages/<int:pk>/", api.PageDetail.as_view(), name="api-page"),
]
