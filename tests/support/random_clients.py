"""Seeded random programs that follow variables with `instanceof`, `var` and promises.

A line learns a class, does something that may undo that, and then uses a member of the class. The lines
that the checker refuses are taken out, so whatever it wrongly accepts stays in, for a run to expose.
"""

import random

from fickle.source.dialect import Dialect
from random_programs import METHODS, accepted

STATES = {"P": "T", "Q": "T", "S": "P"}
_LOCALS = "var v := new {}; T w := o; var u := w;"


class ClientBody:
    """Draws the lines of a body that has the variables `o`, `v`, `u`, `w` and `n`."""

    def __init__(self, rng, callees, has_this, is_main=False, spawns=False):
        self.rng, self.callees, self.is_main, self.spawns = rng, callees, is_main, spawns
        self.subjects = [*"ovuw", *["this"] * 2 * has_this]

    def pick(self, *forms):
        return self.rng.choice(forms)

    def use(self, x, cls):
        field, other = cls.lower(), self.pick(*self.subjects)
        return self.pick(
            f"print({x}.{field})",
            f"{x}.{field}++",
            f"({x}).in{cls}()",
            f"{x}.{field} := ({self.disturb(x)}; 7)",
            f"{x}.{field} += ({self.disturb(x)}; 1)",
            f"{x}.with{cls}(({self.disturb(x)}; {other}))",
            f"{{ var k := {x}; {self.disturb(x)}; print(k.{field}) }}",
        )

    def disturb(self, x):
        other, cls = self.pick(*self.subjects), self.pick(*STATES)
        variable = self.pick(*"ovuw") if x == "this" else self.pick(x, x, *"ovuw")
        forms = ["1", "print(n)", f"{other}.t++", f"{other}.to{cls}()", f"{other}.reset()", f"{x}.flip()"]
        forms += [f"{variable} := {self.pick(other, f'new {cls}', f'{other}.link')}", f"new Shaker({other})"]
        forms += [f"{other}.link := {x}", f"{other} instanceof {cls}", f"{other}.risky(n)"]
        forms += [f"{other}.{callee}({x}, n)" for callee in self.callees]
        return self.pick(*forms, *[f"this⇓{cls}"] * ("this" in self.subjects))

    def test(self, x, cls):
        plain, other = f"{x} instanceof {cls}", f"{self.pick(*self.subjects)} instanceof {self.pick(*STATES)}"
        side = self.pick("n > 0", other, f"({self.disturb(x)}; n != 1)")
        both = f" {self.pick('&&', '&&', '||')} ".join(self.rng.sample([plain, side], 2))
        return self.pick(plain, f"({x}) instanceof {cls}", both, both, f"!(!({plain}) || {side})")

    def learn(self, x, cls):
        forms = [f"{x}.to{cls}()", f"{x}.via{cls}({self.pick(*'ovuw')} := {self.pick(*self.subjects)})"]
        forms += [f"this⇓{cls}" if x == "this" else f"{x} := new {cls}", f"{x}.reset()"]
        return self.pick(*forms, f"if (!({self.test(x, cls)})) {x}.to{cls}()")

    def line(self):
        x, cls = self.pick(*self.subjects), self.pick(*STATES)
        learn, test, use, disturb = self.learn(x, cls), self.test(x, cls), self.use(x, cls), self.disturb(x)
        turns, jump = "for (int i := 0; i < 2; i++)", self.pick("break", "continue")
        leave = 'throw new RuntimeException("")' if self.is_main else "return 0"
        forms = [
            f"{learn}; {use}",
            f"{learn}; {disturb}; {use}",
            f"if ({test}) {{ {disturb}; {use} }}",
            f"if ({test}) {{ {use} }} else {{ {self.pick(use, disturb, disturb)} }}",
            f"if ({test}) {{ }} else {{ {learn} }} {use}",
            f"if (n == 2 && !({test})) {leave}; if (!({test})) {self.pick(leave, learn)}; {use}",
            f"print({test} && ({use}; true))",
            f"print(!({test}) || ({use}; false))",
            f"{learn}; {turns} {{ {use}; {disturb}; if (i == n) {jump}; {self.learn(x, cls)} }} {use}",
            f"for (int i := 0; i < 2 && ({test}); i++) {{ {use}; {disturb} }}",
            f"{turns} {{ if (!({test})) {jump}; {use}; {disturb} }}",
            f"{learn}; try {{ {disturb}; 1 / n; {self.learn(x, cls)} }} catch (Exception e) {{ {use} }}",
            f"try {{ {disturb}; 1 / n; {learn} }} catch (Exception e) {{ {self.pick(learn, '')} }} {use}",
            f"{learn}; assert {x} instanceof T; {use}",
        ]
        if self.spawns:
            forms += [f"{learn}; spawn({guarded(self.pick(use, disturb))}); {self.use(x, cls)}"]
        chosen = self.pick(*forms)
        return "@" + (guarded(chosen) if self.is_main else f"{chosen};")

    def lines(self, count):
        return [_LOCALS.format(self.pick(*STATES)), *[self.line() for _ in range(count)]]


