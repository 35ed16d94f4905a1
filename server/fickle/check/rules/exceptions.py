"""`throw` and `try`."""

from __future__ import annotations

from dataclasses import replace

from ...syntax import nodes as n
from ..model.proof import Role, Whose
from ..model.result import Change, KnownClass
from ..model.symbols import Class
from ..model.types import NEVER, Type
from .context import Context, rule
from .control import branches_meet
from .flow import widen
from .known import at_handler
from .premises import handled, subtype
from .twin_handlers import check_twin_handlers


@rule("throw")
def throw(c: Context, node: n.Throw) -> Type:
    thrown = c.type_of(node.value)
    if subtype(c, node.value, thrown, c.table.built_ins["Exception"], Role.THROWN):
        handled(c, node, (thrown,))
    return NEVER


@rule("try")
def try_(c: Context, node: n.Try) -> Type:
    """Each handler starts with φ(b)@(class before b): the exception may come at any point of b."""
    caught = [
        c.exception_type(handler.type.name, c.variable_type(handler.type, "caught exception"))
        for handler in node.handlers
    ]
    before, known, mark, outer = c.this, c.known, len(c.contributions), c.handled
    c.handled = (*outer, *caught)
    ways = [(c.type_of(node.body), (c.this, c.known))]
    c.handled = outer
    check_twin_handlers(c, node)
    start = before and _handler_start(c, before, mark)
    starts = [known and at_handler(c, known, node.body, mark, handler) for handler in node.handlers]
    for handler, exception, variables in zip(node.handlers, caught, starts, strict=True):
        c.this, c.known = start, variables
        if start and start is not before:
            c.this = replace(start, change=Change.HANDLER, node=handler)
        hidden = [(handler.name.text, c.locals.get(handler.name.text))]
        c.declare(handler.name, exception, handler.body.start, handler.end)
        found = c.type_of(handler.body)
        c.restore_locals(hidden)
        ways.append((found, (c.this, c.known)))
    return branches_meet(c, node, ways)


def _handler_start(c: Context, before: KnownClass, mark: int) -> KnownClass:
    cls = widen(c, c.phi_since(mark), before.cls, Whose.HANDLER)
    if cls is before.cls:
        return before
    node, _, _, callee = next(part for part in c.contributions[mark:] if cls in part.effect.phi)
    target = c.targets.get(node.target) if isinstance(node, n.Reclassify) else None
    if isinstance(target, Class):
        culprit = KnownClass(target, target, False, Change.RECLASSIFICATION, node)
    else:
        culprit = KnownClass(cls, cls, False, Change.CALL, node, callee)
    return KnownClass(cls, before.meant, before.is_unsure, earlier=(culprit,))
