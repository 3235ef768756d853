import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from processing.editing.baselines import crossing, joined, stretch
from processing.editing.checks import checked_outline
from processing.editing.polygons import area_of, areas_of, enclosing, outline_of, sides_of, united
from processing.messages import Refusal

coordinates = st.integers(0, 3000).map(lambda tenths: tenths / 10)
points = st.lists(coordinates, min_size=2, max_size=2)
scrawls = st.lists(points, min_size=3, max_size=7).filter(lambda path: area_of(path).area > 4)


@given(scrawls, st.lists(scrawls, max_size=4))
def test_an_outline_grows_to_hold_any_shapes_however_twisted_or_far(outline, inner):
    grown = area_of(enclosing(outline, inner)).buffer(0.3)
    assert all(grown.covers(area_of(each)) for each in inner)


@given(st.lists(scrawls, min_size=1, max_size=4))
def test_united_areas_have_one_simple_outline(outlines):
    whole = united(map(area_of, outlines))
    assert whole.geom_type == "Polygon"
    assert shapely.Polygon(outline_of(whole)).is_valid


@given(scrawls, st.lists(points, min_size=2, max_size=2, unique_by=tuple))
def test_a_cut_loses_no_area(outline, blade):
    area = area_of(outline)
    halves = [(area & side).area for side in sides_of(blade, (1, 0))]
    assert sum(halves) == pytest.approx(area.area, rel=1e-6)


def test_the_first_side_of_a_cut_is_the_one_that_is_written_first():
    blade, left = [[5, 0], [5, 9]], shapely.Point(1, 1)
    assert [side.covers(left) for side in sides_of(blade, (1, 0))] == [True, False]
    assert [side.covers(left) for side in sides_of(blade[::-1], (-1, 0))] == [False, True]


def test_a_baseline_that_runs_upward_is_cut_and_joined_in_its_own_direction():
    baseline = [[50, 400], [60, 300], [50, 100]]
    at = crossing(baseline, [[0, 200], [5, 200]])
    first, second = stretch(baseline, -np.inf, at)[0], stretch(baseline, at, np.inf)[0]

    assert (first, second) == ([[50, 400], [60, 300], [55, 200]], [[55, 200], [50, 100]])
    assert joined([second[::-1], first], pitch=40) == [*first, [50, 100]]


def test_a_twist_is_refused_unless_the_outline_came_with_one():
    twisted = [[0, 0], [90, 40], [90, 0], [0, 10]]
    with pytest.raises(Refusal, match="cross itself"):
        checked_outline(twisted, (100, 100), was=[[0, 0], [9, 0], [9, 9]])
    assert shapely.Polygon(checked_outline(twisted, (100, 100), was=twisted)).is_valid


@given(st.lists(st.lists(st.tuples(*[st.integers(0, 9)] * 2), max_size=6), max_size=4))
def test_many_areas_at_once_are_those_of_each_outline(outlines):
    assert [each.wkt for each in areas_of(outlines)] == [area_of(each).wkt for each in outlines]
