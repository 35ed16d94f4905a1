"""Runs each command of docs/papers.md, and finds what its row says."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/papers.md").read_text("utf-8")
TABLES = {
    paper: [line[2:-2].split(" | ") for line in rows.splitlines()]
    for paper, rows in re.findall(r"^### (\w+) on screen\n\n.*\n.*\n((?:\|.*\n)+)", PAGE, re.MULTILINE)
}


def figures(count):
    return [f"Figure {number}" for number in range(1, count + 1)]


CONTENTS = {
    "Fickle": [*figures(3), *[f"Example ({number})" for number in range(1, 6)], "Theorem 1"],
    "Fickle_MT": [*figures(13), "Definition 1", "Theorem 1", "Theorem 2"],
    "StateJ": [*figures(5), "Property 1", "Example 2", "Section 4"],
    "MCL": [*figures(13), "Proposition 3.1", "Proposition 3.2", "Section 4", "Theorem 5.1"],
    "Sharing": ["Sintassi", "Semantica", "Tipi", "Equivalenza semantica", "Tipabilità", "Viste"],
}


@pytest.mark.parametrize("paper", CONTENTS)
def test_everything_in_a_paper_has_a_row(paper):
    subjects = " ".join(subject for subject, _, _ in TABLES[paper])
    assert [one for one in CONTENTS[paper] if not re.search(re.escape(one) + r"(?!\d)", subjects)] == []


@pytest.mark.parametrize(
    ("command", "claims"),
    [
        pytest.param(command, claims, id=f"{paper}-{number}")
        for paper, rows in TABLES.items()
        for number, (_, command, claims) in enumerate(rows, 1)
        if command != "None."
    ],
)
def test_a_command_shows_what_its_row_says(fickle, command, claims):
    line, status = re.fullmatch(r"`fickle (.*)`(?: \(status (\d)\))?", command).groups("0")
    outcome = fickle(
        *[str(ROOT / word) if word.startswith("examples/") else word for word in shlex.split(line)]
    )
    java = [path.read_text("utf-8") for path in Path("out").rglob("*.java")]
    shown = " ".join(" ".join([outcome.out, outcome.err, *java]).split())
    texts = re.findall(r"`([^`]+)`", claims)
    # A rule with a star is ours, so it does not count as the paper's.
    missing = [text for text in texts if not re.search(re.escape(text) + r"(?!\*)", shown)]
    assert texts and (outcome.status, missing) == (int(status), [])
