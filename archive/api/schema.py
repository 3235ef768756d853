"""The OpenAPI schema."""

from __future__ import annotations

import sys
from functools import cache
from typing import Any

from django.utils.translation import get_language
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema


class SchemaByModule(AutoSchema):
    """Routes are grouped as their views are, and the module's docstring describes the group."""

    def get_tags(self) -> list[str]:
        return [type(self.view).__module__.rpartition(".")[2]]


class CachingGenerator(SchemaGenerator):
    """The schema takes a second to make, and anyone may ask for it."""

    def get_schema(self, request: Any = None, public: bool = False) -> dict[str, Any]:
        return _schema(get_language())


@cache
def _schema(language: str) -> dict[str, Any]:
    schema = dict(SchemaGenerator().get_schema(public=True))
    operations = [each for path in schema["paths"].values() for each in path.values()]
    names = sorted({each["tags"][0] for each in operations})
    tags = [
        {"name": n, "description": sys.modules[f"archive.api.{n}"].__doc__ or ""} for n in names
    ]
    return schema | {"tags": tags}
