"""Seeded random programs that keep to the constructs of Fickle_MT or FSJ, with integers and `print`.

As in `random_programs`, the statements that the checker refuses are taken out again.
"""

import random

from fickle.source.dialect import Dialect
from random_programs import METHODS, accepted


def _fickle_statement(rng, own, callees, depth=1):
    def receiver():
        return rng.choice(["this", "this", "o", "link", f"(new {rng.choice('PQS')})", "(o := this)"])

    def number():
        calls = [f"{receiver()}.{name}({receiver()})" for name in callees]
        return rng.choice(["1", "t", own, own, rng.choice("pqs"), "base.plain()", "this.plain()", *calls])

    move = f"this⇓{rng.choice('PQST')}"
    forms = [move, move, f"print({number()} + {number()})", f"{own} := {number()}", f"{own} += {number()}"]
    forms += [f"link := {receiver()}", f"base := {receiver()}", f'print("is " + {receiver()})', f"{own}++"]
    forms += [f"({move}).{rng.choice('pqs')} := {number()}", f"{{ T k := {receiver()}; k.t := {number()} }}"]
    forms += [f"spawn(o.{name}(o))" for name in callees[-1:]]
    if depth and rng.random() < 0.3:
        one, other = [_fickle_statement(rng, own, callees, 0) for _ in "12"]
        return f"if ({number()} > 0 {rng.choice(['&&', '||'])} o != null) {one}; else {other}"
    return rng.choice(forms)


def _fickle_program(rng):
    lines = ["class Base { int plain() { this.inner() } int inner() { 1 } }"]
    lines += ["root class T extends Base { int t; T link; Base base; T tied() { base := link := this }"]
    lines += [*[f"int {name}(T o) {{ t }}" for name in METHODS], "}"]
    for cls, above in (("P", "T"), ("Q", "T"), ("S", "P")):
        lines.append(f"state class {cls} extends {above} {{ int {cls.lower()};")
        for rank, name in enumerate(METHODS):
            body = [f"@{_fickle_statement(rng, cls.lower(), METHODS[rank + 1 :])};" for _ in range(3)]
            lines += [f"int {name}(T o) {{ tied();", *body, "t }"]
        lines.append("}")
    lines.append(f"T x := (new {rng.choice('PQS')}).tied(), y := new {rng.choice('PQS')};")
    calls = [f"x.{rng.choice(METHODS)}({rng.choice('xy')})" for _ in range(4)]
    return accepted([*lines, f"spawn({calls[0]}; {calls[1]}); {calls[2]}; {calls[3]}"], Dialect.FICKLE)


def _fsj_program(rng):
    lines, moves = [], ["this!!U(1)", "this!!V"]
    for start in ("state class T { T() { this!!V }", "state class Z extends T { Z() { this!!V }"):
        lines.append(start)
        for state in ("U(int u)", "V"):
            lines.append(f"state {state} {{")
            for name in METHODS if state == "V" else rng.sample(METHODS, 2):
                later = METHODS[METHODS.index(name) + 1 :]
                forms = [*moves, "print(u)", *[f"{to}.{one}(o)" for one in later for to in ("this", "o")]]
                lines += [f"void {name}(T o) {{", *[f"@{rng.choice(forms)};" for _ in range(3)], "}"]
            lines.append("}")
        lines.append("}")

    def calls():
        return " ".join(f"{rng.choice('xy')}.{rng.choice(METHODS)}({rng.choice('xy')});" for _ in range(3))

    lines += ["state class Job { Job(T x, T y) { this!!ON(x, y) }"]
    lines += [f"state ON(T x, T y) {{ void run() {{ {calls()} }} }} }}"]
    lines += ["T x = new T(), y = new Z(); spawn(new Job(x, y)); spawn(new Job(y, x));", calls()]
    return accepted(lines, Dialect.STATEJ)


def calculus_program(seed, dialect):
    return (_fickle_program if dialect == "fickle" else _fsj_program)(random.Random(seed))
