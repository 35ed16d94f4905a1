"""The rules by which a body keeps its method's promises. They are ours.

A promise `⇓C` must hold at each *exit*, which is a `return` or the end of the body. One that decides must
hold at each *tail* of the body and of each returned value. The tails of a sequence are those of its last
statement, and those of an `if`/`else` or `try` are those of its branches. What is *never* has none, and
anything else is its own tail.

    bool dial(int code) ⇓Ajar else Locked {
      if (code < 0) return false;                  at the tail `false`, `this` must be a `Locked`
      if (code == 7) { this⇓Ajar; true }           at the tail `true`, it must be an `Ajar`
      else dial(code - 1)                          any other tail must show each class in that outcome
    }
"""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple, assert_never

from ...syntax import nodes as n
from ..failures import protocols as failed
from ..model.promises import RECEIVER, Promise
from ..model.result import KnownClass
from ..model.subtyping import common_superclass
from ..model.symbols import Class, Local, Method
from ..model.types import BOOL, ERROR, NEVER, Type
from .context import Context, Ending, RecordingContext, Way
from .known import assignments_in
from .outcomes import outcomes
from .premises import subclass
from .promises import node_of, parameter_at

_OwnTail = (
    n.Literal
    | n.Name
    | n.This
    | n.Unary
    | n.Binary
    | n.InstanceOf
    | n.Update
    | n.Assign
    | n.FieldAccess
    | n.Index
    | n.Call
    | n.SuperCall
    | n.Reclassify
    | n.NewObject
    | n.NewArray
    | n.Spawn
    | n.Declaration
    | n.Loop
    | n.Break
    | n.Continue
    | n.Return
    | n.Assert
    | n.Throw
)


class _Exit(NamedTuple):
    """One way out of a body, with the result that it gives if that matters, and what is known on it."""

    node: n.Node
    result: bool | None
    way: Way


def promises_to_keep(c: Context, method: Method, body: n.Block) -> list[tuple[Promise, Method]]:
    """Give the promises that bind a body which is about to be typed, each with the method that writes it.

    One about a parameter that the body assigns is reported and left out, since callers learn it of the object
    that they passed.
    """
    assert method.decl
    c.reads.add((method.owner.superclass, method.name))
    binding = []
    for promise, promiser in method.binding_promises():
        local = parameter_at(c, method.decl, promise.subject)
        if local and (assignment := assignments_in(body).get(local.name)):
            at = node_of(method, method.decl, promise) if promiser is method else method.decl.name
            c.fail(failed.SubjectAssigned(at, method, promiser, local.name, assignment))
        else:
            binding.append((promise, promiser))
    if method.result is BOOL and (isinstance(c, RecordingContext) or any(one.decides for one, _ in binding)):
        watch_tails(c)
    return binding


def watch_tails(c: Context) -> None:
    """Have the context record the `Ending` of every node that it types from here on."""
    rules = c.rules

    def type_and_record(c: Context, node: n.Node) -> Type:
        found = rules[type(node)](c, node)
        c.endings[node] = Ending(found, *outcomes(c, node))
        return found

    c.rules = dict.fromkeys(rules, type_and_record)


def keeps_promises(c: Context, method: Method, body: n.Block, binding: list[tuple[Promise, Method]]) -> None:
    """Check that a body which has just been typed keeps these promises. Only one failure is reported."""
    assert method.decl
    for promise, promiser in binding:
        local = parameter_at(c, method.decl, promise.subject)
        for node, result, way in _exits(c, body, promise.decides):
            wanted = promise.if_false if result is False else promise.if_true
            known = _known_on(way, local)
            if known and not known.follows_error and not subclass(c, known.cls, wanted):
                c.fail(
                    failed.BrokenPromise(
                        method.decl.name, method, promiser, promise, node, result, wanted, known
                    )
                )
                return


def keepable(c: Context) -> tuple[Promise, ...]:
    """Give the strongest promise about each subject that the body which has just been typed keeps.

    A subject is left out if nothing but its root is known at the exits.
    """
    method = c.method
    if not (method and method.has_subjects and method.decl and method.decl.body) or method.is_constructor:
        return ()
    exits, found = _exits(c, method.decl.body, by_result=method.result is BOOL), []
    assigned = assignments_in(method.decl.body) if method.parameters else {}
    for subject in range(RECEIVER, len(method.parameters)):
        local = parameter_at(c, method.decl, subject)
        if local and (local.name in assigned or not (isinstance(local.type, Class) and local.type.root)):
            continue
        ends = [(one.result, known.cls) for one in exits if (known := _known_on(one.way, local))]
        true = [cls for result, cls in ends if result is not False]
        false = [cls for result, cls in ends if result is not True]
        if ends:
            if_true, if_false = (
                reduce(common_superclass, true or false),
                reduce(common_superclass, false or true),
            )
            if if_true.root is if_false.root and (if_true.is_state or if_false.is_state):
                found.append(Promise(subject, if_true, if_false, decides=if_true is not if_false))
    return tuple(found)


def _exits(c: Context, body: n.Block, by_result: bool) -> list[_Exit]:
    """List the ways out of the body just typed: its exits or, `by_result`, its tails' outcomes."""
    if not by_result:
        end = [] if body in c.endless else [_Exit(n.Node(body.end - 1, body.end), None, c.way)]
        return [*[_Exit(node, None, way) for node, way in c.at_returns.items()], *end]
    values = [*[one.value for one in c.at_returns], body]
    found = []
    for tail in [tail for value in values if value for tail in _tails(c, value)]:
        for result, way in ((True, c.endings[tail].true), (False, c.endings[tail].false)):
            if not (isinstance(tail, n.Literal) and tail.value is not result):
                found.append(_Exit(tail, result, way))
    return found


def _tails(c: Context, node: n.Expression) -> list[n.Node]:
    """List the tails of a typed expression. One that is no `bool` has been reported, and is left out."""
    of = c.endings[node].type
    if of is NEVER or of is ERROR:
        return []
    if isinstance(node, n.Block | n.Parens):
        branches = node.statements[-1:]
    elif isinstance(node, n.If):
        branches = [node.then, node.otherwise] if node.otherwise else []
    elif isinstance(node, n.Try):
        branches = [node.body, *[handler.body for handler in node.handlers]]
    elif isinstance(node, _OwnTail):
        return [node] if of is BOOL else []
    else:
        assert_never(node)
    return [tail for branch in branches for tail in _tails(c, branch)]


def _known_on(way: Way, local: Local | None) -> KnownClass | None:
    """Give the known class that a parameter, or else `this`, has on one path of control.

    Give None if it is no object.
    """
    this, known, _ = way
    if local is None or not isinstance(local.type, Class):
        return None if local else this
    return known.get(local) or KnownClass(local.type, local.type, variable=local)
