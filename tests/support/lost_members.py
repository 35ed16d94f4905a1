"""Random programs that use a member of the state `A` where it may be gone, and a check of every fix for that.

Each statement comes with a model of what it does. A program tries every choice of its conditions, so the
model tells what each fix's title claims that it prints, and whether a test for `A` can ever hold.
"""

import random
from dataclasses import dataclass, field
from itertools import product

from cursors import at_cursor
from editing import apply
from fickle.ide.documents import document
from fickle.source.codes import Code, Severity
from fickle.source.dialect import Dialect
from fickle.source.text import Text
from programs import linked, outcome

FICKLE = """root class R {
  void toA() { this⇓A }
  void toB() { this⇓B }
  void either(bool c) { if (c) { this⇓B; return; } this⇓C }
  void maybe(bool c) { if (c) toB() }
  void risky(bool c) { toB(); if (c) throw new RuntimeException("no") }
  void bump() { }
  void bumpAndGo() { bump(); toB() }
}
class Helper { static void close(R r) { r.toB() } }
state class B extends R { }
state class C extends R { }
state class A extends R {
  int n;
  A() { n := 7 }
  void bump() { n += 1 }
  int get() { n }
  int loud() { print("loud"); n }
"""
STATEJ = """state class T {
  T() { this!!A(7) }
  void toB() { this!!B }
  void either(bool c) { if (c) { this!!B; return; } this!!C }
  void maybe(bool c) { if (c) toB() }
  void bump() { }
  void bumpAndGo() { bump(); toB() }
  state B { }
  state C { }
  state A(int n) {
  void bump() { n += 1 }
"""

STEPS = [
    # The code, and its steps if `?` is true and if it is false. `@` is the object.
    ("@.toB();", "B", "B"),
    ("@.either(?);", "B", "C"),
    ("@.maybe(?);", "B", ""),
    ("if (?) @.toB();", "B", ""),
    ("@.bump();", "+", "+"),
    ("@.bumpAndGo();", "+B", "+B"),
    ('print("step");', "p", "p"),
    ("for (int i := 0; i < 2 && ?; i++) @.toB();", "B", ""),
    ("if (?) { @.bump(); @.toB(); } else @.either(?);", "+B", "C"),
]
FICKLE_STEPS = [
    ("@.toA();", "A", "A"),
    ("if (?) @.toA();", "A", ""),
    ("Helper.close(@);", "B", "B"),
    ("{ R same := @; same.toB(); }", "B", "B"),
    ("{ R other := if (?) @ else new A(); other.toB(); }", "B", ""),
    ("{ R other := if (?) @ else new A(); other.bumpAndGo(); }", "+B", ""),
    ("{ var fresh := new B(); fresh.toA(); }", "", ""),
    ('try { @.risky(?); } catch (RuntimeException e) { print("step"); }', "Bp", "B"),
]
THIS_STEPS = [("if (?) this⇓B; else this⇓C;", "B", "C"), ("this⇓C;", "C", "C")]
USES = [
    # The code, in which `#` is the member, and how often it is reached if `?` is true and if it is false.
    ("print(#);", 1, 1),
    ("if (?) print(#);", 1, 0),
    ("for (int j := 0; j < 2; j++) print(#);", 2, 2),
    ("{ int oldN := 0; print(# + oldN); }", 1, 1),
]


@dataclass
class Model:
    """One object, and what has been printed. `n` keeps its last value when the object leaves `A`."""

    resets: bool
    state: str = "A"
    n: int = 7
    printed: list = field(default_factory=list)

    def do(self, steps):
        for step in steps:
            if step == "p":
                self.printed.append("step")
            elif step == "+":
                self.n += self.state == "A"
            else:
                self.state, self.n = step, 0 if step == "A" and self.resets else self.n


