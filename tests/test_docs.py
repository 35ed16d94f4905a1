"""The pages as GitHub shows them. `make site` checks the links to headings."""

import re
from pathlib import Path

import pytest
from markers import assert_passes

ROOT = Path(__file__).parents[1]
README, CONTRIBUTING, INDEX = ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "docs/index.md"
PAGES = [README, CONTRIBUTING, *sorted(ROOT.glob("docs/*.md"))]
EXAMPLE = re.compile(r"^```(fickle|statej|mcl|sharing)\n(.*?)^```", re.MULTILINE | re.DOTALL)
EXAMPLES = [
    pytest.param(dialect, source, id=f"{page.name}-{number}")
    for page in PAGES
    for number, (dialect, source) in enumerate(EXAMPLE.findall(page.read_text("utf-8")), 1)
]


def linked_from(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    return {(page.parent / target).resolve() for target in targets}


@pytest.mark.parametrize(("dialect", "source"), EXAMPLES)
def test_an_example_does_what_its_marks_say(dialect, source):
    assert_passes(source, dialect)


def test_every_dialect_has_an_example():
    assert {example.values[0] for example in EXAMPLES} == {"fickle", "statej", "mcl", "sharing"}


def test_links_to_files_lead_somewhere():
    links = [(page.name, target) for page in PAGES for target in linked_from(page)]
    assert len(links) > len(PAGES)
    assert [(name, target) for name, target in links if not target.exists()] == []


@pytest.mark.parametrize("contents", [README, INDEX], ids=lambda page: page.name)
def test_every_page_is_listed(contents):
    assert contents in PAGES
    assert {page.resolve() for page in PAGES if page not in (README, contents)} <= linked_from(contents)


def test_the_files_and_targets_that_contributors_are_shown_exist():
    text = CONTRIBUTING.read_text("utf-8")
    paths = re.findall(r"`(\w[\w-]*/[\w./-]*)`", text)
    assert paths and [path for path in paths if not (ROOT / path).exists()] == []
    targets = set(re.findall(r"^([a-z-]+):", (ROOT / "Makefile").read_text("utf-8"), re.MULTILINE))
    assert set(re.findall(r"`make ([a-z-]+)", text)) == targets
