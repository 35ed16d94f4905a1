"""Seeded random programs with states of parameters and results, promises that decide, and aliases.

`Kit` has a right method for each form. `Odd` overrides them with random bodies, which changes their targets
and whether they are creating. As in `random_clients`, the lines that the checker refuses are taken out, so
whatever it wrongly accepts stays in, for a run to expose.
"""

import random

from fickle.source.dialect import Dialect
from random_clients import STATES, ClientBody, guarded
from random_programs import accepted

_PARAMETERS = "(T o, T w, int n)"
_OTHER_STATE = {"P": "Q", "Q": "P", "S": "Q"}


class _ProtocolBody(ClientBody):
    """A body that learns, loses and uses states through the methods of the `Kit` in its variable `kit`."""

    def __init__(self, rng, has_this, **options):
        super().__init__(rng, [], has_this, **options)

    def value(self, x):
        """Gives an expression that may or may not be the object `x`."""
        other, cls = self.pick(*self.subjects), self.pick(*STATES)
        return self.pick(
            x,
            other,
            f"new {cls}",
            f"{other}.link",
            f"kit.give({x}, {other}, n)",
            f"kit.make{cls}({x}, {other}, n)",
            f"(if (n == 1) {x} else new {cls})",
            f"(try {{ 1 / n; new {cls} }} catch (Exception oops) {{ {x} }})",
            f"({self.pick(*'ovuw')} := {x})",
        )

    def use(self, x, cls):
        field, disturb = cls.lower(), f"({self.disturb(x)}; n)"
        return self.pick(
            f"print({x}.{field})",
            f"print({x}.{field})",
            f"print(kit.need{cls}({x}, {self.value(x)}, n))",
            f"kit.need{cls}({x}, {x}, {disturb})",
            f"new Needs{cls}({x})",
            f"{x}.{field} := {disturb}",
            f"{x}.with{cls}({disturb})",
            f"kit.make{cls}({x}, {x}, n).with{cls}({disturb})",
        )

    def disturb(self, x):
        one, other, variable = self.value(x), self.value(x), self.pick(*"ovuw")
        return self.pick(
            f"({one}).flip()",
            f"{self.pick(*self.subjects)}.flip()",
            f"{variable} := {one}",
            f"({variable} := {one}; {variable}.flip())",
            f"({self.pick(*'ovuw')}.flip(); {variable} := {x})",
            f"kit.touch({one}, {other}, n)",
            f"new Shaker({one})",
            f"{variable}.link := {x}",
            f"{x}.is{self.pick(*STATES)}(n)",
        )

    def test(self, x, cls):
        other = self.pick(*self.subjects)
        forms = [f"{x}.is{cls}(n)", f"kit.decide{cls}({x}, {self.value(x)}, n)"]
        forms += [f"!{x}.is{_OTHER_STATE[cls]}(n)", f"({self.disturb(x)}; {x} instanceof {cls})"]
        forms += [f"({x} := {self.value(other)}) instanceof {cls}"] * (x != "this")
        plain, side = self.pick(*forms), self.pick("n > 0", f"{other}.isQ(n)", f"({self.disturb(x)}; n != 1)")
        return self.pick(plain, plain, self.pick(" && ", " || ").join(self.rng.sample([plain, side], 2)))

    def learn(self, x, cls):
        forms = [f"{x}.to{cls}()", f"kit.leave{cls}({x}, {self.value(x)}, n)", self.test(x, cls)]
        if x != "this":
            forms += [f"{x} := new {cls}", f"{x} := kit.make{cls}({self.value(x)}, {x}, n)"]
        return self.pick(*forms)

    def line(self):
        return self.line_of_aliases() if self.rng.random() < 0.4 else super().line()

    def line_of_aliases(self):
        """Gives a line in which one variable may come to hold the object of another, and re-classifies it."""
        x, y, cls = self.pick("v", "u"), self.pick("o", "w"), self.pick(*STATES)
        copy, use = f"{y} := {self.pick(x, x, self.value(x))}", f"print({x}.{cls.lower()})"
        flip = self.pick(f"{y}.flip()", f"new Shaker({y})", f"kit.touch({y}, {y}, n)")
        form = self.pick(
            f"{copy}; {flip}; {use}",
            f"if (n == 1) {{ }} else {copy}; {flip}; {use}",
            f"if (n == 1) {copy}; {flip}; {use}",
            f"for (int i := 0; i < 2; i++) {{ {flip}; {use}; {copy} }}",
            f"try {{ {copy}; 1 / n }} catch (Exception e) {{ {flip}; {use} }}",
            f"{copy}; try {{ {flip}; 1 / n }} catch (Exception e) {{ {use} }}",
            f"kit.leave{cls}({x}, {x} := {self.pick(y, self.value(y))}, n); {use}",
        )
        code = f"{x} := new {cls}; {y} := new {self.pick(*STATES)}; {form}"
        return "@" + (guarded(code) if self.is_main else f"{code};")

    def lines(self, count):
        first = self.pick("new P", "new Q", "kit.makeS(o, w, n)")
        second = self.pick("new P", "new Q", "v", "kit.give(v, w, n)")
        return [f"var v := {first}; var u := {second};", *[self.line() for _ in range(count)]]