class Planted:
    """A random program with its model."""

    def __init__(self, seed):
        pick = random.Random(seed)
        form = pick.choice(["this", "this", "variable", "variable", "statej"])
        self.dialect = "statej" if form == "statej" else "fickle"
        pool = STEPS + FICKLE_STEPS * (form != "statej") + THIS_STEPS * 2 * (form == "this")
        self.steps = pick.choices(pool, k=pick.randint(1, 3))
        self.use = pick.choice(USES)
        self.member = "n" if form == "statej" else pick.choice(["n", "n", "get()", "loud()"])
        self.choices = list(product([True, False], repeat=len(self.steps) + 1))
        subject = "x" if form == "variable" else "this"
        written = self.member if subject == "this" and pick.random() < 0.5 else f"{subject}.{self.member}"
        lines = [
            f"    {code} // {index}\n".replace("@", subject).replace("?", f"c{index}").replace("#", written)
            for index, (code, _, _) in enumerate([*self.steps, self.use])
        ]
        parameters = ", ".join(f"bool c{index}" for index in range(len(lines)))
        start = "    var x := new A();\n" * (form == "variable")
        method = f"  void go({parameters}) {{\n{start}{''.join(lines)}  }}\n"
        classes, created = {
            "this": (f"{FICKLE}{method}}}\n", "A"),
            "variable": (f"{FICKLE}}}\nclass Client {{\n{method}}}\n", "Client"),
            "statej": (f"{STATEJ}{method}}} }}\n", "T"),
        }[form]
        calls = [f"new {created}().go({str(choice)[1:-1].lower()});\n" for choice in self.choices]
        self.source = classes + "".join(calls)

    def expected(self, title, fixed):
        """What the program prints, and its verdict, if the fix that gave the text `fixed` does as it says."""
        kind, printed = title.split()[0], []
        copied_at = self._copied_at(fixed) if kind == "Copy" else None
        is_early = "runs earlier" in title
        for choice in self.choices:
            model = Model(resets="no longer resets" not in title, printed=printed)
            for index, (_, if_true, if_false) in enumerate(self.steps):
                if index == copied_at:
                    copy = model.n
                    printed += ["loud"] * (is_early and self.member == "loud()")
                model.do(if_true if choice[index] else if_false)
            for _ in range(self.use[1 if choice[-1] else 2]):
                if model.state != "A" and kind == "Assert":
                    return "|".join(printed), False
                if model.state == "A" or kind != "Run":
                    printed += ["loud"] * (not is_early and self.member == "loud()")
                    printed.append(str(copy if "miss later changes" in title else model.n))
        return "|".join(printed), True

    def _copied_at(self, fixed):
        """The number of the statement before which the copy is made."""
        lines = fixed.splitlines()
        [at] = [index for index, line in enumerate(lines) if line.startswith("    int old")]
        return int(lines[at + 1].rpartition("// ")[2])

    def can_be_in_a(self):
        for choice in self.choices:
            model = Model(resets=True)
            for is_true, (_, if_true, if_false) in zip(choice, self.steps, strict=False):
                model.do(if_true if is_true else if_false)
            if model.state == "A":
                return True
        return False


def check(seed):
    """Run every fix that is offered for one program, and give their titles. A program may have no mistake."""
    planted = Planted(seed)
    analysis, path, _ = at_cursor(planted.source, Dialect(planted.dialect))
    errors = [one for one in analysis.diagnostics(path) if one.severity is Severity.ERROR]
    if not errors:
        return []
    [error] = errors
    assert error.code in (Code.MEMBER_NOT_IN_STATE, Code.ATTRIBUTE_NOT_IN_STATE), (seed, error.message)
    fixes = document(analysis, path).quick_fixes(error.span.start, error.span.start)
    titles = [fix.title for fix in fixes]
    context = f"seed {seed}: {titles} {error.notes}\n{planted.source}"
    can_test = planted.dialect == "fickle" and planted.can_be_in_a()
    assert ("instanceof" in " ".join(error.notes)) == can_test, context
    assert any("instanceof" in title for title in titles) == can_test, context
    if planted.member == "n" and planted.use[1] == 1:
        assert titles[0].startswith(("Copy", "Let")) and fixes[0].is_preferred, context
    for fix in fixes:
        fixed = apply(analysis, fix.edits)[path]
        analysis.open(path, Text.of(planted.source))
        analysis.diagnostics(path)
        printed, verdict = outcome(linked(fixed, planted.dialect))
        assert (printed, verdict == "ok") == planted.expected(fix.title, fixed), f"{fix.title}, {context}"
    return titles