def guarded(code):
    return f"try {{ {code} }} catch (Exception failure) {{ print(failure) }}"


def _method(rng, header, callees, has_this=True, spawns=False):
    return [header, "{", *ClientBody(rng, callees, has_this, spawns=spawns).lines(3), "n }"]


def _family(rng, spawns):
    lines = ["class Base {", "int first(T o, int n) {", "if (!(this instanceof T)) return 0;"]
    lines += [*ClientBody(rng, METHODS[1:], True).lines(2), "n } }"]
    lines += ["root class T extends Base { int t; T link; T() { link := this }"]
    lines += ["void reset() ⇓P { this⇓P } void flip() { this⇓Q }"]
    lines += ["void risky(int n) ⇓S { this⇓Q; 1 / n; this⇓S }"]
    for cls in STATES:
        lines += [f"void to{cls}() ⇓{cls} {{ if (!(this instanceof {cls})) this⇓{cls} }}"]
        lines += [f"void via{cls}(T o) ⇓{cls} {{ o.flip(); to{cls}() }}"]
    lines += [*[f"int {name}(T o, int n) {{ t }}" for name in METHODS], "}"]
    for cls, above in STATES.items():
        field = cls.lower()
        lines += [f"state class {cls} extends {above} {{ int {field} := 3;"]
        lines += [f"void in{cls}() {{ {field}++ }} void with{cls}(T o) {{ link := o; {field}++ }}"]
        lines += [f"@void reset() {rng.choice(['', '⇓S', '⇓Q'])} {{ this⇓{rng.choice('PQS')} }}"]
        lines += [f"@void flip() {rng.choice(['', '⇓P'])} {{ if (t > 0) return; this⇓{rng.choice('PQS')} }}"]
        for name in rng.sample(METHODS, 2):
            later = METHODS[METHODS.index(name) + 1 :]
            lines += _method(rng, f"int {name}(T o, int n)", later, spawns=spawns and name == "a")
        lines.append("}")
    return lines


def _every_call():
    """Each method from each state, with an argument that is the receiver and one that is not."""
    made = "if (k % 3 == 0) new P else if (k % 3 == 1) new Q else new S"
    calls = ["Client.go(y, k / 6)", *[f"x.{name}(y, k / 6)" for name in ("first", *METHODS)]]
    start = f"T x := {made}, y := if (k / 3 % 2 == 0) x else new S;"
    return [f"for (int k := 0; k < 18; k++) {{ {start} {guarded(call)} }}" for call in calls]


def client_program(seed, threads=True):
    """With threads, the `spawn` stands in the main program, or in a class that it reaches."""
    rng = random.Random(seed)
    where = rng.choice(["main", "main", "far", "methods"]) if threads else None
    lines = _family(rng, where == "methods")
    lines += ["class Shaker { Shaker(T o) { o.flip() } }", "class Client {"]
    lines += [*_method(rng, "static int go(T o, int n)", METHODS, has_this=False), "}"]

    def call():
        calls = ["Client.go(o, {})", "o.first(o, {})", "o.a(o, {})", "o.b(o.link, {})", "o.risky({})"]
        return guarded(rng.choice(calls).format(rng.randrange(3)))

    if where == "far":
        lines += [f"class Far {{ static void go(T o) {{ spawn({call()}) }} }}"]
        lines += ["class Near { static void go(T o) { Far.go(o) } }"]
    lines += [f"T o := new {rng.choice('PQS')}; int n := {rng.randrange(3)};"]
    lines += {"main": [f"spawn({call()});"], "far": ["Near.go(o);"]}.get(where, [])
    lines += [call(), *ClientBody(rng, METHODS, False, True, where == "main").lines(3), call(), "print(o);"]
    if not threads:
        lines += _every_call()
    return accepted(lines, Dialect.FICKLE)
