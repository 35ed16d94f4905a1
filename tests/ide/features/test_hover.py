import pytest
from cursors import at_cursor, place
from fickle.ide.features.definition import definitions
from fickle.ide.features.hover import hover

TICKETS = """\
// A ticket, *valid* or <b>not</b>.
root class Ticket {
  int price; // in cents
  /** Punches it. */
  void punch() { }
}
state class Fresh extends Ticket { int rides; void punch() { this⇓Used } }
state class Used extends Ticket { int stamp; Used() { stamp := 1 } }
class Gate { void pass(Ticket t) { t.punch() } }
"""


def in_method(body):
    return at_cursor(TICKETS + f"state class Pass extends Fresh {{ void go(Ticket t, Gate g) {{ {body} }} }}")


@pytest.mark.parametrize(
    ("body", "shown"),
    [
        ("$this", "this: Pass"),
        ("this⇓Used; th$is.stamp", "this: Used\n```\n\n- line 10: re-classified by `this⇓Used`"),
        ("$this⇓Used", "this: Pass"),
        ("this$⇓Used", "Afterwards `this: Used`"),
        ("this⇓Used; $stamp := 2", "this: Used"),
        ("t.punch(); $price", "`t` may be `this`"),
        ("t.punch(); $punch()", "this: Ticket"),
        ("if (t == g) this⇓Used; $this", "`this` may be `Used` or `Pass`"),
        ("g.$pass(t)", "void pass(Ticket t) ⟨{Ticket}, {}⟩"),
        ("g.$pass(t)", "`Fresh.punch` re-classifies `this` to `Used` (line 7)"),
        ("g.$pass(t)", "Afterwards `this: Ticket`"),
        ("1 $+ rides", "int\n```\n\nEffect: `⟨{}, {Ticket}⟩`"),
        ("new $Used", "State class of the root `Ticket`. Other states: `Fresh` and `Pass`."),
        ("$new Used", "Used() ⟨{}, {Ticket}⟩"),
        ("$Ticket u", r"A ticket, \*valid\* or \<b\>not\</b\>."),
        ("t.price$", "in cents"),
        ("super.$punch()", "Punches it."),
        ("$print(1)", "Writes a line"),
        ("int n := 1; $n", "int n"),
        ("this⇓Used; $this.", "this: Used"),
    ],
)
def test_hover(body, shown):
    assert shown in hover(*in_method(body)).markdown


def test_nothing_to_say_between_statements():
    assert hover(*in_method("rides;  $  rides")) is None


@pytest.mark.parametrize(
    ("body", "target"),
    [
        ("this⇓$Used", ("Used", 8)),
        ("this⇓Used; $stamp", ("stamp", 8)),
        ("this⇓Used; $this", ("Used", 8)),
        ("$punch()", ("punch", 7)),
        ("t.punch(); $punch()", ("punch", 5)),
        ("t.punch(); $rides", ("rides", 7)),
        ("$t.punch()", ("t", 10)),
        ("this.$rides; 1 + * 2", ("rides", 7)),
    ],
)
def test_definition(body, target):
    assert [place(span) for span in definitions(*in_method(body))] == [target]


def test_what_is_built_in_has_no_definition():
    assert definitions(*in_method("new $Object")) == []