def _states():
    lines = ["root class T { T link; T() { link := this }"]
    lines += ["void flip() { if (this instanceof P) this⇓Q else this⇓P }"]
    for cls, other in _OTHER_STATE.items():
        choice = f"if (n > 0) {{ this⇓{cls}; true }} else {{ this⇓{other}; false }}"
        lines += [f"void to{cls}() ⇓{cls} {{ this⇓{cls} }}"]
        lines += [f"bool is{cls}(int n) ⇓{cls} else {other} {{ {choice} }}"]
    lines.append("}")
    for cls, above in STATES.items():
        field = cls.lower()
        lines += [f"state class {cls} extends {above} {{ int {field} := 3;"]
        lines += [f"void with{cls}(int n) {{ {field} += n }} }}"]
        lines += [f"class Needs{cls} {{ Needs{cls}(T⇓{cls} o) {{ o.{field}++ }} }}"]
    return [*lines, "class Shaker { Shaker(T o) { o.flip() } }"]


def _kits(rng):
    def step():
        x, cls = rng.choice("ow"), rng.choice("PQS")
        forms = ["1", "1", f"{x}.flip()", f"{x}.link.flip()", f"{x}.to{cls}()", f"new {cls}.flip()"]
        return rng.choice([*forms, "o := w", "w := new Q"])

    def result(cls):
        tested = f"if (o instanceof {cls}) o else new {cls}"
        return rng.choice([f"new {cls}", "new Q", "o", "w", "o.link", tested, f"(w.to{cls}(); w)"])

    def decision(cls):
        forms = [f"o.is{cls}(n)", f"!o.is{_OTHER_STATE[cls]}(n)", f"w.is{cls}(n)", f"o instanceof {cls}"]
        return rng.choice(
            [*forms, *[f"(o.to{rng.choice('PQS')}(); {one})" for one in ("true", "false", "n > 1")]]
        )

    def either(first, second):
        return rng.choice(
            [first, f"if (n == 1) return {first}; {second}", f"if (n == 1) {first} else {second}"]
        )

    methods = [(f"void touch{_PARAMETERS}", "", step()), (f"T give{_PARAMETERS}", "new P", result("P"))]
    for cls, other in _OTHER_STATE.items():
        field = cls.lower()
        methods += [
            (f"int need{cls}(T⇓{cls} o, T w, int n)", f"o.{field}", f"{step()}; o.{field}"),
            (f"T⇓{cls} make{cls}{_PARAMETERS}", f"new {cls}", either(result(cls), result(cls))),
            (f"void leave{cls}{_PARAMETERS} o⇓{cls}", f"o.to{cls}()", f"{step()}; o.to{cls}(); {step()}"),
            (
                f"bool decide{cls}{_PARAMETERS} o⇓{cls} else {other}",
                f"o.is{cls}(n)",
                either(decision(cls), decision(cls)),
            ),
        ]
    lines = ["class Kit {", *[f"{header} {{ {right} }}" for header, right, _ in methods], "}"]
    return [*lines, "class Odd extends Kit {", *[f"@{header} {{ {odd} }}" for header, _, odd in methods], "}"]


def protocol_program(seed, threads=True):
    """Without threads, each client is called with two arguments that are the same, and two that are not."""
    rng = random.Random(seed)
    lines = [*_states(), *_kits(rng)]
    lines += ["state class Host extends T {", "int go(Kit kit, T o, T w, int n) {"]
    lines += [*_ProtocolBody(rng, has_this=True).lines(4), "n } }", "class Client {"]
    calls = ["Client.apart(kit, o, w, n)", "Client.inside(kit, w, n)"]
    lines += ["static void apart(Kit kit, T o, T w, int n) { new Host.go(kit, o, w, n) }"]
    lines += ["static void inside(Kit kit, T w, int n) { var h := new Host; h.go(kit, h, w, n) }"]
    for name in ("first", "second", "third"):
        lines += [f"static int {name}(Kit kit, T o, T w, int n) {{"]
        lines += [*_ProtocolBody(rng, has_this=False, spawns=threads and name == "third").lines(4), "n }"]
        calls.append(f"Client.{name}(kit, o, w, n)")
    lines += ["}", f"Kit kit := new Odd; int n := {rng.randrange(3)}; T o := new P, w := o;"]
    if threads:
        lines.append(f"spawn({guarded(rng.choice(['o.flip()', *calls[:-1]]))});")
    lines += _ProtocolBody(rng, has_this=False, is_main=True, spawns=threads).lines(3)
    if threads:
        lines += [guarded(call) for call in rng.sample(calls, 2)]
    else:
        start = "n := k % 3; o := if (k == 1) new Q else new S; w := if (k < 3) o else new P;"
        lines += [f"for (int k := 0; k < 6; k++) {{ {start} {guarded(call)} }}" for call in calls]
    return accepted([*lines, "print(o);"], Dialect.FICKLE)
