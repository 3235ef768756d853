import cv2
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from processing.imaging.scan import Scan
from processing.layout import Baseline, as_points
from processing.lines.outline import outline_lines
from tests.support.written_pages import turned, written_page

ROWS = range(60, 300, 40)


def combs():
    """Six lines of upright strokes, 40 pixels apart."""
    image = np.full((340, 400), 240, np.uint8)
    for y in ROWS:
        for x in range(40, 360, 8):
            image[y - 12 : y, x : x + 2] = 20
    return image


def outlines(image, baselines=None):
    baselines = [((40, y), (354, y)) for y in ROWS] if baselines is None else baselines
    lines = outline_lines(Scan(image), [Baseline(as_points(e), 0.5) for e in baselines])
    assert [(e.baseline, e.confidence) for e in lines] == [(as_points(e), 0.5) for e in baselines]
    return [shapely.Polygon(line.outline) for line in lines]


def holders(polygons, x, y):
    return [at for at, polygon in enumerate(polygons) if polygon.intersects(shapely.Point(x, y))]


def test_a_descender_and_an_ascender_that_pass_each_other_stay_with_their_lines():
    image = combs()
    image[100:124, 120:122] = 20
    image[106:130, 128:130] = 20
    polygons = outlines(image)
    assert holders(polygons, 120.5, 122) == [1]
    assert holders(polygons, 128.5, 108) == [2]


def test_a_stroke_that_joins_two_lines_is_cut():
    image = combs()
    image[100:130, 200:202] = 20
    polygons = outlines(image)
    assert holders(polygons, 200.5, 106) == [1]
    assert holders(polygons, 200.5, 122) == [2]


def test_a_dot_goes_to_the_line_beneath_it():
    image = combs()
    image[116:119, 200:203] = 20
    assert holders(outlines(image), 201, 117) == [2]


@pytest.mark.parametrize("degrees", [0, 30, 90, 180])
def test_outlines_hold_the_ink_of_a_page_once(degrees):
    image, baselines = turned(written_page(), degrees)
    polygons = outlines(image, baselines)
    cover = sum(
        cv2.fillPoly(np.zeros_like(image), [np.int32(e.exterior.coords)], 1) for e in polygons
    )
    assert np.mean(cover[image < 128] == 1) > 0.995
    assert max(len(polygon.exterior.coords) for polygon in polygons) < 120


def test_a_line_on_bare_paper_keeps_a_plain_band():
    [band] = outlines(np.full((300, 400), 240, np.uint8), [((50, 150), (350, 150))])
    assert band.contains(shapely.LineString([(52, 148), (348, 148)]))


def test_no_baselines_give_no_lines():
    assert outlines(combs(), []) == []


points = st.tuples(st.integers(-100, 500), st.integers(-100, 440))


@given(st.lists(st.lists(points, min_size=2, max_size=4), min_size=1, max_size=7))
def test_any_baselines_get_simple_polygons(baselines):
    for polygon in outlines(combs(), baselines):
        assert polygon.is_valid
        assert polygon.area > 0


def test_neighbours_claim_their_ink_and_get_no_outline():
    image, rows = combs(), [((40, y), (354, y)) for y in ROWS]
    image[100:130, 120:122] = 20
    [line] = outline_lines(Scan(image), [Baseline(rows[1])], [rows[0], *rows[2:]])
    assert shapely.Polygon(line.outline) == outlines(image)[1]
