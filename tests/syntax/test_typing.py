"""What a user sees while typing a line letter by letter."""

import re
from pathlib import Path
from typing import NamedTuple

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


class Keystroke(NamedTuple):
    typed: str
    marks_another_line: bool
    error_count: int


def retyped(are_declarations):
    """The keystrokes of every fifth one-line declaration in the examples, or of every second statement.

    There is one list for an editor that closes brackets and quotes (True), and one for an editor that does
    not (False). A text that both of them give is checked only once.
    """
    found = {False: [], True: []}
    for dialect, lines, number in list(one_liners(are_declarations))[:: 5 if are_declarations else 2]:
        analysis, seen = Analysis(), {}
        above, below = lines[:number], lines[number + 1 :]
        # What is wrong before the first key, such as a use of the name to be declared, is not its doing.
        wrong = set(map(line_of, errors(analysis, "\n".join([*above, "", *below]), dialect))) - {number}
        for auto_closes, strokes in found.items():
            for typed in keystrokes(lines[number], auto_closes):
                if typed not in seen:
                    marks = errors(analysis, "\n".join([*above, typed, *below]), dialect)
                    marks = [one for one in marks if line_of(one) not in wrong]
                    # A whole method that is half typed can truly be wrong twice: in a name and in its result.
                    count = sum(one.code == "syntax-error" or not are_declarations for one in marks)
                    seen[typed] = Keystroke(typed, any(line_of(one) != number for one in marks), count)
                strokes.append(seen[typed])
    return found


@pytest.mark.parametrize("are_declarations", [False, True])
def test_at_most_5_percent_of_keys_mark_another_line_and_2_percent_give_several_errors(are_declarations):
    for strokes in retyped(are_declarations).values():
        assert len(strokes) > 500
        assert sum(one.error_count == 1 for one in strokes) > len(strokes) / 3, "half-typed lines go unmarked"
        elsewhere = [one.typed for one in strokes if one.marks_another_line]
        several = [one.typed for one in strokes if one.error_count > 1]
        assert len(elsewhere) <= 0.05 * len(strokes), elsewhere
        assert len(several) <= 0.02 * len(strokes), several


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
