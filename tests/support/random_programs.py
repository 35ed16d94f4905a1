"""Seeded random programs that the checker accepts.

Statements are drawn without regard to the class or state of `this`, and those that the checker refuses are
taken out again. So whatever it wrongly accepts stays in, for a run to expose.
"""

import random

from cursors import at_cursor
from fickle.source.dialect import Dialect

METHODS = ["a", "b", "c"]
_GUARD = "} catch (Exception e) { print(e) }"


def _number(rng, fields, calls, depth=1):
    forms = ["1", "n", *fields, *fields]
    if depth:
        one, other = _number(rng, fields, calls, 0), _number(rng, fields, calls, 0)
        forms += [f"({one} {rng.choice('+-*/')} {other})", f"(-{one})", f"(new int[2])[{one} % 2]"]
        forms += [f"({one} + {call})" for call in calls] + [f"({call} + {one})" for call in calls]
    return rng.choice(forms)


def _statement(rng, fields, calls, moves, depth=1):
    def number():
        return _number(rng, fields, calls)

    field = rng.choice(fields)
    forms = [f"print({number()})", f"{field} := {number()}", f"this.{field} += {number()}", f"{field}++"]
    forms += [*calls, *moves, rng.choice(moves)]
    if depth and rng.random() < 0.45:
        one, other = [_statement(rng, fields, calls, moves, 0) for _ in "12"]
        jump = rng.choice(["break", "continue", f"return {field}", 'throw new RuntimeException("")'])
        forms = [
            f"if ({number()} > 0 && !(n == 2)) {one}; else {other}",
            f"if (n > 0) {{ {one} }}",
            f"for (int i := 0; i < 2; i++) {{ {one}; if (i == n) {jump}; {other} }}",
            f"try {{ {one}; 1 / n; {other} }} catch (Exception e) {{ {field}++ }}",
            f"{{ int k := {number()}; assert k == k; {one} }}",
        ]
    return rng.choice(forms)


def _method(rng, name, fields, moves, has_super):
    """Methods call only later ones, so that every run ends."""
    later = METHODS[METHODS.index(name) + 1 :]
    calls = [f"{rng.choice(['', 'this.', 'o.'])}{callee}(o, n)" for callee in later]
    calls += [f"super.{name}(o, n)"] * has_super + [f"Help.{callee}(o)" for callee in later[:1]]
    body = [f"@{_statement(rng, fields, calls, moves)};" for _ in range(rng.randrange(1, 5))]
    return [f"int {name}(T o, int n) {{", *body, "n }"]


def _help():
    return ["class Help {", *[f"static int {name}(T o) {{ o.{name}(o, 1) }}" for name in METHODS], "}"]


def _calls(rng):
    calls = [
        f"{rng.choice('xxy')}.{rng.choice(METHODS[:2])}({rng.choice('xy')}, {rng.randrange(3)})" for _ in "12"
    ]
    return " ".join(f"try {{ {call} {_GUARD}" for call in calls[: rng.choice([1, 2])])


def fickle_program(seed, threads=True):
    rng = random.Random(seed)
    moves = [f"this⇓{target}" for target in "PQST"]
    lines = ["root class T { int t := 2;", *[f"int {name}(T o, int n) {{ t }}" for name in METHODS], "}"]
    for cls, above, own in (("P", "T", ["p"]), ("Q", "T", ["q"]), ("S", "P", ["s", "p"])):
        lines.append(f"state class {cls} extends {above} {{ int {own[0]} := 3;")
        for name in rng.sample(METHODS, rng.choice([2, 3])):
            lines += _method(rng, name, [*own, *own, "t", rng.choice("pqs")], moves, True)
        lines.append("}")
    lines += [*_help(), f"T x := new {rng.choice('PQS')}, y := new {rng.choice('PQS')}();"]
    lines += [f"spawn({_calls(rng)});" if threads else _calls(rng), _calls(rng), "print(x);"]
    return accepted(lines, Dialect.FICKLE)


