"""Other ways to write `this⇓Paid` get one error, which says what to write, and a fix."""

import pytest
from cursors import at_cursor
from fickle.ide.features.actions import quick_fixes
from fickle.source.codes import Severity
from fickle.source.dialect import Dialect
from fickle.syntax.changes import apply_changes
from programs import linked, outcome

PROGRAMS = {
    "fickle": """root class Bill { void pay() { } }
state class Paid extends Bill { int sum; }
state class Due extends Bill { void pay() { %s; print(sum); } }
Bill bill := new Due; bill.pay(); print(bill);""",
    "statej": """state class Bill {
  Bill() { this!!DUE; }
  state DUE { void pay() { %s; } }
  state PAID(int sum) { void show() { print(sum); } }
  state FREE { }
}
Bill bill = new Bill(); bill.pay();""",
}


def errors(source, dialect="fickle"):
    analysis, path, _ = at_cursor(source, Dialect(dialect))
    return [one for one in analysis.diagnostics(path) if one.severity is Severity.ERROR]


def first_fix(source, dialect="fickle"):
    """The one error's message, and the title and result of its first fix."""
    analysis, path, _ = at_cursor(source, Dialect(dialect))
    (error,) = errors(source, dialect)
    assert error.code == "syntax-error"
    fix = quick_fixes(analysis, path, *error.span[1:])[0]
    changes = sorted((*edit.span[1:], edit.text.encode()) for edit in fix.edits)
    return error.message, fix.title, apply_changes(source.encode(), changes).decode()


@pytest.mark.parametrize(
    "written",
    [
        "this = new Paid()",
        "this := new Paid",
        "this = Paid",
        "this =\n new Paid( )",
        "this⇓new Paid()",
        "this -> Paid",
        "this->new Paid()",
        "this => Paid",
        "this → Paid",
        "this.class = Paid",
        "this.class = Paid.class",
        "this ⇓= Paid",
        "this!Paid",
        "this\\down Paid",
        "this becomes Paid",
    ],
)
def test_in_fickle(written):
    message, title, fixed = first_fix(PROGRAMS["fickle"] % written)
    assert message.endswith("write `this⇓Paid`")
    assert ("no constructor" in title) == ("new" in written)
    assert fixed == PROGRAMS["fickle"] % "this⇓Paid"
    assert outcome(linked(fixed)) == ("0|Paid", "ok")


@pytest.mark.parametrize(
    ("written", "right"),
    [
        ("this = new PAID(1 + (2))", "this!!PAID(1 + (2))"),
        ("this!!new FREE()", "this!!FREE"),
        ("this -> PAID(3)", "this!!PAID(3)"),
        ("this\\down FREE", "this!!FREE"),
    ],
)
def test_in_statej(written, right):
    message, _, fixed = first_fix(PROGRAMS["statej"] % written, "statej")
    assert f"write `{right[:10]}" in message
    assert fixed == PROGRAMS["statej"] % right
    assert errors(fixed, "statej") == []


def test_the_title_says_that_arguments_are_lost_and_their_text_stays():
    _, title, fixed = first_fix(PROGRAMS["fickle"] % "this!!new Paid(1, f(2))")
    assert "the arguments become a comment" in title
    assert fixed == PROGRAMS["fickle"] % "this!!Paid /* (1, f(2)) */"


@pytest.mark.parametrize("value", ["other", "null", "Bill.make()", "new Paid().next"])
def test_a_value_that_names_no_class_gets_advice_but_no_fix(value):
    (error,) = errors(PROGRAMS["fickle"] % f"this = {value}")
    assert error.message.startswith("`this` cannot be assigned") and error.remedy is None


def test_comments_strings_and_comparisons_are_left_alone():
    sound = 'print("this = Paid"); /* this -> Paid */ print(this == null || this != null); this⇓Paid; 1 + * 2'
    assert [one.span.text for one in errors(PROGRAMS["fickle"] % sound)] == ["*"]


def test_a_habit_beside_it_is_reported_too():
    found = errors(PROGRAMS["fickle"] % "int n = 1; n *= 2; this -> Paid; ++n")
    assert [one.code for one in found] == ["syntax-error"] * 3
