"""The manual names only pages, headings, files and flags that exist."""

import re
from pathlib import Path

from django.core.management import load_command_class

from archive.cli import segment

ROOT = Path(__file__).parents[1]
PAGES = {page: page.read_text() for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]}


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def test_every_link_leads_somewhere():
    links = [
        (page.parent / target if target else page, anchor)
        for page, text in PAGES.items()
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text)
    ]
    assert len(links) > 50
    assert [path for path, _ in links if not path.exists()] == []
    assert [link for link in links if link[1] and link[1] not in anchors_of(link[0])] == []


def test_every_source_file_that_is_named_exists():
    pattern = r"`((?:archive|processing|frontend/src|tests|templates)/[a-z_/.-]*)`"
    paths = {path for text in PAGES.values() for path in re.findall(pattern, text)}
    assert len(paths) > 30
    assert sorted(path for path in paths if not (ROOT / path).exists()) == []


def test_every_flag_in_a_command_is_one_that_it_takes():
    ours = {path.stem for path in (ROOT / "archive/management/commands").glob("[a-z]*.py")}
    helps = {"segment": segment._parser().format_help()} | {
        name: load_command_class("archive", name).create_parser("stroka", name).format_help()
        for name in ours
    }
    used = {
        (name, flag)
        for text in PAGES.values()
        for name, rest in re.findall(r"stroka (\w+) ((?:[^`\n]|\n +\[)*)", text)
        if name in helps
        for flag in re.findall(r"--[\w-]+", rest)
    }
    assert len(used) > 25
    assert [(name, flag) for name, flag in used if flag not in helps[name]] == []
