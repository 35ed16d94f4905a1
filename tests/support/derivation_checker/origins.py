"""Works out the origins and targets in a body afresh, from its steps and the targets of its callees.

An origin is `this`, a parameter's name, `?`, or a `Place`. An environment maps variables to sets of origins,
and is empty where no run gets to.
"""

import re
from collections import defaultdict
from typing import NamedTuple

from .notation import (
    HEADER,
    assigns,
    condition_of,
    effect,
    loop_header,
    operator_of,
    parameter_names,
)

NONE, THIS, UNKNOWN = frozenset(), frozenset(["this"]), frozenset("?")


class Place(NamedTuple):
    name: str


def read_origins(written):
    return {Place(one) if re.fullmatch("o[₀-₉]+", one) else one for one in written.split(", ") if one}


def covers(claimed, found):
    return "?" in claimed or found <= claimed


def may_meet(one, other):
    return "?" in (one, other) or one == other or not (isinstance(one, Place) or isinstance(other, Place))


def joined(*ways):
    return {x: NONE.union(*[way.get(x, NONE) for way in ways]) for way in ways for x in way}


class Origins:
    """The tables are keyed by a step's `id`, and keep what a loop's last turn found."""

    def __init__(self, classes, root):
        self.p, self.returned, self.jumps = classes, set(), defaultdict(list)
        self.values, self.targets, self.ways = {}, {}, {}
        # For a call, `⇓` or `try`: the variables' origins, and the targets by which it weakens them.
        self.held, self.applied = {}, {}
        body = root["premises"][0] if root["rule"] == "mdec" else root
        self.now = {x: frozenset([x]) for x in classes.judgement(body).before}
        self.returned |= self.visit(body)

    def of(self, part):
        return self.values[id(part.step)]

    def targets_in(self, parts):
        return {target for part in parts for target in self.targets[id(part.step)]}

    def summary(self, cls, name):
        """A method's targets, each as a root with `this`, `?` or a position, and whether it is creating."""
        header = self.p.method(cls, name)
        key = f"{self.p.owner(cls, name)}.{name}"
        written = self.p.defined[f"targets({key})"] if effect(HEADER.fullmatch(header)[5])[0] else ""
        positions = {x: at for at, x in enumerate(parameter_names(header))} | {"this": "this", "?": "?"}
        targets = {(root, positions[x]) for x, root in re.findall(r"([\w?]+): (\w+)", written)}
        return targets, key in re.findall(r"[\w.]+", self.p.defined["creating"])

    def visit(self, step):
        """Gives the origins of the step's value, and leaves `now` as the environment after it."""
        own, parts = self.p.judgement(step), [self.p.judgement(one) for one in step["premises"]]
        self.targets[id(step)] = set()
        self.ways.pop(id(step), None)
        value = getattr(self, step["rule"].replace("-", "_") + "_", self.other)(own, parts) or NONE
        if step["rule"] != "spawn":
            self.targets[id(step)] |= self.targets_in(parts)
        if own.type == "never":
            self.now, value = {}, NONE
        self.values[id(step)] = value
        return value

    def in_order(self, parts):
        return [self.visit(part.step) for part in parts]

    def test(self, part):
        self.visit(part.step)
        return self.ways.get(id(part.step), (self.now, self.now))

    def other(self, own, parts):
        self.in_order(parts)
        return UNKNOWN if self.p.is_class(own.type) else NONE

    def this_(self, own, parts):
        return THIS

    def var_(self, own, parts):
        return self.now.get(own.term)

    def recl_(self, own, parts):
        self.in_order(parts)
        self.held[id(own.step)] = self.now
        self.targets[id(own.step)] = {(self.p.root(own.type), "this")}
        self.applied[id(own.step)] = set(self.targets[id(own.step)])
        return THIS

    def meth_(self, own, parts):
        values, rule = self.in_order(parts), own.step["rule"]
        cls, name = condition_of(own.step, r"M\(P, (\S+), (\S+)\) = .*").groups()
        first = len(values) - len(parameter_names(self.p.method(cls, name)))
        receiver = NONE if rule == "new" else values[0] if first else THIS
        passed = {"this": receiver, "?": UNKNOWN} | dict(enumerate(values[first:]))
        targets, is_creating = self.summary(cls, name)
        self.held[id(own.step)] = self.now
        self.targets[id(own.step)] = {(root, one) for root, subject in targets for one in passed[subject]}
        self.applied[id(own.step)] = set(self.targets[id(own.step)])
        named = condition_of(own.step, r"it has the origin (\S+)")
        place = Place(named[1] if named else str(id(own.step)))
        return frozenset([place]) if is_creating or rule == "new" else UNKNOWN

    new_ = super_ = meth_

    def a_field_(self, own, parts):
        return [NONE, *self.in_order(parts)][-1]

    a_element_ = a_field_

    def a_var_(self, own, parts):
        value = self.in_order(parts)[-1]
        self.now = self.now | {parts[0].term: value}
        return value

    def decl_(self, own, parts):
        left = list(parts)
        for x in [x for x in own.after if x not in own.before]:
            value = self.visit(left.pop(0).step) if re.search(rf"\b{x} :?=", own.term) else NONE
            self.now = self.now | {x: value}

    var_decl_ = decl_

    def seq_(self, own, parts):
        value = [NONE, *self.in_order(parts)][-1]
        if parts and id(parts[-1].step) in self.ways:
            self.ways[id(own.step)] = self.ways[id(parts[-1].step)]
        return value

    def op_(self, own, parts):
        operator = own.term[0] if len(parts) == 1 else operator_of(own.term, parts[0].term)
        if operator == "!":
            self.ways[id(own.step)] = self.test(parts[0])[::-1]
        elif operator in ("&&", "||"):
            order = 1 if operator == "&&" else -1
            self.now, decided = self.test(parts[0])[::order]
            through, stopped = self.test(parts[1])[::order]
            self.ways[id(own.step)] = (through, joined(decided, stopped))[::order]
            self.now = joined(through, decided, stopped)
        else:
            self.in_order(parts)

    def assert_(self, own, parts):
        self.now = self.test(parts[0])[0]

    def branches(self, starts, parts):
        """A start without a part is a missing `else`."""
        value, ends = NONE, list(starts[len(parts) :])
        for start, part in zip(starts, parts, strict=False):
            self.now = start
            value |= self.visit(part.step)
            ends.append(self.now)
        self.now = joined(*ends)
        return value

    def cond_(self, own, parts):
        return self.branches(self.test(parts[0]), parts[1:])

    def try_(self, own, parts):
        self.held[id(own.step)] = self.now
        caught = self.now | {x: UNKNOWN for x in self.now if assigns(parts[0].term, x)}
        starts = [caught | {[*handler.before][-1]: UNKNOWN} for handler in parts[1:]]
        value = self.branches([self.now, *starts], parts)
        self.applied[id(own.step)] = self.targets_in(parts[:1])
        return value

    def loop_(self, own, parts):
        has_start, has_test = loop_header(own.term)
        self.in_order(parts[:has_start])
        body, *update = parts[has_start + has_test :]
        head, outer = None, self.jumps
        while head != self.now:
            head, false = self.now, {}
            if has_test:
                self.now, false = self.test(parts[has_start])
                false = {} if parts[has_start].term == "true" else false
            self.jumps = inner = defaultdict(list)
            self.visit(body.step)
            self.jumps, self.now = outer, joined(self.now, *inner["continue"])
            self.in_order(update)
            self.now = joined(head, self.now)
        self.now = joined(false, *inner["break"])

    def break_(self, own, parts):
        self.jumps[own.step["rule"]].append(self.now)

    continue_ = break_

    def return_(self, own, parts):
        self.returned.update(*self.in_order(parts))

    def spawn_(self, own, parts):
        before = self.now
        self.in_order(parts)
        self.now = before
