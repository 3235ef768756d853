from django.contrib import admin
from django.urls import path
from django.views.i18n import set_language

from archive.api.schema_view import SchemaView
from archive.views import api_reference, health, signing_in, strings

urlpatterns = [
    path("health", health.health, name="health"),
    path("language/", set_language, name="language"),
    path("strings/<str:language>.js", strings.strings, name="strings"),
    path("api/schema/", SchemaView.as_view(), name="api-schema"),
    path("api/", api_reference.reference, name="api-docs"),
    # The admin's own sign-in form would be a way round the limit on attempts.
    path("admin/login/", signing_in.SignIn.as_view(), name="admin-sign-in"),
    path("admin/", admin.site.urls),
]
