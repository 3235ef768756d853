"""What the API's views share."""

from __future__ import annotations

import math
from typing import Any

from django.http import HttpResponse
from rest_framework import serializers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.views import APIView


class FiniteFloat(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if not math.isfinite(number := super().to_internal_value(data)):
            self.fail("invalid")
        return number


def numbers_field(count: int, **options: Any) -> serializers.ListField:
    return serializers.ListField(child=FiniteFloat(), min_length=count, max_length=count, **options)


def parse(serializer: type[serializers.Serializer], data: Any, **options: Any) -> dict[str, Any]:
    """The checked values of a body or query; anything else is answered with 400."""
    reader = serializer(data=data, **options)
    reader.is_valid(raise_exception=True)
    return dict(reader.validated_data)


class _WhateverIsAccepted(DefaultContentNegotiation):
    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class FileView(APIView):
    """Answers with a file, so the Accept header need not name JSON."""

    content_negotiation_class = _WhateverIsAccepted


def jpeg_response(content: bytes, seconds: int) -> HttpResponse:
    # Private, so that a shared cache never hands a member's picture to a stranger.
    headers = {"Cache-Control": f"private, max-age={seconds}"}
    return HttpResponse(content, content_type="image/jpeg", headers=headers)
