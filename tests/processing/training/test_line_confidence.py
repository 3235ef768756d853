import math

import pytest

from processing.lines.learned import confidence
from processing.lines.learned.find import find_lines
from processing.lines.learned.settings import Settings
from processing.pipeline import prepare
from processing.sample import draw_page
from processing.training.lines.confidence import fit


def test_fitting_recovers_the_odds_of_each_sign():
    plain, stepped = {"constant": 1, "step": 0}, {"constant": 1, "step": 1}
    page = [(plain, True)] * 9 + [(plain, False), (stepped, True), (stepped, False)]
    assert fit([page] * 200) == pytest.approx(
        {"constant": math.log(9), "step": -math.log(9)}, abs=0.03
    )


def test_every_sign_has_a_shipped_weight():
    [line] = find_lines(prepare(draw_page(["письмо от брата"]).image), Settings())
    assert line.signs.keys() == confidence._WEIGHTS.keys()
