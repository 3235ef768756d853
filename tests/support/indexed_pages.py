"""Two small drawn pages, indexed with the shipped letter network."""

from functools import cache

from processing.layout import bounding_box
from processing.pipeline import prepare
from processing.sample import draw_page
from processing.spotting.engine import Place, same_place
from processing.spotting.search import index_page, merge_pages
from processing.spotting.segment import Segment

TEXTS = {
    7: [
        "утром пароход привёз свежий хлебъ",
        "мы долго ждали его на приста-",
        "ни возле старой мельницы",
        "письмо новаго учителя лежит дома",
    ],
    9: [
        "вечером пароход ушёл обратно",
        "возле мельницы стоит мельник",
        "the captain wrote a letter in 1865",
        "пароходы больше не ходят",
    ],
}


@cache
def drawn(page):
    return draw_page(TEXTS[page], seed=page)


@cache
def page_index(page):
    return index_page(prepare(drawn(page).image), drawn(page).layout.lines)


@cache
def segment():
    return Segment(merge_pages({page: page_index(page) for page in TEXTS}))


def places_of(*texts):
    return [
        Place(page, bounding_box(word.outline))
        for page in TEXTS
        for line in drawn(page).layout.lines
        for word in line.words
        if word.text in texts
    ]


def lead_with(hits, places):
    """Whether the first hits are at these places, in any order."""
    first = hits[: len(places)]
    return bool(places) and all(any(same_place(hit, place) for hit in first) for place in places)
