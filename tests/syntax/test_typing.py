"""What a user sees while typing a line letter by letter."""

import re
from pathlib import Path

import pytest
from fickle.ide.features.actions import quick_fixes
from fickle.project.analysis import Analysis
from fickle.source.codes import Severity
from fickle.source.dialect import Dialect, dialect_of
from fickle.source.text import Text

EXAMPLES = sorted(
    path for path in (Path(__file__).parents[2] / "examples").rglob("*") if dialect_of(path.name)
)
PATH = "untitled:typing"
DECLARATION = re.compile(r"\s*+(?!(if|while|for|try|spawn)\b)(state |object |.*class |[\w\[\] ]+\(.*\).*\{)")
CLOSERS = {"(": ")", "[": "]", "{": "}", '"': '"'}


def errors(analysis, source, dialect):
    analysis.open(PATH, Text.of(source), dialect)
    return [one for one in analysis.diagnostics(PATH) if one.severity is Severity.ERROR]


def line_of(error):
    return error.span.source.text.line_of(error.span.start)


def keystrokes(line, auto_closes):
    pending = ""
    for end, letter in enumerate(line, 1):
        if pending[:1] == letter:
            pending = pending[1:]
        elif auto_closes and pending[:1] != '"':
            pending = CLOSERS.get(letter, "") + pending
        if line[:end].strip():
            yield line[:end] + pending


def is_whole(line):
    return all(line.count(opener) == line.count(closer) for opener, closer in CLOSERS.items())


def one_liners(are_declarations):
    for path in EXAMPLES:
        lines = path.read_text("utf-8").split("\n")
        for number, line in enumerate(lines):
            is_one_liner = line.endswith((";", "}")) and "//" not in line and is_whole(line)
            if is_one_liner and bool(DECLARATION.match(line)) == are_declarations:
                yield dialect_of(path.name), lines, number


@pytest.mark.parametrize("auto_closes", [False, True])
@pytest.mark.parametrize(("are_declarations", "every"), [(False, 2), (True, 5)])
def test_retyping_a_line_gives_one_error_on_that_line(are_declarations, every, auto_closes):
    total, elsewhere, several = 0, [], []
    for dialect, lines, number in list(one_liners(are_declarations))[::every]:
        analysis = Analysis()
        above, below = lines[:number], lines[number + 1 :]
        # What is wrong before the first key, such as a use of the name to be declared, is not its doing.
        wrong = set(map(line_of, errors(analysis, "\n".join([*above, "", *below]), dialect))) - {number}
        for typed in keystrokes(lines[number], auto_closes):
            found = errors(analysis, "\n".join([*above, typed, *below]), dialect)
            found = [one for one in found if line_of(one) not in wrong]
            total += 1
            if any(line_of(one) != number for one in found):
                elsewhere.append((typed, lines[number + 1], found[-1].message))
            # A whole method that is half typed can truly be wrong twice: in a name, and in its result.
            if len([one for one in found if one.code == "syntax-error" or not are_declarations]) > 1:
                several.append(typed)
    assert len(elsewhere) <= 0.03 * total
    assert len(several) <= 0.02 * total


@pytest.mark.parametrize(
    ("dialect", "source", "marks"),
    [
        (Dialect.FICKLE, "class A {\n  int n▸\n}", ";"),
        (Dialect.FICKLE, "class A {\n  void f() {\n    print(1▸ // one\n    print(2);\n  }\n}", ");"),
        (Dialect.STATEJ, "print((1 + 2)▸;", ")"),
        (Dialect.SHARING, "class A { A a; A b; f() {\na = new A▸\nb = a; } }", ";"),
    ],
)
def test_a_missing_mark_is_shown_where_it_belongs_and_inserted(dialect, source, marks):
    analysis, at = Analysis(), source.index("▸")
    (error,) = errors(analysis, source.replace("▸", ""), dialect)
    assert error.span[1:] == (at, at)
    (fix,) = quick_fixes(analysis, PATH, at, at)
    assert fix.title.startswith(f"Insert `{marks}`")
    assert errors(analysis, source.replace("▸", marks), dialect) == []


def test_a_field_that_lacks_its_semicolon_keeps_its_type():
    analysis = Analysis()
    errors(analysis, "class A {\n  bool f() { n }\n  int n\n}", Dialect.FICKLE)
    assert [one.code for one in analysis.diagnostics(PATH)] == ["type-mismatch", "syntax-error"]


@pytest.mark.parametrize("source", ["⇓A;", "print(1 + ⇓A);", "class A { void f() { g(⇓A } }", "x. ⇓A;"])
def test_no_message_quotes_a_name_that_is_not_there(source):
    found = errors(Analysis(), source, Dialect.FICKLE)
    assert found
    assert not any("``" in one.message or "ǂ" in one.message for one in found)
