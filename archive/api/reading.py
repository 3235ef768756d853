"""Strokes, the blank patch, and the place where a reader stopped."""

from __future__ import annotations

from typing import Any

from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from archive import access
from archive.api.base import FiniteFloat, parse
from archive.limits import limit_anonymous
from archive.models import Page, Role
from archive.reading.blank_patch import is_in_use, set_blank_patch
from archive.reading.places import keep_place, place_in
from archive.segmentation.strokes import corrected_strokes, strokes_of
from processing.strokes.classes import STROKE_CLASSES


def _numbers(count: int, **options: Any) -> serializers.ListField:
    return serializers.ListField(child=FiniteFloat(), min_length=count, max_length=count, **options)


class ReadingPlaceSerializer(serializers.Serializer):
    page = serializers.IntegerField(min_value=1, max_value=2**63 - 1)
    at = _numbers(2, allow_null=True, default=None, help_text="A point on the line: x, y.")


class BlankPatchSerializer(serializers.Serializer):
    box = _numbers(4, allow_null=True, help_text="Left, top, right, bottom.")
    in_use = serializers.BooleanField(
        read_only=True, help_text="Whether the collection's method for words reads the patch."
    )


class TracedStrokeSerializer(serializers.Serializer):
    vertices = serializers.ListField(
        child=_numbers(3), help_text="x, y and the pen's radius, in the direction of writing."
    )
    is_ring = serializers.BooleanField()
    stroke_class = serializers.IntegerField(help_text="An index into `classes`.")
    line = serializers.IntegerField(help_text="The id of its line.")
    word = serializers.IntegerField(help_text="The id of its word.")


class PageStrokesSerializer(serializers.Serializer):
    page = serializers.IntegerField()
    revision = serializers.IntegerField()
    classes = serializers.ListField(child=serializers.CharField())
    strokes = TracedStrokeSerializer(many=True)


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
        page = access.find(document.pages.filter(binned_at=None), pk=place["page"])
        keep_place(user, page, place["at"])
        return Response(status=204)


class PageStrokes(APIView):
    """The pen strokes of a page's words. The first request takes a few seconds."""

    @extend_schema(responses=PageStrokesSerializer)
    def get(self, request: Request, pk: int) -> Response:
        page = access.get_page(request.user, pk)
        layout = strokes_of(page, lambda: limit_anonymous(request, "strokes"))
        corrected = corrected_strokes(page, layout.strokes)
        strokes = [
            {
                "vertices": stroke.vertices,
                "is_ring": stroke.is_ring,
                "stroke_class": corrected.get(index, stroke).stroke_class,
                "line": int(layout.lines[stroke.line].id),
                "word": int(layout.lines[stroke.line].words[stroke.word].id),
            }
            for index, stroke in enumerate(layout.strokes)
        ]
        classes = [gettext(name) for name in STROKE_CLASSES]
        return Response(
            {"page": pk, "revision": page.revision, "classes": classes, "strokes": strokes}
        )


class BlankPatch(APIView):
    """A box of bare paper for the `subband` method. Changing it processes the page again."""

    @extend_schema(responses=BlankPatchSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return _patch_of(access.get_page(request.user, pk))

    @extend_schema(request=BlankPatchSerializer, responses=BlankPatchSerializer)
    def put(self, request: Request, pk: int) -> Response:
        page = access.get_page(request.user, pk, Role.CORRECTOR)
        set_blank_patch(page, parse(BlankPatchSerializer, request.data)["box"], request.user)
        return _patch_of(page)


def _patch_of(page: Page) -> Response:
    return Response({"box": page.blank_patch, "in_use": is_in_use(page)})
