"""`instanceof`, `var`, promises, and main programs that start no thread. Each line is one program."""

import pytest
from cursors import at_cursor
from fickle.check.rules import loops
from markers import assert_marked

AROUND = """\
class Thing { void poke() { } }
root class Pen extends Thing { void reset() ⇓Capped { this⇓Capped } void take(Object o) ⇓Pen { } }
state class Capped extends Pen { int cap; void uncap(Object o) ⇓Ready { this⇓Ready } }
state class Ready extends Pen { int ink; }
state class Leaking extends Ready { }
class Cup extends Thing { int size; }
class Noisy { static void go() { spawn(1) } void run() { } }
"""

BODIES = """
if ((p) instanceof Ready) p.ink
if (p instanceof Ready && b) p.ink; else p.ink //~ member-not-in-state
if (!(b || !(p instanceof Ready))) p.ink
if ({ p instanceof Ready }) 1 //~ syntax-error
if ((b; p instanceof Ready)) p.ink
if (p instanceof Ready == true) p.ink //~ member-not-in-state
p instanceof Ready || (return); p.ink
if (p instanceof Ready && (return)) p.ink //~ member-not-in-state
if (b && (p.reset(); b)) p.cap //~ member-not-in-state
if (q instanceof Ready && (p.reset(); b)) p.cap
var x := new Capped; x instanceof Ready; !(x instanceof Ready); x.cap
var x := new Capped; b && x instanceof Ready; x.cap //~ member-not-in-state
var x := new Leaking; assert x instanceof Pen; x.ink
while (!(p instanceof Ready)) q.reset(); p.ink
while (!(p instanceof Ready)) { if (b) break } p.ink //~ member-not-in-state
assert p instanceof Ready; p := p; p.ink //~ member-not-in-state
assert p instanceof Ready; p := new Capped; p := q
p.reset(); (p).uncap(null); p.ink
p.reset(); p.uncap(p := q); p.ink //~ member-not-in-state
p.reset(); p.uncap((spawn(p := q); null)); p.ink //~ member-not-in-state
var x := new Ready; x.take(null); x.ink
var x := new Ready; try { p := q } catch (Exception e) { x.ink }
var x := new Ready; try { x := new Ready } catch (Exception e) { x.ink } //~ member-not-in-state
var x := new Ready; try { x.reset(); x.uncap(q) } catch (Exception e) { x.ink } //~ member-not-in-state
var x := new Ready; spawn(x.reset(); x := q); x.ink
var x := new Ready; spawn(x.ink) //~ member-not-in-state
Thing t; assert t instanceof Cup; spawn(t.size); p.reset(); t.size
Thing t; assert t instanceof Cup; while (b) { t instanceof Pen; t := p }
Thing t; assert t instanceof Cup; while (b) { var u := t; u := p; t := u }
var c := new Cup; c := p; c.size //~ type-mismatch
var x := new Redy; x.ink //~ unknown-class
var x := p; x := new Redy; x.ink //~ unknown-class
var a := new int[2]; var s := "s"; a[0] + s
var x := print(1) //~ type-mismatch
var x := (return) //~ type-mismatch
if (p instanceof ) 1 //~ syntax-error
var x //~ unknown-class
null instanceof Pen //~ type-mismatch
new int[1] instanceof Object //~ type-mismatch
if (p instanceof Cup) 1; p.reset() //~ type-mismatch
Pen instanceof := p; int var := 1; if (instanceof instanceof Ready) instanceof.ink + var
"""

