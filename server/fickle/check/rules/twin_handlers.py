"""A handler for one loader's exception, around code that throws another's."""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures.expressions import CatchMissesTwin
from ..model.subtyping import fits
from ..model.symbols import Class, Method
from .context import Context


def check_twin_handlers(c: Context, node: n.Try) -> None:
    """After the block has been typed, unless it has a mistake of its own."""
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
    c.reads.add(thrown)
    covers = (c.table.built_ins["RuntimeException"], *callee.throws)
    return any(fits(thrown, cover) or (cover in callee.throws and fits(cover, thrown)) for cover in covers)
