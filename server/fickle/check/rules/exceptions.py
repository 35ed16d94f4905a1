"""The rules for `throw` and `try`."""

from __future__ import annotations

from dataclasses import replace

from ...syntax import nodes as n
from ..failures.expressions import CatchMissesTwin
from ..model.proof import Role, Whose
from ..model.result import Change, KnownClass
from ..model.subtyping import fits
from ..model.symbols import Class, Method
from ..model.types import NEVER, Type
from .context import Context
from .control import branches_meet
from .flow import widen
from .known import assignments_in, at_handler
from .origins import held_at_handler, hold_caught
from .premises import handled, subtype


def throw(c: Context, node: n.Throw) -> Type:
    """(throw) types `throw e` as *never*. e must be an `Exception` that is unchecked, caught or declared."""
    thrown = c.type_of(node.value)
    if subtype(c, node.value, thrown, c.table.built_ins["Exception"], Role.THROWN):
        handled(c, node, (thrown,))
    return NEVER


def try_(c: Context, node: n.Try) -> Type:
    """(try) types `try b catch (C x) h …`, where each C must be an exception class.

    The exception may come at any point of b, so each handler starts with φ(b)@(the class of `this` before b),
    and likewise for K. The block and the handlers are then joined like the branches of an `if`.
    """
    caught = [
        c.exception_type(handler.type.name, c.variable_type(handler.type, "caught exception"))
        for handler in node.handlers
    ]
    (before, known, held), mark, outer = c.way, len(c.contributions), c.handled_exceptions
    c.handled_exceptions = (*outer, *caught)
    ways = [(c.type_of(node.body), c.way)]
    c.handled_exceptions = outer
    _check_twin_handlers(c, node)
    start = before and _this_at_handlers(c, before, mark)
    assignments = assignments_in(node.body) if known or held else {}
    starts = [known and at_handler(c, known, held, assignments, mark, handler) for handler in node.handlers]
    for handler, exception, variables in zip(node.handlers, caught, starts, strict=True):
        c.way = start, variables, held_at_handler(held, assignments, handler)
        if start and start is not before:
            c.this = replace(start, change=Change.HANDLER, changed_at=handler)
        hidden = [(handler.name.text, c.locals.get(handler.name.text))]
        hold_caught(c, c.declare(handler.name, exception, handler.body.start, handler.end), handler)
        found = c.type_of(handler.body)
        c.restore_locals(hidden)
        ways.append((found, c.way))
    return branches_meet(c, node, ways)


def _this_at_handlers(c: Context, before: KnownClass, mark: int) -> KnownClass:
    """Give the class of `this` at the start of a handler: φ@`before`, for the block typed since `mark`.

    If that widens the class, the first `⇓` or call that does so is noted as the cause.
    """
    cls = widen(c, c.phi_since(mark), before.cls, Whose.HANDLER)
    if cls is before.cls:
        return before
    first = next(part for part in c.contributions[mark:] if cls in part.effect.phi)
    target = c.targets.get(first.node.target) if isinstance(first.node, n.Reclassify) else None
    if isinstance(target, Class):
        cause = KnownClass(
            cls=target, cls_ignoring_calls=target, change=Change.RECLASSIFICATION, changed_at=first.node
        )
    else:
        cause = KnownClass(
            cls=cls, cls_ignoring_calls=cls, change=Change.CALL, changed_at=first.node, callee=first.callee
        )
    return KnownClass(
        cls=cls,
        cls_ignoring_calls=before.cls_ignoring_calls,
        follows_error=before.follows_error,
        came_from=(cause,),
    )


def _check_twin_handlers(c: Context, node: n.Try) -> None:
    """Report each handler for one loader's exception, around a call that may throw its twin from another.

    The block must have been typed. Nothing is reported if it has a mistake of its own.
    """
    if not c.scope.tag or any(found.span.start >= c.anchor.base + node.start for found in c.diagnostics):
        return
    callees = [callee for part in n.walk(node.body) if isinstance(callee := c.targets.get(part), Method)]
    for name in (handler.type.name for handler in node.handlers):
        caught = c.targets.get(name)
        if isinstance(caught, Class) and caught.decl:
            for callee in callees:
                twin = callee.owner.scope and callee.owner.scope.resolve(caught.name)
                if isinstance(twin, Class) and twin is not caught and _may_throw(c, callee, twin):
                    c.fail(CatchMissesTwin(name, (caught, twin), callee))
                    break


def _may_throw(c: Context, callee: Method, thrown: Class) -> bool:
    """Tell whether an exception class is unchecked, or is related to one that `callee` declares."""
    c.reads.add(thrown)
    is_unchecked = fits(thrown, c.table.built_ins["RuntimeException"])
    return is_unchecked or any(fits(thrown, declared) or fits(declared, thrown) for declared in callee.throws)
