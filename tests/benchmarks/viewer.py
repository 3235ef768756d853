"""How soon a page, a step, the column and hits show, and what 5,000 shapes cost while zooming.

Run it on an idle machine: others' work inflates the clock, and CPU time too, though less.
"""

import argparse
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from tests.support.chromium import find_chromium
from tests.support.processes import Server, stroka

SHAPES = 5000
WATCH_READY = """window.shownAt = new Promise(resolve => {
    const watcher = new MutationObserver(() => resolve(performance.now()));
    watcher.observe(document, {subtree: true, attributeFilter: ["data-ready"]});
})"""
WATCH_STEP = """() => {
    window.stepTook = new Promise(resolve => {
        const afterFrame = key => requestAnimationFrame(
            () => setTimeout(() => resolve(performance.now() - key.timeStamp)));
        addEventListener("keydown", afterFrame, {once: true, capture: true});
    });
}"""
COLUMN_IS_FULL = """() => {
    const inSight = [...document.querySelectorAll(".reader-column img")].filter(image => {
        const {top, bottom} = image.getBoundingClientRect();
        return bottom > 0 && top < innerHeight;
    });
    return inSight.length && inSight.every(image => image.naturalWidth);
}"""
HITS_ARE_SHOWN = """() => {
    const hits = [...document.querySelectorAll(".hit image")];
    const hasCome = ({href}) => performance.getEntriesByName(origin + href.baseVal).length;
    return hits.length && hits.every(hasCome);
}"""
ZOOM = """async frames => {
    const start = performance.now();
    for (let frame = 0; frame < frames; frame++) {
        const key = frame % 20 < 10 ? "+" : "-";
        if (frame % 5 === 0)
            document.body.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
        await new Promise(requestAnimationFrame);
    }
    return (performance.now() - start) / frames;
}"""


def all_cpu_ms():
    """Of the server and the browser together, but not of Playwright's own driver."""
    total = 0
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            total += 0 if child.name() in ("node", "MainThread") else sum(child.cpu_times()[:2])
    return 1000 * total


def main_thread_meter(tab):
    session = tab.context.new_cdp_session(tab)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def read():
        metrics = session.send("Performance.getMetrics")["metrics"]
        return 1000 * next(each["value"] for each in metrics if each["name"] == "TaskDuration")

    return read


def new_tab(browser):
    tab = browser.new_page(viewport={"width": 1366, "height": 768})
    tab.set_default_timeout(120_000)
    return tab


def first_show(browser, url):
    """Coming from the document's page, with neither the viewer nor the scan in the cache."""
    with new_tab(browser) as tab:
        tab.add_init_script(WATCH_READY)
        tab.goto(url.replace("/pages/", "/documents/"), wait_until="networkidle")
        before = all_cpu_ms()
        tab.goto(url, wait_until="commit")
        return tab.evaluate("shownAt"), all_cpu_ms() - before


def pictures_after(browser, url, typed, are_shown):
    """From the last of the keys until the pictures have come."""
    with new_tab(browser) as tab:
        tab.goto(url, wait_until="networkidle")
        tab.wait_for_timeout(3000)  # for what is fetched ahead
        tab.keyboard.type(typed[:-1])
        began, before = time.perf_counter(), all_cpu_ms()
        tab.keyboard.type(typed[-1])
        while not tab.evaluate(are_shown):
            tab.wait_for_timeout(20)
        return 1000 * (time.perf_counter() - began), all_cpu_ms() - before


def steps(browser, url, typed="", count=15):
    with new_tab(browser) as tab:
        tab.goto(url, wait_until="networkidle")
        tab.keyboard.type(typed)
        tab.wait_for_timeout(3000)
        taken = []
        for _ in range(count):
            tab.evaluate(WATCH_STEP)
            # The key is held as a finger would hold it, so that Playwright is idle meanwhile.
            tab.keyboard.down("ArrowDown")
            time.sleep(0.1)
            tab.keyboard.up("ArrowDown")
            taken.append(tab.evaluate("stepTook"))
            tab.wait_for_timeout(700)
        return taken


def crowded(layout):
    """The layout with `SHAPES` twelve-sided symbols, shared out among its words."""
    words = [word for line in layout["lines"] for word in line["words"]]
    turns, random = np.linspace(0, 2 * np.pi, 12, endpoint=False), np.random.default_rng(0)
    ring = np.c_[np.cos(turns), np.sin(turns)] * layout["width"] / 150
    for word, ids in zip(words, np.array_split(range(SHAPES), len(words)), strict=True):
        corners = np.min(word["outline"], axis=0), np.max(word["outline"], axis=0)
        word["symbols"] = [
            {"id": n, "position": "main", "outline": (ring + random.uniform(*corners)).tolist()}
            for n in ids.tolist()
        ]
    return layout


def zooming(browser, url, frames=60):
    """The cost of a frame with no overlay, and with words and symbols on."""
    with new_tab(browser) as tab:
        tab.route("**/layout/", lambda route: route.fulfill(json=crowded(route.fetch().json())))
        tab.goto(url, wait_until="networkidle")
        meter, costs = main_thread_meter(tab), []
        tab.evaluate(ZOOM, 20)
        for keys in ("", "45"):
            tab.keyboard.type(keys)
            tab.wait_for_timeout(1500)
            before = meter()
            costs.append((tab.evaluate(ZOOM, frames), (meter() - before) / frames))
        return costs


def spread(times):
    return f"{median(times):.0f} ms (worst {max(times):.0f})"


def report(what, pairs):
    clock, cpu = zip(*pairs, strict=True)
    print(f"{what}: {spread(clock)} by the clock, {spread(cpu)} of CPU", flush=True)


def measure(server, word):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        url = f"{server.url}/pages/1/"
        first_show(browser, url)  # the server loads its libraries on its first request
        report("A page shows", [first_show(browser, url) for _ in range(3)])
        for what, typed in (("A step is drawn", ""), ("A step is drawn, beside the column", "v")):
            print(f"{what}: {spread(steps(browser, url, typed))} by the clock", flush=True)
        for what, *how in (
            ("The column fills", url, "v", COLUMN_IS_FULL),
            ("Hits show", f"{server.url}/search/", f"{word}\n", HITS_ARE_SHOWN),
        ):
            report(what, [pictures_after(browser, *how) for _ in range(3)])
        bare, full = zooming(browser, url)
        report("A frame of zooming", [bare])
        report(f"A frame of zooming with {SHAPES} shapes", [full])
    print(f"Load average: {psutil.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scan", type=Path, help="a page of at least 15 lines")
    parser.add_argument("--word", default="de", help="one that is often on the page")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as home:
        options = ("--collection=bench", "--public", "--ignore-xml")
        added = stroka("ingest", arguments.scan, *options, home=home)
        assert added.returncode == 0, added.stderr
        with Server(home) as running:
            measure(running, arguments.word)
