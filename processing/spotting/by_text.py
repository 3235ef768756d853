"""Search the letter network's probabilities for a typed query."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

import numpy as np
from scipy.special import expit

from processing.spotting.alignment import best_ends, weigh
from processing.spotting.engine import Hit
from processing.spotting.grams import gram_scores, spelling_grams
from processing.spotting.letter_costs import UNIT, Costs
from processing.spotting.line_run import LineRun
from processing.spotting.segment import Shelf
from processing.spotting.shortlist import count_lines, highest, shortlist
from processing.spotting.spelling import spell
from processing.spotting.text import Query

SHORTLIST = 2500  # Lines; a smaller archive is scanned whole.
_SPARE = 60  # The quick pass orders places only roughly, so it keeps more than are asked for.
_DOUBT = 0.6
_STAR = 1.5  # A star lets alignments be counted more than once.
_OVERHANG = 1.5  # Frames of ink before the first letter's frame, and after the last.
# The log-odds that a hit is right: a constant, and weights for its score for each letter
# and for the logarithm of the number of letters.
_CALIBRATION = (0.3, 3.2, 1.3)


def find_text(
    shelves: Sequence[Shelf], query: Query, limit: int, lines: int = SHORTLIST
) -> list[Hit]:
    spelling = spell(query)
    chosen = shelves
    if count_lines(shelves) > lines:
        phrase = len(spelling) > 1
        ranks = gram_scores(shelves, spelling_grams(spelling))
        chosen = shortlist(shelves, highest(ranks, lines // 3 if phrase else lines), phrase)
    costs = Costs.of(chosen)
    ends = best_ends(costs, spelling, limit + _SPARE)
    scores, lengths = weigh(costs, ends, spelling)
    letters = sum(len(term.replace("*", "")) for term in query.terms)
    # Even the right word scores low where the network is unsure of every letter.
    running = np.append(0, costs.least.cumsum(dtype=np.int32)) / UNIT
    doubts = running[ends] - running[(ends - lengths).clip(0)]
    scores = scores + _DOUBT * doubts - _STAR * "".join(query.terms).count("*")
    constant, for_score, for_length = _CALIBRATION
    confidences = expit(constant + for_score * scores / letters + for_length * np.log(letters))
    run = LineRun(chosen)
    found = (
        run.hit(ends[at] - lengths[at], ends[at], _OVERHANG, scores[at], confidences[at])
        for at in np.argsort(-scores, kind="stable")
    )
    return list(islice(filter(None, found), limit))
