from django.contrib import admin
from django.urls import path
from django.views.i18n import JavaScriptCatalog, set_language
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from archive.views import health, signing_in

urlpatterns = [
    path("health", health.health, name="health"),
    path("language/", set_language, name="language"),
    path("strings.js", JavaScriptCatalog.as_view(packages=["archive"]), name="strings"),
    path("api/schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path(
        "api/",
        SpectacularSwaggerSplitView.as_view(url_name="api-schema", template_name="api_docs.html"),
        name="api-docs",
    ),
    # The admin's own sign-in form would be a way round the limit on attempts.
    path("admin/login/", signing_in.SignIn.as_view(), name="admin-sign-in"),
    path("admin/", admin.site.urls),
]
