from __future__ import annotations

from django.contrib import admin
from django.http import HttpRequest

from archive.admin.base import LookOnlyAdmin
from archive.models import Collection, Document, Job, Line, Membership, Page, Symbol, Word


class _ThroughTheBin(admin.ModelAdmin):
    """Deleting here would skip the bin, and leave the stored files behind."""

    def has_delete_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False


class MembershipInline(admin.TabularInline):
    model = Membership
    extra = 1
    autocomplete_fields = ("user",)


@admin.register(Collection)
class CollectionAdmin(_ThroughTheBin):
    list_display = ("title", "slug", "is_public")
    search_fields = ("title", "slug")
    readonly_fields = ("recipe",)
    inlines = (MembershipInline,)


@admin.register(Membership)
class MembershipAdmin(admin.ModelAdmin):
    list_display = ("user", "collection", "role")
    list_filter = ("role",)
    autocomplete_fields = ("user", "collection")


@admin.register(Document)
class DocumentAdmin(_ThroughTheBin):
    list_display = ("title", "collection", "author", "date", "shelf_mark")
    search_fields = ("title", "author", "shelf_mark")
    autocomplete_fields = ("collection",)


@admin.register(Page)
class PageAdmin(_ThroughTheBin):
    list_display = ("label", "document", "position", "state", "review")
    list_filter = ("state", "review")
    search_fields = ("label",)
    readonly_fields = ("document", "state", "review")
    autocomplete_fields = ("assignee",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False  # a page comes from an upload


@admin.register(Line, Word, Symbol)
class ShapeAdmin(LookOnlyAdmin):
    list_display = ("id", "order", "text", "origin")
    ordering = ("-id",)


@admin.register(Job)
class JobAdmin(LookOnlyAdmin):
    list_display = ("id", "kind", "collection", "state")
    list_filter = ("state",)
