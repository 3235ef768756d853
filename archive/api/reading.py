"""The place where a reader stopped."""

from __future__ import annotations

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from archive import access
from archive.api.base import numbers_field, parse
from archive.api.choosing import IdField
from archive.reading.places import keep_place, place_in


class ReadingPlaceSerializer(serializers.Serializer):
    page = IdField()
    at = numbers_field(2, allow_null=True, default=None, help_text="A point on the line: x, y.")


class ReadingPlaceView(APIView):
    """Where the caller stopped in a document."""

    @extend_schema(responses={200: ReadingPlaceSerializer, 204: None})
    def get(self, request: Request, pk: int) -> Response:
        document = access.get_document(request.user, pk)
        if (place := place_in(access.signed_in(request.user), document)) is None:
            return Response(status=204)
        return Response({"page": place[0].pk, "at": place[1]})

    @extend_schema(request=ReadingPlaceSerializer, responses={204: None})
    def put(self, request: Request, pk: int) -> Response:
        document = access.get_document(request.user, pk)
        user = access.signed_in(request.user)
        place = parse(ReadingPlaceSerializer, request.data)
        page = access.find(document.pages.shelved(), pk=place["page"])
        keep_place(user, page, place["at"])
        return Response(status=204)
