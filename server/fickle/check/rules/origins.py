"""The origins of values, by which the checker knows that two objects cannot be the same. This is ours.

An *origin* is a way in which a body may have come by an object: as `this`, as a parameter, from a *place* in
the text that makes a new object, or from somewhere *unknown*, such as a field. Each value of a class type has
a set of origins, and so has each variable at each point. Two origins *may meet* if either is unknown, if they
are the same, or if both were given by the caller.

    void m(Gate given, bool b) {          given: {the parameter}
      var x := new Up;                    x: {the first `new`}
      var y := new Up;                    y: {the second `new`}
      var z := if (b) y else given;       z: {the second `new`, the parameter}
      z.lower()
    }

`z` may meet `y` and `given`, so those lose their states when `z` is re-classified. `x` is still an `Up`.
"""

from __future__ import annotations

from collections.abc import Container, Iterable
from typing import assert_never

from ...syntax import nodes as n
from ..model.origins import (
    NO_ORIGINS,
    OF_ANYTHING,
    OF_THIS,
    Alias,
    Held,
    HeldVariables,
    Kind,
    Origin,
    Origins,
    Target,
)
from ..model.symbols import Class, Local, Method
from .context import Context

_GivesNoObject = (
    n.Literal
    | n.Unary
    | n.Binary
    | n.InstanceOf
    | n.Update
    | n.NewArray
    | n.Spawn
    | n.Declaration
    | n.Loop
    | n.Assert
    | n.Break
    | n.Continue
    | n.Return
    | n.Throw
)


def origins_of(c: Context, value: n.Expression) -> Origins:
    """Give the origins that an expression's value had when it was evaluated. It must have been typed."""
    return _value_of(c, value).origins


def _value_of(c: Context, value: n.Expression) -> Held:
    """Give the origins of a typed expression, linked to those of the variables that it passes on."""
    match value:
        case n.This() | n.Reclassify():
            return Held(OF_THIS)
        case n.NewObject():
            return Held(frozenset([Origin(Kind.PLACE, value)]))
        case n.Call() | n.SuperCall():
            callee = c.targets.get(value.name) if value.name else None
            if isinstance(callee, Method):
                return Held(frozenset([Origin(Kind.RESULT, value, callee)]))
        case n.Name():
            if value in c.held_at_use:
                return c.held_at_use[value]
        case n.Assign():
            return _value_of(c, value.value)
        case n.Block() | n.Parens():
            has_value = value.statements and value not in c.endless
            return _value_of(c, value.statements[-1]) if has_value else Held(NO_ORIGINS)
        case n.If():
            return _joined([_value_of(c, branch) for branch in (value.then, value.otherwise) if branch])
        case n.Try():
            return _joined(
                [_value_of(c, body) for body in (value.body, *[one.body for one in value.handlers])]
            )
        case n.FieldAccess() | n.Index():
            pass
        case _:
            return Held(NO_ORIGINS) if isinstance(value, _GivesNoObject) else assert_never(value)
    return Held(frozenset([Origin(Kind.UNKNOWN, value)]))


def origins_in(held: HeldVariables, local: Local) -> Origins:
    """Give the origins of a variable. One that is not followed may hold anything."""
    return held[local].origins if local in held else OF_ANYTHING


def hold(c: Context, local: Local, value: n.Expression | None) -> None:
    """Give a variable the origins of the value that it has just been given, or none if there is no value.

    This does nothing outside Fickle, or for a variable that holds no objects.
    """
    if _is_followed(c, local):
        c.held = {**c.held, local: _value_of(c, value) if value else Held(NO_ORIGINS)}


def hold_parameter(c: Context, local: Local, position: int) -> None:
    """Give a parameter itself as its origin, at the start of the body."""
    if _is_followed(c, local):
        c.held = {**c.held, local: Held(frozenset([Origin(Kind.PARAMETER, local.node, subject=position)]))}