PROGRAMS = """
class var { } class A { void m() { var x := new Cup } } //~ type-mismatch
class var { } class A { var m() { var x := null; x } }
class instanceof { instanceof() { } } instanceof i := new instanceof; print(i instanceof instanceof)
class A { } root class R extends A { } state class S extends R { int n; } class B { int m(A a) { if (a instanceof S) a.n else 0 } }
state class S extends Pen { int m() { reset(); cap } int n() { super.reset(); cap } }
state class S extends Pen { int m() { if (this instanceof Ready) ink else 0 } }
state class S extends Pen { int m(Pen⇓Ready x) { this⇓S; x.ink } } //~ member-not-in-state
state class S extends Pen { void m() ⇓Ready { throw new RuntimeException("") } }
state class S extends Pen { int m() ⇓Ready { return (this⇓Leaking; 1) } }
state class S extends Pen { void m(bool b) ⇓S { while (b) { if (b) return; this⇓Ready } this⇓S } } //~ broken-promise
state class S extends Pen { void m() ⟨{}, {Pen}⟩ ⇓Ready { assert this instanceof Ready } } //~ effect-exceeded
state class S extends Ready { void m() ⟨{}, {Pen}⟩ ⇓Ready { } }
state class S extends Pen { static void m() ⇓S { } } //~ bad-reclassification
state class S extends Pen { void m() ⇓S {Pen} { } } //~ syntax-error
state class S extends Pen { S() ⇓S { } } //~ syntax-error
state class S extends Pen { void m() throws Exception ⇓S { } } //~ syntax-error
state class S extends Pen { void take(Object o) ⇓S { } } state class T extends S { void take(Object o) { this⇓Ready } } //~ broken-promise
abstract state class S extends Pen { abstract void m() ⇓Ready; int n(Pen⇓Capped c) { m(); c.cap } } //~ member-not-in-state
Pen p; (p := new Ready).ink
var p := new Ready; p.ink; spawn(1) //~ member-not-in-state
var p := new Ready; p.ink; Noisy[] all //~ member-not-in-state
var p := new Ready; p.ink; new A; class A extends B { } class B { void m() { Noisy.go() } } //~ member-not-in-state
var p := new Ready; p.ink; new A; class A { } class B extends A { void m() { Noisy.go() } }
var p := new Ready; p.ink; Thing Noisy; Noisy.poke()
var p := new Ready; p.ink; { Thing Noisy } Noisy.go() //~ member-not-in-state
var p := new Ready; p.ink; new A; class A { Thing Noisy; void m() { Noisy.poke() } }
var p := new Ready; p.ink; new R; root class R { void m() { this⇓S } } state class S extends R { Noisy n; } //~ member-not-in-state
"""  # noqa: E501


@pytest.mark.parametrize("body", BODIES.strip().split("\n"))
def test_body(body):
    assert_marked(f"{AROUND}class Clerk {{ void m(Pen p, Pen q, bool b) {{\n{body}\n}} }}")


@pytest.mark.parametrize("program", PROGRAMS.strip().split("\n"))
def test_program(program):
    assert_marked(AROUND + program)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("statej", "class A { bool m(A a) { a instanceof A } }"),
        ("statej", "class A { int m() { var n := 1; n } }"),
        ("statej", "state class A { state S { void m() !!S { } } }"),
        ("mcl", "class A { static bool m(A a) { a instanceof A } }"),
        ("mcl", "class A { static int m() { var n := 1 } }"),
        ("mcl", "class A { static int m() ⇓A { 1 } }"),
    ],
)
def test_other_dialects_refuse_the_forms(dialect, text):
    assert_marked(f"{text} //~ wrong-dialect", dialect)


def test_the_error_points_at_the_call_that_took_the_member_away():
    analysis, path, _ = at_cursor(f"{AROUND}var p := new Capped; p.uncap(null); var q := p; q.reset(); p.cap")
    [error] = analysis.diagnostics(path)
    assert [step.at.span.text for step in error.related][:2] == ["p.uncap(null)", "q.reset()"]


@pytest.mark.parametrize(
    "link",
    [
        "x@ := x^",
        "if (b) x@ := x^",
        "while (b) { x@ := x^ }",
        "x@ := x^; x@.take(null)",
        "x@ := if (b) x^ else x@",
        "x@ := if b then { (x^) } else null",
    ],
)
def test_a_chain_of_copies_takes_few_turns(link, monkeypatch):
    turns, one_turn, size = [], loops._one_turn, 60
    monkeypatch.setattr(loops, "_one_turn", lambda c, node: turns.append(node) or one_turn(c, node))
    variables = "".join(f"var x{i} := new Ready; " for i in range(size + 1))
    chain = "".join(link.replace("@", str(i)).replace("^", str(i + 1)) + "; " for i in range(size))
    loop = f"while (b) {{ {chain} x{size} := new Capped }}"
    assert_marked(f"{AROUND}bool b; {variables} {loop} x0.ink //~ member-not-in-state")
    assert turns.count(turns[0]) <= 6


def test_nested_loops_take_few_turns(monkeypatch):
    turns, one_turn, depth = [], loops._one_turn, 20
    monkeypatch.setattr(loops, "_one_turn", lambda c, node: turns.append(node) or one_turn(c, node))
    nest = "".join(f"var x{i} := new Ready; while (b) {{ " for i in range(depth))
    ends = "".join(f"x{i} := new Capped }} " for i in reversed(range(depth)))
    assert_marked(f"{AROUND}bool b; {nest} {ends}")
    assert depth <= len(turns) <= 3 * depth * depth
