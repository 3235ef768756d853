from __future__ import annotations

from django.contrib import admin, auth
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from archive import access
from archive.accounts.reset_links import reset_path
from archive.addresses import link_to
from archive.models import ApiToken

admin.site.unregister(User)
# Roles in collections take the place of groups.
admin.site.unregister(auth.models.Group)
admin.site.has_permission = lambda request: access.is_admin(request.user)  # type: ignore[method-assign]


@admin.register(User)
class PersonAdmin(UserAdmin):
    actions = ("make_reset_links",)
    list_display = ("username", "first_name", "last_name", "email", "is_superuser")
    list_filter = ("is_superuser", "is_active")
    fieldsets = (
        (None, {"fields": ("username", "password", "first_name", "last_name", "email")}),
        (None, {"fields": ("is_active", "is_superuser")}),
    )

    @admin.action(description=_("Make a link for setting a new password"))
    def make_reset_links(self, request: HttpRequest, people: QuerySet[User]) -> None:
        for user in people:
            self.message_user(request, f"{user}: {link_to(reset_path(user), request)}")


@admin.register(ApiToken)
class ApiTokenAdmin(admin.ModelAdmin):
    list_display = ("name", "user")
    readonly_fields = ("user",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False  # only its owner may see a token
