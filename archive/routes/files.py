from django.urls import path

from archive.api import exports, uploads
from archive.views import descriptions
from archive.views import uploads as views

urlpatterns = [
    path("collections/<str:slug>/upload/", views.upload, name="upload"),
    path("collections/<str:slug>/metadata/", descriptions.metadata, name="metadata"),
    path(
        "collections/<str:slug>/metadata.xlsx",
        descriptions.metadata_workbook,
        name="metadata-workbook",
    ),
    path("sample/", views.sample, name="sample"),
    path("uploads/<int:pk>/", views.report, name="upload-report"),
    path("api/collections/<str:slug>/uploads/", uploads.UploadList.as_view(), name="api-uploads"),
    path("api/uploads/<int:pk>/", uploads.UploadDetail.as_view(), name="api-upload"),
    path(
        "api/uploads/<int:pk>/files/<int:file>/",
        uploads.UploadPart.as_view(),
        name="api-upload-part",
    ),
    path("api/uploads/<int:pk>/finish/", uploads.UploadFinish.as_view(), name="api-upload-finish"),
    path("api/uploads/<int:pk>/outcomes/", uploads.OutcomeList.as_view(), name="api-outcomes"),
    path("api/pages/<int:pk>/export/", exports.PageExport.as_view(), name="api-export-page"),
    path(
        "api/documents/<int:pk>/export/",
        exports.DocumentExport.as_view(),
        name="api-export-document",
    ),
    path(
        "api/collections/<str:slug>/export/",
        exports.CollectionExport.as_view(),
        name="api-export-collection",
    ),
]
