import re

from playwright.sync_api import expect

from tests.support.archives import drawn
from tests.support.processes import Server


def test_from_the_first_start_to_reading_an_upload_by_the_arrow_keys(visit, tmp_path):
    for name, texts in (
        ("2.png", ("первая строка", "вторая строка")),
        ("10.png", ("третья строка",)),
    ):
        (tmp_path / name).write_bytes(drawn(texts)[0])
    with Server(tmp_path / "home") as fresh:
        tab = visit(re.search(r"/setup/\S+", fresh.output)[0], at=fresh)
        tab.get_by_label("Username").fill("архивист")
        for field in tab.locator("[type=password]").all():
            field.fill("чернила и перо")
        tab.get_by_role("button", name="Create the admin").click()
        expect(tab.get_by_role("button", name="Add the sample diary")).to_be_visible()
        tab.get_by_role("link", name="New collection").click()
        tab.get_by_label("Title").fill("Дневники")
        tab.get_by_role("button", name="Create the collection").click()
        tab.get_by_role("link", name="Add scans").first.click()
        tab.wait_for_load_state()
        tab.locator("#files").set_input_files([tmp_path / "10.png", tmp_path / "2.png"])
        expect(tab.get_by_text("2 pages are ready to read")).to_be_visible()

        tab.goto("/documents/1/read/")
        reader = tab.locator(".reader[data-ready]")
        expect(reader).to_be_visible()
        for place in ("Line 1 of 2", "Line 2 of 2", "Line 1 of 1"):
            tab.keyboard.press("ArrowDown")
            expect(tab.get_by_text(place).first).to_be_visible()
        expect(reader).to_have_attribute("data-page", "2")
        tab.close()
