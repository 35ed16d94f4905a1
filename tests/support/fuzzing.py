"""Mutates the examples, and checks what must hold for any text: `make fuzz FUZZ="SECONDS FIRST_SEED"`."""

import random
import sys
import time
import traceback
from pathlib import Path

from fickle.project.analysis import Analysis
from fickle.source.dialect import dialect_of
from fickle.source.text import Text, decode, encode
from fickle.syntax.format import FormatError, apply_changes, format_changes
from fickle.syntax.tokens import scan

ROOT = Path(__file__).parents[2]
SOURCES = [
    path
    for path in sorted((ROOT / "examples").rglob("*"))
    if dialect_of(path.name) and path.stat().st_size > 200
]
SOURCES.append(ROOT / "tests/syntax/format/every_construct.fickle")
ODD = [
    "\0",
    "\r",
    "\ufeff",
    "\ud800",
    "\u2028",
    "“",
    "−",
    "ﬁ",
    "e\u0301",
    "⟨",
    "⇓",
    "/*",
    "//",
    '"',
    "\\",
    "9" * 30,
    "\x1b",
]
PATH = "untitled:fuzz"


def mutated(choose, text):
    """Swapping like for like mostly keeps the syntax, and so reaches the checker and the formatter."""
    data = encode(text)
    tokens = list(scan(data))
    if not tokens:
        return choose.choice(ODD)
    one, other = choose.choices(tokens, k=2)
    alike = [
        token
        for token in tokens
        if (token.text[0].isupper(), token.text[0].islower())
        == (one.text[0].isupper(), one.text[0].islower())
    ]
    start, end, new = choose.choice(
        [
            *[(one.start, one.end, choose.choice(alike).text)] * 5,
            *[(one.start, one.start, choose.choice(["\n", " /* a */ ", " // b\n", "\n\n"]))] * 2,
            (one.start, one.end, ""),
            (one.start, one.start, other.text + " "),
            (one.start, one.start, choose.choice(ODD)),
            (
                one.start,
                one.start,
                decode(data[other.start : other.end]) + " " + text[choose.randrange(len(text)) :][:40],
            ),
            (one.start, tokens[min(tokens.index(one) + choose.randrange(20), len(tokens) - 1)].end, ""),
        ]
    )
    return decode(data[:start]) + new + decode(data[end:])


def findings(analysis):
    return [(one.code, one.span[1:], one.message) for one in analysis.diagnostics(PATH)]


def checkers_codes(analysis):
    """Before habits are merged, which happens line by line, since formatting changes the lines."""
    return sorted(one.code for one in analysis.group(PATH).diagnostics(PATH))


def opened(text, dialect, analysis=None):
    analysis = analysis or Analysis()
    analysis.open(PATH, Text.of(text), dialect)
    return analysis


def try_seed(seed):
    """Gives how many of the mutants could be formatted."""
    choose = random.Random(seed)
    path = choose.choice(SOURCES)
    text, dialect, formatted = path.read_text("utf-8"), dialect_of(path.name), 0
    edited = opened(text, dialect)
    findings(edited)
    for _ in range(4):
        text = mutated(choose, text)
        fresh = opened(text, dialect)
        found, file = findings(fresh), fresh.parsed(PATH)
        assert findings(opened(text, dialect, edited)) == found, "incremental differs from fresh"
        assert all(0 <= start <= end <= len(file.text.data) + 1 for _, (start, end), _ in found)
        assert not any("ǂ" in message or "``" in message for *_, message in found), "a made-up name shows"
        try:
            tidy = opened(decode(apply_changes(file.text.data, format_changes(file))), dialect)
        except FormatError:
            assert file.syntax_errors(), "the formatter refuses a file without syntax errors"
            continue
        formatted += 1
        assert format_changes(tidy.parsed(PATH)) == [], "formatting is not idempotent"
        assert checkers_codes(tidy) == checkers_codes(fresh)
    return formatted


def main(seconds=600, first=1000):
    deadline, seed, failures = time.monotonic() + seconds, first, 0
    while time.monotonic() < deadline:
        try:
            try_seed(seed)
        except Exception:
            failures += 1
            print(f"seed {seed}: {traceback.format_exc(-2)}", flush=True)
        seed += 1
    print(f"seeds {first} to {seed - 1}, four mutants each: {failures} failed")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
