"""`throw` and `try`."""

from __future__ import annotations

from ...source.codes import Code
from ...source.wording import a, quoted
from ...syntax import nodes as n
from ..messages.tags import report_twins, twins_above
from ..model.remedies import AddThrows
from ..model.result import Change, This
from ..model.symbols import Class
from ..model.types import NEVER, Type
from .context import Context
from .control import branches_meet
from .flow import widen
from .values import mismatch


def throw(c: Context, node: n.Throw) -> Type:
    thrown, exception = c.type_of(node.value), c.table.built_ins["Exception"]
    if c.fits(thrown, exception):
        may_throw(c, node, (thrown,), "this")
    else:
        mismatch(c, node.value, thrown, exception, "what is thrown")
    return NEVER


def may_throw(c: Context, node: n.Node, thrown: tuple[Type, ...], subject: str) -> None:
    if c.method is None or c.in_spawn:
        return
    covers = (c.table.built_ins["RuntimeException"], *c.handled)
    escaping = [
        t for t in dict.fromkeys(thrown) if isinstance(t, Class) and not any(c.fits(t, h) for h in covers)
    ]
    pair = next((pair for t in escaping for cover in covers if (pair := twins_above(t, cover))), None)
    if pair:
        report_twins(c, node, f"{subject} may throw {a(pair[0])}, but what is handled is `{pair[1]}`", pair)
    elif escaping:
        names = ", ".join(cls.name for cls in escaping)
        c.report(
            Code.UNHANDLED_EXCEPTION,
            node,
            f"{subject} may throw {quoted(escaping)}, which is neither caught nor declared",
            notes=(f"Catch it, or declare it with `throws {names}`.",),
            remedy=AddThrows(c.method, tuple(escaping)),
        )


def try_catch(c: Context, node: n.Try) -> Type:
    """Each handler starts with φ(b)@(class before b): the exception may come at any point of b."""
    caught = [
        c.exception_type(handler.type.name, c.variable_type(handler.type, "caught exception"))
        for handler in node.handlers
    ]
    before, mark, outer = c.this, len(c.contributions), c.handled
    c.handled = (*outer, *caught)
    ways = [(c.type_of(node.body), c.this)]
    c.handled = outer
    start = before and _handler_start(c, before, mark)
    for handler, exception in zip(node.handlers, caught, strict=True):
        c.this = start
        if start and start is not before:
            c.this = This(
                start.cls, start.meant, start.is_unsure, Change.HANDLER, handler, None, start.earlier
            )
        hidden = [(handler.name.text, c.locals.get(handler.name.text))]
        c.declare(handler.name, exception, handler.body.start, handler.end)
        ways.append((c.type_of(handler.body), c.this))
        c.restore_locals(hidden)
    return branches_meet(c, node, ways)


def _handler_start(c: Context, before: This, mark: int) -> This:
    cls = widen(c, c.phi_since(mark), before.cls)
    if cls is before.cls:
        return before
    node, _, _, callee = next(part for part in c.contributions[mark:] if cls in part.effect.phi)
    target = c.targets.get(node.target) if isinstance(node, n.Reclassify) else None
    if isinstance(target, Class):
        culprit = This(target, target, False, Change.RECLASSIFICATION, node)
    else:
        culprit = This(cls, cls, False, Change.CALL, node, callee)
    return This(cls, before.meant, before.is_unsure, earlier=(culprit,))