def statej_program(seed):
    rng = random.Random(seed)
    states = {"U": ["u"], "V": ["v", "u"], "W": []}
    moves = ["this!!U(n)", "this!!V(1, 2)", "this!!W"]
    lines = []
    for cls, start in (("T", "state class T { int t;"), ("Z", "state class Z extends T {")):
        lines += [start, f"{cls}() {{ {rng.choice(moves).replace('n', '1')} }}"]
        for state, own in states.items():
            lines.append(f"state {state}({', '.join(f'int {name}' for name in own)}) {{")
            for name in METHODS if (cls, state) == ("T", "U") else rng.sample(METHODS, rng.choice([1, 2, 3])):
                lines += _method(rng, name, [*own, *own, "t", rng.choice("uv")], moves, cls == "Z")
            lines.append("}")
        lines.append("}")
    lines += [*_help(), "class Job { T x, y; Job(T p, T q) { x = p; y = q } void run() {", _calls(rng), "} }"]
    lines += [f"T x = new {rng.choice('TZ')}, y = new Z; spawn(new Job(x, y));", _calls(rng)]
    return accepted(lines, Dialect.STATEJ)


def statej_family(seed):
    """Few calls and many names, so that two members can take one name with no error to show it."""
    rng = random.Random(seed)
    lines, names = [], [*"abcdef"]
    for cls, above, states in (("T", "", "UV"), ("Z", " extends T", "VW")):
        lines += [f"state class {cls}{above} {{", f'void {rng.choice(names)}() {{ print("in{cls}") }}']
        for state in states:
            lines.append(f"state {state} {{")
            for name in rng.sample(names, 2):
                move = rng.choice(["", f"this!!{rng.choice(states)}"])
                lines.append(f'@void {name}() {{ print("{cls}{state}{name}"); {move} }}')
            lines.append("}")
        lines.append("}")
    lines += [f"@class J{i} {{ void run() {{ new {'TZ'[i % 2]}().{names[i // 2]}() }} }}" for i in range(12)]
    source = accepted(lines, Dialect.STATEJ)
    return source + "".join(f"\nspawn(new J{i}());" for i in range(12) if f"class J{i} " in source)


def _mcl_class(rng, name, later):
    """Each method has a number of its own, so the result tells which ones ran."""
    own = [f"{rng.randrange(1000)} + n" for _ in METHODS]
    bodies = [f"{own[0]} + {name}.b(n + 1)", own[1] + "".join(f" + {cls}.a(n)" for cls in later), own[2]]
    methods = [f"static int {one}(int n) {{ {body} }}" for one, body in zip(METHODS, bodies, strict=True)]
    return f"class {name} {{ {' '.join(methods)} }}\n"


def mcl_program(seed):
    rng = random.Random(seed)
    classes = [
        _mcl_class(rng, name, "PQS"[rank + 1 :][: rng.randrange(3)]) for rank, name in enumerate("PQS")
    ]
    return "".join(classes) + "P.a(1) + Q.c(2)"


def loader_project(seed):
    """Texts by path, the main program first. Guest has some of Host's classes again."""
    rng = random.Random(seed)
    own = "defineClass(getClassDec(c))"
    choice = rng.choice(["hasClassDec(c)", "c == Q"])
    files = {
        "main.mcl": "P.a(1) + Q.a(2) + S.c(3)",
        "fickle.toml": '[loaders]\nprogram = "loaders.mcl"\ninitial = "Guest"\n'
        '[loaders.folders]\nHost = ["host"]\nGuest = ["guest"]\n',
        "loaders.mcl": f"class Host {{ static class loadClass(cname c) {{ {own} }} }}\n"
        "class Guest { static class loadClass(cname c) {"
        f" if (Guest.owns(c)) {{ {own} }} else {{ Host.loadClass(c) }} }}\n"
        f"static bool owns(cname c) {{ {choice} }} }}",
    }
    for folder, names in (("host", "PQSU"), ("guest", ["Q", rng.choice("PSV")])):
        for name in names:
            later = [cls for cls in "QS" if cls > name and rng.random() < 0.7]
            files[f"{folder}/{name}.mcl"] = _mcl_class(rng, name, later)
    return files


def accepted(lines, dialect):
    """Lines that start with `@` may be dropped."""
    while True:
        source = "\n".join(line.removeprefix("@") for line in lines)
        analysis, path, _ = at_cursor(source, dialect)
        errors = [found for found in analysis.diagnostics(path) if found.severity.value == "error"]
        refused = {error.span.source.text.line_of(error.span.start) for error in errors}
        if not refused:
            return source
        assert all(lines[number].startswith("@") for number in refused), (errors[0].message, source)
        lines = [line for number, line in enumerate(lines) if number not in refused]
