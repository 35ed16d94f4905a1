"""States of parameters and results, promises that decide, and origins. Each line is one program."""

import pytest
from cursors import at_cursor
from fickle.project.analysis import Analysis
from fickle.source.text import Text
from markers import assert_marked

AROUND = """\
root class Pen { void reset() ⇓Capped { this⇓Capped } bool probe() { true } }
state class Capped extends Pen { int cap; bool probe() ⇓Ready else Capped { this⇓Ready; true } }
state class Ready extends Pen { int ink; }
class Desk {
  Pen spare;
  Pen⇓Ready make() { if (true) return new Ready; new Ready }
  Pen same(Pen p) { p }
  int use(Pen⇓Ready p, int n) { p.ink }
  int shut(Pen a, Pen b) b⇓Capped { b.reset(); 0 }
"""
MEMBERS = """
void m() { var x := make(); make().reset(); use(x, shut(x, new Ready)) }
void m() { var x := make(); use(x, shut(null, x)) } //~ wrong-state
void m(Pen⇓Ready p) { use(p, shut(null, p := new Ready)) }
void m(Pen⇓Ready p) { same(null).reset(); p.ink } //~ member-not-in-state
void m(Pen p) { shut(null, p); p.cap }
void m() { var x := make(); Pen y; while (true) { y.reset(); x.ink; y := x } } //~ member-not-in-state
void m(Pen⇓Ready x, Pen y) { try { y := null } catch (Exception e) { y.reset(); use(x, 1) } } //~ wrong-state
void m() { var x := new Capped; while (true) { if (x.probe()) x.ink; x := spare } } //~ member-not-in-state
void m() { var x := new Capped; if ((1; x instanceof Ready)) x.ink }
void m() { var x := new Capped; if ((1; x instanceof Ready)) x.cap; x.cap }
void m(Object o) { if ((1; o instanceof Ready)) { var y := o; y := this } }
void m(Pen⇓Ready p) { spawn(new Desk.use(p, 1)) } //~ wrong-state
bool m(Pen p) p⇓Ready else Pen { try { p instanceof Ready } catch (Exception e) { true } } //~ broken-promise
bool m(Pen p) p⇓Ready else Capped { if (p instanceof Ready) return true; p.reset(); false }
Pen⇓Ready m() { spare } //~ wrong-state
Pen⇓Ready kept; //~ syntax-error
"""


@pytest.mark.parametrize("member", MEMBERS.strip().split("\n"))
def test_member(member):
    assert_marked(f"{AROUND}{member}\n}}")


@pytest.mark.parametrize("dialect", ["statej", "mcl"])
@pytest.mark.parametrize("header", ["int m(A⇓A a)", "int m(A a) a⇓A"])
def test_other_dialects_refuse_the_forms(dialect, header):
    assert_marked(f"class A {{ static {header} {{ 1 }} }} //~ wrong-dialect", dialect)


def test_a_lost_state_is_explained_by_both_origins():
    analysis, path, _ = at_cursor(f"{AROUND}int m(Pen⇓Ready p, Pen q) {{ q.reset(); p.ink }} }}")
    [error] = analysis.diagnostics(path)
    assert [step.at.span.text for step in error.related][:3] == ["q.reset()", "p", "q"]
    assert "both come from the caller" in error.notes[1]


def test_callers_follow_a_summary_and_nothing_else(tmp_path):
    analysis, desk, user = Analysis(), str(tmp_path / "desk.fickle"), str(tmp_path / "user.fickle")
    text = AROUND + "void f(Pen a, Pen b) ⟨{Pen}, {}⟩ { b.reset() }\nvoid g(Pen a) { a.reset(); g(a) } }"

    def rechecks(old, new, client="d.f(x, d.make())"):
        analysis.open(desk, Text.of(text))
        analysis.open(user, Text.of(f"class U {{ int m(Desk d) {{ var x := d.make(); {client}; x.ink }} }}"))
        analysis.diagnostics(desk), analysis.diagnostics(user)
        before = analysis.bodies_checked()
        analysis.open(desk, Text.of(text.replace(old, new)))
        codes = [found.code for path in (desk, user) for found in analysis.diagnostics(path)]
        return analysis.bodies_checked() - before, codes

    assert rechecks("{ b.reset() }", "{ print(1); b.reset() }") == (1, [])
    assert rechecks("{ b.reset() }", "{ a.reset() }") == (2, ["member-not-in-state"])
    assert rechecks("return new Ready", "{ Pen p := spare; if (p instanceof Ready) return p }") == (
        2,
        ["member-not-in-state"],
    )
    assert rechecks("a.reset(); g(a)", "new Pen.reset(); g(a)", "d.g(x)")[1] == []
