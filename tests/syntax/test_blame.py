"""A half-typed line that does not parse is marked, and the sound one below it is not."""

import pytest
from fickle.ide.features.actions import quick_fixes
from fickle.project.analysis import Analysis
from fickle.source.codes import Severity
from fickle.source.dialect import Dialect
from fickle.source.text import Text

PATH = "untitled:blame"
BODY = "class A {\n  int rest;\n  int f(int a) {\n    %s\n    %s\n    a\n  }\n}"
STATES = "state class A {\n  A() { this!!S; }\n  %s\n  %s\n  state S { }\n}"
STATE = "state HALF(int k, int j) { void f(int a) { k++; } }"


def errors(source, dialect=Dialect.FICKLE, analysis=None):
    analysis = analysis or Analysis()
    analysis.open(PATH, Text.of(source), dialect)
    return [one for one in analysis.diagnostics(PATH) if one.severity is Severity.ERROR]


def lines(source, dialect=Dialect.FICKLE):
    return [one.span.source.text.line_of(one.span.start) for one in errors(source, dialect)]


def fixes(source):
    analysis = Analysis()
    (error,) = errors(source, analysis=analysis)
    return quick_fixes(analysis, PATH, *error.span[1:])


@pytest.mark.parametrize(
    ("half", "below"),
    [
        ("int x =", "print(2);"),
        ("return", "print(2);"),
        ("this.", "a := 1;"),
        ("a +", "print(2);"),
        ("Foo", "a := 1;"),
        ("Foo", "a;"),
        ("A", "rest := 1;"),
        ("A b := new", "a.f(1);"),
    ],
)
def test_a_half_statement_that_joins_the_next_has_the_errors_of_the_joined_line(half, below):
    broken, joined = errors(BODY % (half, below)), errors(BODY % (f"{half} {below}", ""))
    assert [(one.code, one.span.text) for one in broken] == [(one.code, one.span.text) for one in joined]
    assert broken and "syntax-error" not in [one.code for one in broken]


def test_a_note_mentions_the_line_above_unless_the_lower_one_is_indented():
    (level,), (indented,) = errors(BODY % ("int x :=", "true;")), errors(BODY % ("int x :=", "  true;"))
    note = "Line 4 ends in `:=`, so this line is read as the rest of that statement."
    assert level.notes == (*indented.notes, note)


def test_an_indented_continuation_keeps_its_own_error():
    assert [one.code for one in errors(BODY % ("int x =", "  true;"))] == ["type-mismatch"]


def test_a_joined_reading_that_is_sound_is_accepted():
    assert errors(BODY % ("int x =", "a;")) == []


def test_the_first_of_a_repeated_modifier_is_marked():
    assert lines("class A {\n  static\n  static int f() { 1 }\n}") == [1]


@pytest.mark.parametrize("below", ["state T { }", "void g() { }"])
def test_a_half_typed_state_is_marked_once(below):
    for end in range(len("state"), len(STATE)):
        assert lines(STATES % (STATE[:end], below), Dialect.STATEJ) == [2], STATE[:end]


def test_a_half_typed_header_without_a_result_type_is_marked():
    assert lines("object A {\n  buy(\n  sell() { }\n}", Dialect.SHARING) == [1]
    assert lines("class A { f() { } }\nclass B {\n\nf()", Dialect.SHARING) == [1]
    assert lines("object\n\nf()", Dialect.SHARING)[0] == 0
    assert lines("class A {\n  A(int a,\n  int f() { 1 }\n}") == [1]
    assert lines("class A {\n  A(\n  int f() { 1 }\n}") == [1]


def test_a_missing_parenthesis_after_if_is_named():
    assert [one.message for one in errors("if true) { }")] == ["expected `(` after `if`"]


def test_a_lost_brace_does_not_make_a_field_of_the_next_statement():
    assert lines("class A {\n  void f() { print(1);\n}\nA a := new A();") == [1]


def test_an_open_block_is_named():
    (error,) = errors("class A {\n  void f() { }\n")
    assert error.message == "expected `}` to close `class A {` of line 1"


@pytest.mark.parametrize("source", ['print("a b▸);', 'print("a (b)▸);', 'print("é▸'])
def test_an_open_string_is_closed(source):
    (fix,) = fixes(source.replace("▸", ""))
    (edit,) = fix.edits
    at = source.encode().index("▸".encode())
    assert (fix.title[:10], edit.span[1:]) == ('Insert `"`', (at, at))


def test_half_a_word_is_offered_no_semicolon():
    assert fixes(BODY % ("whi", "print(2);")) == []


@pytest.mark.parametrize(
    ("half", "message"),
    [
        ("rest :", "expected `=` after `:`"),
        ("if (true &)", "expected `&` after `&`"),
        ("int x := 1 + (a >=", "expected an expression after `>=`"),
        ("print(a++", "expected `)` after `++`"),
        ("if (this.)", "expected a name after `.`"),
        ("for (int i := 0)", "expected `;` after `0`"),
    ],
)
def test_a_half_statement_is_told_what_it_lacks(half, message):
    source = BODY % (half, "print(2);")
    assert ([one.message for one in errors(source)], lines(source)) == ([message], [3])


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("class A ext", "expected `{` after `A`"),
        ("class A { )", "expected a field, a method or `}`, found `)`"),
        ("if (true)", "expected a body after `)`"),
        ("root class A {\n  void f() ⟨{A}, {}⟩\n}", "expected `{` after `⟩`"),
        ("class A {\n  void f() {\n    f();\n", "expected `}` to close `void f() {` of line 2"),
        ("class A {\n  void f() {\n    /* to do", "expected `*/` to end this comment"),
    ],
)
def test_an_unfinished_text_has_one_error(source, message):
    assert [one.message for one in errors(source)] == [message]
