"""Django's admin pages. Importing a module registers its models."""

from django.contrib import admin

from archive.admin import edits, evaluation, library, people, team

__all__ = ["edits", "evaluation", "library", "people", "team"]

admin.site.site_header = admin.site.site_title = "Stroka"
