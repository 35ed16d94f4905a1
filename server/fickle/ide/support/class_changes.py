"""Finding the places in a body where a reader should be told that a known class has changed.

A *change* is a new known class of `this` or of a variable, at an offset. There are three sorts:

1. An expression such as `this⇓B` or a call changes a class itself. That is shown after the expression.
2. A *branching* construct has several ways through it. Where they meet, the class may differ from the one
   at the end of some way. That is shown after the construct.
3. A branch, a loop's body or a handler may start with another class than the code before it ended with.
   That is shown where the part opens.

In a method of the state class `A`, whose root is `R`, the changes are shown here between guillemets:

    if (c) { this⇓B; «this: B» } «this: R»
    if (this instanceof A) { «this: A» n := 1; } «this: R»

A branch without braces ends where its construct does, so the `;` is used to tell the two apart:

    if (c) this⇓B «this: B»; «this: R»
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ...check.model.result import Change, Details, Fact, KnownClass
from ...check.model.symbols import Local
from ...check.model.types import NEVER
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl
from .known_classes import KnownClasses, after, before, differences, is_decided

_Facts = dict[n.Node, Fact]
_SEMICOLON = re.compile(rb"[ \t]*;")
_GAINS = (Change.TEST, Change.PROMISE, Change.ASSIGNMENT)
"""The changes that can give a variable a state. The others can only take one away."""


class _Branching(NamedTuple):
    """The ways through one branching construct."""

    ends: list[KnownClasses]
    """What is known at the end of each way, before they meet."""
    openings: dict[n.Node, list[KnownClass]]
    """For each branch, loop body or handler, the classes that a reader would not expect at its start."""
    loop_body: n.Node | None = None


class ClassChange(NamedTuple):
    """A new known class, at an offset from the declaration."""

    offset: int
    known: KnownClass
    follows_branch: bool = False
    """Whether this holds after a construct, while the end of its last branch is shown at the same offset."""


def class_changes(decl: MethodDecl | MainDecl, details: Details) -> list[ClassChange]:
    """List the changes in a body.

    Where several constructs end together, the innermost branch and the outermost construct are shown. That a
    variable has lost its state is left out if the variable is not used again.
    """
    facts, entry = details.facts, details.entry
    found: dict[tuple[int, Local | None], KnownClass] = {}
    branch_ends: dict[tuple[int, Local | None], KnownClass] = {}
    loop_bodies: dict[n.Node, n.Node] = {}
    if decl.body and entry and entry.change:
        found[_opening(decl, decl.body), None] = entry
    tests = _tested_calls(facts)
    for node, fact in facts.items():
        read_ways = _BRANCHINGS[type(node)]
        if branching := read_ways(node, facts) if read_ways else None:
            for part, unexpected in branching.openings.items():
                found |= {(_opening(decl, part), known.variable): known for known in unexpected}
            if branching.loop_body:
                loop_bodies[node] = branching.loop_body
        changed = differences(after(fact), *branching.ends) if branching else _own_changes(node, fact)
        if node in tests:
            changed = [known for known in changed if not _is_shown_by_branches(known)]
        if changed and fact.type is not NEVER:
            semicolon = _SEMICOLON.match(decl.text, node.end)
            end = semicolon.end() if semicolon else node.end
            for known in changed:
                inner = found.get((end, known.variable))
                if branching and inner and inner.differs(known):
                    branch_ends.setdefault((node.end, known.variable), inner)
                found[end, known.variable] = known
    last_use = _last_uses(details, loop_bodies) if any(local for _, local in found) else {}

    def is_worth_showing(offset: int, known: KnownClass) -> bool:
        local = known.variable
        return local is None or offset < last_use[local] or (known.change in _GAINS and offset <= local.end)

    ends = [ClassChange(at, known) for (at, _), known in branch_ends.items() if is_worth_showing(at, known)]
    taken = {change.offset for change in ends}
    return ends + [
        ClassChange(at, known, at in taken) for (at, _), known in found.items() if is_worth_showing(at, known)
    ]


def _ways_of_if(node: n.If, facts: _Facts) -> _Branching:
    """Give the two branches. Without an `else`, the second way ends with the condition."""
    tested = after(facts[node.condition])
    branches = filter(None, (node.then, node.otherwise))
    ends = [after(facts[node.then]), after(facts[node.otherwise or node.condition])]
    return _Branching(ends, {branch: differences(before(facts[branch]), tested) for branch in branches})


def _ways_of_loop(node: n.Loop, facts: _Facts) -> _Branching:
    """Give the way that skips the body and the way that runs it.

    The body opens with the classes that earlier turns have widened, and those that the condition shows.
    """
    entry = after(facts[node.initializer]) if node.initializer else before(facts[node])
    head, start = before(facts[node.condition or node.body]), before(facts[node.body])
    widened = [known for one in differences(head, entry) if (known := start.of(one.variable))]
    tested = differences(start, after(facts[node.condition])) if node.condition else []
    return _Branching([entry, after(facts[node.body])], {node.body: widened + tested}, loop_body=node.body)


def _ways_of_try(node: n.Try, facts: _Facts) -> _Branching:
    """Give the block and the handlers. A handler is compared with both the start and the end of the block."""
    start, end = before(facts[node]), after(facts[node.body])
    handlers = [handler.body for handler in node.handlers]
    ends = [end, *[after(facts[handler]) for handler in handlers]]
    return _Branching(ends, {one: differences(before(facts[one]), start, end) for one in handlers})


def _ways_of_assert(node: n.Assert, facts: _Facts) -> _Branching:
    """Give the one way that goes on, so that what the condition shows counts as a change."""
    return _Branching([after(facts[node.condition])], {})


def _ways_of_operator(node: n.Binary, facts: _Facts) -> _Branching | None:
    """Give the ways through `&&` or `||`, or None for any other operator.

    The way through the right operand counts only if that operand changes a class.
    """
    if node.operator not in ("&&", "||") or node.left not in facts:
        return None
    right = facts.get(node.right)
    through_right = [after(right)] if right and differences(after(right), before(right)) else []
    return _Branching([after(facts[node.left]), *through_right], {})


_BRANCHINGS: dict[type[n.Node], Callable[[Any, _Facts], _Branching | None] | None] = {
    n.If: _ways_of_if,
    n.Loop: _ways_of_loop,
    n.Try: _ways_of_try,
    n.Assert: _ways_of_assert,
    n.Binary: _ways_of_operator,
    **dict.fromkeys((
        n.Literal, n.Name, n.This, n.Unary, n.InstanceOf, n.Update, n.Assign, n.FieldAccess, n.Index,
        n.Call, n.SuperCall, n.Reclassify, n.NewObject, n.NewArray, n.Spawn, n.Block, n.Parens, n.Declaration,
        n.Break, n.Continue, n.Return, n.Throw,
    )),
}  # fmt: skip
"""How to find the ways through each kind of node. A kind that never branches has None."""


def _own_changes(node: n.Node, fact: Fact) -> list[KnownClass]:
    """List the known classes that a node changes itself, and not through its parts, with `this` first."""
    candidates = [fact.after] if fact.after and fact.after is not fact.before else []
    candidates += fact.known_after.values() if fact.known_after is not fact.known_before else ()
    own = [
        one for one in candidates if one.changed_at is node and any(map(one.differs, _replaced_classes(one)))
    ]
    return sorted(own, key=lambda one: one.variable.node.start if one.variable else -1)


def _replaced_classes(known: KnownClass) -> list[KnownClass]:
    """Give what was known before the node that produced `known`.

    A call with a promise changes a class in steps: it takes the state away, gives the promised one, and joins
    the two outcomes if it decides. The result is what was known before all of them.
    """
    is_later_step = known.change in (Change.PROMISE, Change.JOIN)
    found = []
    for one in known.came_from:
        found += _replaced_classes(one) if is_later_step and one.changed_at is known.changed_at else [one]
    return found


def _tested_calls(facts: _Facts) -> set[n.Node]:
    """Give the calls that are the whole condition of an `if`, a loop or an `assert`, perhaps negated."""
    found: set[n.Node] = set()
    for node in facts:
        if isinstance(node, n.If | n.Loop | n.Assert) and node.condition:
            test = n.without_parens(node.condition)
            while isinstance(test, n.Unary):
                test = n.without_parens(test.operand)
            if isinstance(test, n.Call | n.SuperCall):
                found.add(test)
    return found


def _is_shown_by_branches(known: KnownClass) -> bool:
    """Whether a call's result tells between two classes that both differ from `known`, which joins them.

    If the call is a condition, each branch then shows its own class, and no code sees the join.
    """
    return is_decided(known) and all(map(known.differs, known.came_from))


def _last_uses(details: Details, loop_bodies: dict[n.Node, n.Node]) -> dict[Local, int]:
    """Give, for each variable, the offset after which it is never used. `loop_bodies` maps loops to bodies.

    A use in a loop may come again on the next turn, so it counts up to the loop's end, unless the variable is
    declared in the loop's body.
    """
    ends: dict[Local, int] = {}
    for name, local in details.targets.items():
        if isinstance(local, Local):
            ends[local] = max(ends.get(local, 0), name.end)
    for local, end in ends.items():
        for loop, body in loop_bodies.items():
            if local.node.start < body.start and loop.start < end:
                ends[local] = max(ends[local], loop.end)
    return ends


def _opening(decl: MethodDecl | MainDecl, part: n.Node) -> int:
    """Give the offset at which a body or branch opens: after its `{`, or else after the text before it."""
    has_brace = isinstance(part, n.Block) and part.start < part.end
    return part.start + 1 if has_brace else len(decl.text[: part.start].rstrip())
