"""An edited file answers as a new one does, and an edit costs what it touches."""

import random
import sys

import pytest
from fickle.ide.features.sharing import hover, navigation, structure
from fickle.ide.programs.sharing import run
from fickle.project.analysis import Analysis
from fickle.source.dialect import Dialect
from fickle.source.text import Text
from random_sharing import draft, well_typed

PATH = "untitled:1"
SNIPPETS = [
    *"{};.=( \né",
    "",
    "/*",
    "*/",
    "//",
    "this",
    "self",
    "new ",
    "null",
    "\nclass X {",
    "\nobject Y { }\n",
]


def opened(text, analysis=None):
    analysis = analysis or Analysis()
    analysis.open(PATH, Text.of(text), Dialect.SHARING)
    analysis.diagnostics(PATH)
    return analysis


def answers(analysis, offsets):
    errors, program = analysis.diagnostics(PATH), analysis.sharing_program(PATH)
    hovers = [hover.hover(program, at) for at in offsets]
    outcome = None if errors else run(program, 200)
    return (
        [
            (e.code, e.span[1:], e.message, e.notes, [(r.at[1:], r.message) for r in e.related])
            for e in errors
        ],
        [one and (one[0], one[1][1:]) for one in hovers],
        [[span[1:] for span in navigation.references(program, at, True)] for at in offsets],
        structure.semantic_tokens(program, 0, len(program.file.text.data)),
        outcome and (outcome.lines, outcome.steps),
    )


def edited(text, rng):
    at, lines = rng.randrange(len(text) + 1), text.split("\n")
    statements = [line for line in lines if "=" in line or "();" in line] or [""]
    kind = rng.random()
    if kind < 0.3:
        return text[:at] + rng.choice(SNIPPETS) + text[at + rng.choice([0, 0, 1, 3, 40]) :]
    index = lines.index(rng.choice(statements)) if statements[0] else 0
    lines[index : index + (kind < 0.7)] = [rng.choice(statements)] * (kind > 0.5)
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(12))
def test_random_edits_equal_a_fresh_check(seed):
    rng = random.Random(seed)
    text = original = str(well_typed(seed).file.text) if seed % 2 else "\n".join(draft(seed))
    analysis, kept = opened(text), 0
    for _ in range(25):
        before = analysis.sharing_program(PATH)
        for _ in range(rng.choice([1, 1, 2])):
            text = original if rng.random() < 0.25 else edited(text, rng)
            analysis.open(PATH, Text.of(text))
            analysis.source(PATH)
        offsets = [rng.randrange(len(text) + 1) for _ in range(4)]
        assert answers(analysis, offsets) == answers(opened(text), offsets), text
        kept += analysis.sharing_program(PATH) is before
    assert kept


def calls(action):
    count = 0

    def note(*_):
        nonlocal count
        count += 1

    sys.setprofile(note)
    try:
        action()
    finally:
        sys.setprofile(None)
    return count


def cells(count, is_chain=False):
    return "".join(
        f"class C{n} {f'extends C{n - 1}' * (is_chain and n > 0)} {{\n  C{n} f{n};\n"
        f"  m{n}() {{\n    f{n} = new C{n};\n    f{n} = this\n  }}\n}}\n"
        for n in range(count)
    )


def test_a_keystroke_in_a_body_costs_the_same_in_a_larger_file():
    def typing(count):
        text, line = cells(count), "f5.f5 = new C3; f5.m5();"
        analysis, at = opened(text), text.index("    f5 = this")
        texts = [f"{text[:at]}{line[:n]}\n{text[at:]}" for n in range(len(line) + 1)]
        return calls(lambda: [opened(one, analysis) for one in texts])

    assert typing(200) < 1.2 * typing(20)


def test_a_deep_hierarchy_costs_in_proportion_to_its_depth():
    def checking(depth):
        return calls(lambda: opened(cells(depth, is_chain=True)))

    assert opened(cells(30, is_chain=True)).diagnostics(PATH) == []
    assert checking(300) < 12 * checking(30)


def test_a_file_with_very_many_mistakes_equals_a_fresh_check_as_they_come_and_go():
    text = cells(102).replace("= this", "= ", 100)
    analysis = opened(text)
    for one in (text.replace("= this", "= ", 1), text):
        assert answers(opened(one, analysis), []) == answers(opened(one), [])
