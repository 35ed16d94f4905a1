"""On random bodies, each known class is the one that the rules give when they are followed naively."""

import random

import pytest
from cursors import at_cursor
from fickle.syntax import nodes as n

CLASSES = """\
root class R { void mix() { this⇓R } void toA() ⇓A { this⇓A } void seeB() ⇓B { assert this instanceof B } }
state class A extends R { }
state class A1 extends A { }
state class A2 extends A { }
state class B extends R { }
"""
ABOVE = {"R": None, "A": "R", "A1": "A", "A2": "A", "B": "R"}
NAMES = "puvwxyz"
"""All but `p` are declared with `var`. What is known maps `x` to its class, and `X` to its origins."""
UNKNOWN = "unknown"


def line(cls):
    return [cls, *line(ABOVE[cls])] if cls else []


def join(*ways):
    classes = {x: next(c for c in line(ways[0][x]) if all(c in line(k[x]) for k in ways)) for x in NAMES}
    return classes | {x: set().union(*[k[x] for k in ways]) for x in NAMES.upper()}


def weaken(known, targets):
    def may_meet(origins):
        return any(UNKNOWN in (one, other) or one == other for one in origins for other in targets)

    return known | {x: "R" for x in NAMES if may_meet(known[x.upper()])}


def copy(known, to, source):
    return known | {to: "R" if to == "p" else known[source], to.upper(): known[source.upper()]}


def learn(known, x, cls):
    return known if cls in line(known[x]) else known | {x: cls}


def condition(rng, depth=0):
    """Its text, whether it is a test, and the function from K to its two outcomes."""
    kind, x, cls = rng.randrange(6 if depth < 2 else 3), rng.choice(NAMES), rng.choice([*ABOVE])
    if kind == 0:
        return "b", False, lambda k: (k, k)
    if kind < 3:
        return f"{x} instanceof {cls}", True, lambda k: (learn(k, x, cls), k)
    left, is_test, first = condition(rng, depth + 1)
    if kind == 3:
        return f"!({left})", is_test, lambda k: first(k)[::-1]
    (right, also, second), order = condition(rng, depth + 1), 1 if kind == 4 else -1

    def outcomes(known):
        on, decided = first(known)[::order]
        through, stopped = second(on)[::order]
        return (through, join(decided, stopped))[::order]

    return f"({left} {'&&' if kind == 4 else '||'} {right})", is_test or also, outcomes


class Body:
    """A statement is its text, and a function from K to K that notes what each `print` sees."""

    def __init__(self, rng):
        self.rng, self.seen, self.prints, self.jumps, self.targets = rng, {}, 0, [], []

    def block(self, depth, in_loop):
        parts = [self.statement(depth, in_loop) for _ in range(self.rng.randint(1, 9 - 2 * depth))]

        def run(known):
            for _, step in parts:
                known = step(known)
            return known

        return "{ " + "; ".join(text for text, _ in parts) + " }", run

    def statement(self, depth, in_loop):
        rng = self.rng
        x, y, cls, kind = rng.choice(NAMES), rng.choice(NAMES[1:]), rng.choice([*ABOVE][1:]), rng.random()
        if kind < 0.1:
            (test, _, outcomes), z = condition(rng), rng.choice(NAMES)

            def choose(k):
                true, false = outcomes(k)
                return join(copy(true, y, x), copy(false, y, z))

            return f"{y} := if ({test}) {x} else {{ {z} }}", choose
        if kind < 0.35:
            return f"{x} := {y}", lambda k: copy(k, x, y)
        if kind < 0.42:
            place = object()
            return f"{y} := new {cls}", lambda k: k | {y: cls, y.upper(): {place}}
        if kind < 0.43:
            return (
                f"{x}.toA()",
                lambda k: self.targets.extend(k[x.upper()]) or learn(weaken(k, k[x.upper()]), x, "A"),
            )
        if kind < 0.45:
            return f"{x}.seeB()", lambda k: learn(k, x, "B")
        if kind < 0.7 or depth == 3:
            index, self.prints = self.prints, self.prints + 1
            return f"print({x})", lambda k: self.seen.update({index: k[x]}) or k
        test, _, outcomes = condition(rng)
        if kind < 0.73:
            return f"assert {test}", lambda k: outcomes(k)[0]
        if kind < 0.78 and in_loop:
            word = rng.choice(["break", "continue"])
            return (
                f"if ({test}) {word}",
                lambda k: self.jumps[-1][word].append(outcomes(k)[0]) or outcomes(k)[1],
            )
        if kind > 0.88:
            return self.loop(test, outcomes, *self.block(depth + 1, True))
        (one, first), (other, second) = self.block(depth + 1, in_loop), self.block(depth + 1, in_loop)
        if kind < 0.86:
            text = f"if ({test}) {one} else {other}"
            return text, lambda k: join(first(outcomes(k)[0]), second(outcomes(k)[1]))
        assigned = [x for x in NAMES if f"{x} :=" in one]
        lost = dict.fromkeys(assigned, "R") | {x.upper(): {UNKNOWN} for x in assigned}

        def attempt(k):
            mark = len(self.targets)
            ended = first(k)
            return join(ended, second(weaken(k, self.targets[mark:]) | lost))

        return f"try {one} catch (Exception e{depth}) {other}", attempt

    def loop(self, test, outcomes, text, body):
        def run(head):
            while True:
                self.jumps.append({"break": [], "continue": []})
                end, jumps = body(outcomes(head)[0]), self.jumps.pop()
                grown = join(head, end, *jumps["continue"])
                if grown == head:
                    return join(outcomes(head)[1], *jumps["break"])
                head = grown

        return f"while ({test}) {text}", run


@pytest.mark.parametrize("seed", range(4))
def test_known_classes(seed):
    rng, classes = random.Random(seed), set()
    for _ in range(40):
        body = Body(rng)
        text, run = body.loop("b", lambda k: (k, k), *body.block(0, True))
        run(dict.fromkeys(NAMES, "A1") | {x.upper(): {x} for x in NAMES} | {"p": "R", "P": set()})
        variables = "".join(f"var {x} := new A1; " for x in NAMES[1:])
        analysis, path, _ = at_cursor(f"{CLASSES}bool b; R p; {variables}{text}")
        assert analysis.diagnostics(path) == [], text
        view = analysis.views(path)[0]
        main = view.program.main(view.scope, view.file)
        facts = view.program.details(main).facts
        calls = [node for node in n.walk(main.anchor.body) if isinstance(node, n.Call) and not node.receiver]
        assert {i: facts[call.arguments[0]].type.name for i, call in enumerate(calls)} == body.seen, text
        classes.update(body.seen.values())
    assert classes == set(ABOVE)
