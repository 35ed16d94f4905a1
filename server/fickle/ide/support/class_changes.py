"""The places in a body where the class of `this`, or the known class of a variable, changes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...check.model.result import Change, Details, Fact, KnownClass
from ...check.model.symbols import Class, Local
from ...check.model.types import NEVER
from ...check.rules.context import Way
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl

_SEMICOLON = re.compile(rb"[ \t]*;")
_GAINS = (Change.TEST, Change.PROMISE, Change.ASSIGNMENT)


def before(fact: Fact) -> Way:
    return fact.before, fact.known_before


def after(fact: Fact) -> Way:
    return fact.after, fact.known_after


def known_class(way: Way, local: Local) -> KnownClass | None:
    """None unless the variable has a class type."""
    declared = local.type
    return way[1].get(local) or (
        KnownClass(declared, declared, variable=local) if isinstance(declared, Class) else None
    )


def subject(state: KnownClass) -> str:
    return state.variable.name if state.variable else "this"


def class_text(states: list[KnownClass]) -> str:
    """Of one subject, under each loader."""
    return f"{subject(states[0])}: " + " | ".join(dict.fromkeys(map(str, states)))


def differences(way: Way, others: list[Way]) -> list[KnownClass]:
    """What `way` says of `this` and of each variable, where one of the others says something else."""
    this, known = way
    found = [this] if this and any(other and other.differs(this) for other, _ in others) else []
    unlike = {local for _, its in others if its is not known for local, _ in known.items() ^ its.items()}
    for local in sorted(unlike, key=lambda local: local.node.start):
        now, alternatives = known_class(way, local), [known_class(other, local) for other in others]
        if now and any(one and one.differs(now) for one in alternatives):
            found.append(now)
    return found


def class_changes(decl: MethodDecl | MainDecl, details: Details) -> list[tuple[int, KnownClass]]:
    """Each new class, by offset from the declaration. Where constructs end together, the outer counts."""
    facts, entry = details.facts, details.entry
    found: dict[tuple[int, Local | None], KnownClass] = {}
    if decl.body and entry and entry.change:
        found[_opening(decl, decl.body), None] = entry
    for node, fact in facts.items():
        for body, states in _entered(node, fact, facts):
            found |= {(_opening(decl, body), state.variable): state for state in states}
        if fact.type is not NEVER and (states := _changed_by(node, fact, facts)):
            semicolon = _SEMICOLON.match(decl.text, node.end)
            found |= {(semicolon.end() if semicolon else node.end, one.variable): one for one in states}
    ends = _last_uses(details) if any(local for _, local in found) else {}
    # That a variable has lost its state says nothing if it is not used again.
    return [
        (offset, state)
        for (offset, local), state in found.items()
        if local is None or offset < ends[local] or (state.change in _GAINS and offset <= local.end)
    ]


def _entered(
    node: n.Node, fact: Fact, facts: dict[n.Node, Fact]
) -> Iterator[tuple[n.Node, list[KnownClass]]]:
    """Branches, loop bodies and handlers, with the classes that a reader would not expect at their start."""
    if isinstance(node, n.If):
        for branch in filter(None, (node.then, node.otherwise)):
            yield branch, differences(before(facts[branch]), [after(facts[node.condition])])
    elif isinstance(node, n.Loop):
        start, head = before(facts[node.body]), before(facts[node.condition or node.body])
        widened = [one.variable for one in differences(head, [_loop_entry(node, fact, facts)])]
        states = [known_class(start, local) if local else start[0] for local in widened]
        states += differences(start, [after(facts[node.condition])]) if node.condition else []
        yield node.body, [state for state in states if state]
    elif isinstance(node, n.Try):
        for handler in node.handlers:
            expected = [before(fact), after(facts[node.body])]
            yield handler.body, differences(before(facts[handler.body]), expected)


def _changed_by(node: n.Node, fact: Fact, facts: dict[n.Node, Fact]) -> list[KnownClass]:
    """By the construct itself, and not by its parts."""
    if isinstance(node, n.Loop):
        return differences(after(fact), [_loop_entry(node, fact, facts), after(facts[node.body])])
    if parts := _ways_in(node, facts):
        return differences(after(fact), [after(facts[part]) for part in parts])
    states = [fact.after] if fact.after and fact.after is not fact.before else []
    states += fact.known_after.values() if fact.known_after is not fact.known_before else ()
    own = [one for one in states if one.node is node and any(one.differs(was) for was in _earlier(one))]
    return sorted(own, key=lambda one: one.variable.node.start if one.variable else -1)


def _ways_in(node: n.Node, facts: dict[n.Node, Fact]) -> list[n.Node]:
    """The parts from whose ends a branching construct makes the classes after it."""
    if isinstance(node, n.If):
        return [node.then, node.otherwise or node.condition]
    if isinstance(node, n.Try):
        return [node.body, *[handler.body for handler in node.handlers]]
    if isinstance(node, n.Assert):
        return [node.condition]
    if isinstance(node, n.Binary) and node.operator in ("&&", "||") and node.left in facts:
        right = facts.get(node.right)
        return (
            [node.left, node.right] if right and differences(after(right), [before(right)]) else [node.left]
        )
    return []


def _earlier(state: KnownClass) -> tuple[KnownClass, ...]:
    """A call first takes a state away, and then gives the one that it promises."""
    is_second_step = state.change is Change.PROMISE and state.earlier[0].node is state.node
    return state.earlier[0].earlier if is_second_step else state.earlier


def _loop_entry(node: n.Loop, fact: Fact, facts: dict[n.Node, Fact]) -> Way:
    return after(facts[node.initializer]) if node.initializer else before(fact)


def _last_uses(details: Details) -> dict[Local, int]:
    """A use in a loop that the variable outlives counts up to the loop's end."""
    ends: dict[Local, int] = {}
    for name, local in details.targets.items():
        if isinstance(local, Local):
            ends[local] = max(ends.get(local, 0), name.end)
    loops = [node for node in details.facts if isinstance(node, n.Loop)]
    return {
        local: max(
            [end, *[one.end for one in loops if local.node.start < one.body.start and one.start < end]]
        )
        for local, end in ends.items()
    }


def _opening(decl: MethodDecl | MainDecl, body: n.Node) -> int:
    """After its brace, or else after what leads to it."""
    has_brace = isinstance(body, n.Block) and body.start < body.end
    return body.start + 1 if has_brace else len(decl.text[: body.start].rstrip())
