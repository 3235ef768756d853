from django.urls import reverse

from tests.access.test_routes import TABLES
from tests.support.accessibility import serious_faults
from tests.support.routes import Who, World

# Files and scripts; the viewer has tests of its own.
NOT_PAGES = ("api-", "iiif-", "health", "strings", "read", "metadata-workbook")
PAGES = [
    route
    for table in TABLES.values()
    for route in table
    if "GET" in route.methods
    and route.least != Who.NOBODY
    and (route.name in ("api-docs", "iiif-import") or not route.name.startswith(NOT_PAGES))
]


def test_every_page_is_accessible_and_fits_a_phone_in_dark_russian(visit):
    world = World(public=False)
    world.user = world.people[Who.ADMIN]
    phone = {"viewport": {"width": 390, "height": 800}, "color_scheme": "dark", "locale": "ru"}
    tab, faults = visit("/", world.user, **phone), {}
    paths = [reverse(route.name, args=route.arguments(world)) for route in PAGES]
    paths += ["/admin/auth/user/", f"/admin/archive/page/{world.page.pk}/change/"]
    for path in paths:
        tab.goto(path)
        too_wide = tab.evaluate("document.documentElement.scrollWidth > innerWidth")
        if found := serious_faults(tab) + ["wider than the screen"] * too_wide:
            faults[path] = found
    assert len(PAGES) > 20
    assert faults == {}