def hold_caught(c: Context, local: Local, handler: n.Catch) -> None:
    """Give a caught exception an unknown origin."""
    if _is_followed(c, local):
        c.held = {**c.held, local: Held(frozenset([Origin(Kind.UNKNOWN, handler.type)]))}


def _is_followed(c: Context, local: Local) -> bool:
    """Tell whether a variable holds objects, in the one dialect in which they can change class."""
    return isinstance(local.type, Class) and not (c.is_statej or c.is_mcl)


def held_at_handler(before: HeldVariables, assigned: Container[str], handler: n.Catch) -> HeldVariables:
    """Give the origins at the start of a handler. A variable that the `try` block assigns is unknown."""
    unknown = frozenset([Origin(Kind.UNKNOWN, handler)])
    return {local: Held(unknown) if local.name in assigned else one for local, one in before.items()}


def join_held(ways: list[HeldVariables]) -> HeldVariables:
    """Give the origins where several paths of control meet, by taking the union for each variable.

    A variable that some path lacks is left out.
    """
    first = ways[0]
    differing = {local for way in ways if way is not first for local, _ in first.items() - way.items()}
    if not differing:
        return first
    held = dict(first)
    for local in differing:
        if all(local in way for way in ways):
            held[local] = _joined([way[local] for way in ways])
        else:
            del held[local]
    return held


def _joined(ways: list[Held]) -> Held:
    return Held(NO_ORIGINS.union(*[way.origins for way in ways]), sources=tuple(ways))


def origins_through_copies(head: HeldVariables, grown: HeldVariables) -> HeldVariables:
    """Give the origins that later turns of a loop would reach by copying between variables alone.

    One turn has taken them from `head` to `grown`. Each variable gets all the origins that lead to it along
    the `sources`, where what a variable has at the head comes in turn from what it has at the turn's end.
    """
    at_end = {head[local]: one for local, one in grown.items() if one is not head[local]}
    feeds: dict[Held, list[Held]] = {one: [] for one in grown.values()}
    linked = [*feeds]
    for one in linked:
        for source in (at_end[one],) if one in at_end else one.sources:
            if source not in feeds:
                linked.append(source)
            feeds.setdefault(source, []).append(one)
    origins = {one: one.origins for one in linked}
    while linked:
        source = linked.pop()
        for one in feeds[source]:
            if not origins[source] <= origins[one]:
                origins[one] |= origins[source]
                linked.append(one)
    return {local: Held(origins[one], sources=(one,)) for local, one in grown.items()}


def settled(c: Context, origins: Origins) -> list[Origin]:
    """List origins in the order of the text, with each call's result decided to be a place or unknown.

    It is a place if the callee returns only new objects.
    """
    found = []
    for one in sorted(origins, key=_order):
        if one.kind is Kind.RESULT and one.callee:
            found.append(
                one._replace(kind=Kind.PLACE if c.summary_of(one.callee).is_creating else Kind.UNKNOWN)
            )
        else:
            found.append(one)
    return found


def _order(origin: Origin) -> tuple[int, int, int]:
    """Give a key that sorts origins the same way in every run. A loop may find several callees for a call."""
    node, depth = origin.node, origin.callee.owner.depth if origin.callee else 0
    return (node.start, node.end, depth) if node else (-1, origin.kind, 0)


def meeting(c: Context, origins: Origins, root: Class, targets: Iterable[Target]) -> Alias | None:
    """Give the reason why an object with these origins may be one of the `targets` under `root`, or None.

    Targets are the objects that some code may re-classify. An origin that the two share is the plainest
    reason, so that is preferred.
    """
    theirs = [target for target in targets if target.root is root]
    ours = settled(c, origins) if theirs else []
    shared = set(ours)
    for target in theirs:
        if target.origin in shared:
            return Alias(target.origin, target)
    return next(
        (Alias(one, target) for target in theirs for one in ours if one.may_meet(target.origin)), None
    )
