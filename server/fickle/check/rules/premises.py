"""The premises that many rules share. Each notes itself if it holds."""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures.expressions import Mismatch, Unhandled
from ..failures.members import Private
from ..model import proof as p
from ..model.proof import Role
from ..model.symbols import Class, Field, Method, State
from ..model.types import Type
from .context import Context


def subtype(
    c: Context,
    node: n.Node,
    given: Type,
    wanted: Type,
    role: Role,
    name: str = "",
    of: n.Node | Method | State | None = None,
) -> bool:
    """t ≤ t′. MCL has no inheritance, so for its arguments and results this is (★)."""
    if given is not wanted and not c.fits(given, wanted):
        c.fail(Mismatch(node, given, wanted, role, name, of))
        return False
    if c.proof:
        c.proof.note(p.Subtype(node, given, wanted, role))
        if c.scope.tag and given is wanted and role in (Role.ARGUMENT, Role.RESULT):
            c.proof.note(p.SameTags(node, given, wanted))
    return True


def expect(c: Context, node: n.Node, wanted: Type, role: Role, name: str = "") -> Type:
    """e : t and t ≤ t′, for an operand."""
    found = c.operand(node)
    if found is not wanted or c.proof:
        subtype(c, node, found, wanted, role, name)
    return found


def subclass(c: Context, cls: Class, above: Class) -> bool:
    """c ⊑ c′."""
    holds = c.fits(cls, above)
    if c.proof and holds:
        c.proof.note(p.Subclass(cls, above))
    return holds


def accessible(c: Context, name: n.Node, member: Field | Method) -> None:
    if member.is_private and member.owner is not c.owner:
        c.fail(Private(name, member))
    elif c.proof and member.is_private:
        c.proof.note(p.Accessible(member))


def handled(c: Context, node: n.Node, thrown: tuple[Type, ...], callee: Method | None = None) -> None:
    """In a method, each exception is unchecked, caught or declared."""
    if c.method is None or c.in_spawn:
        return
    covers, escaping = (c.table.built_ins["RuntimeException"], *c.handled), []
    for exception in dict.fromkeys(thrown):
        if isinstance(exception, Class):
            cover = next((cover for cover in covers if c.fits(exception, cover)), None)
            if cover is None:
                escaping.append(exception)
            elif c.proof:
                c.proof.note(p.Handled(exception, cover))
    if escaping:
        c.fail(Unhandled(node, c.method, tuple(escaping), covers, callee))
