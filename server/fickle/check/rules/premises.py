"""The premises that many rules share. Each is reported if it fails, or noted in the proof if it holds."""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures.expressions import TypeMismatch, UnhandledException
from ..failures.members import PrivateAccess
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
    """Tell whether the type `given` of `node` fits `wanted`, and report it if not: t ≤ t′.

    The other parameters are for the message. `name` is the operator, parameter or variable, and `of` is its
    method or state, or what is assigned to. MCL has no inheritance, so for its arguments and results this
    premise is (★).
    """
    if given is not wanted and not c.fits(given, wanted):
        c.fail(TypeMismatch(node, found=given, wanted=wanted, role=role, name=name, of=of))
        return False
    if c.proof:
        c.proof.note(p.Subtype(node, given, wanted, role))
        if c.scope.tag and given is wanted and role in (Role.ARGUMENT, Role.RESULT):
            c.proof.note(p.SameTags(node, given, wanted))
    return True


def expect(c: Context, node: n.Node, wanted: Type, role: Role, name: str = "") -> Type:
    """Type an operand, check that it fits `wanted`, and give its own type: e : t and t ≤ t′."""
    found = c.operand(node)
    if found is not wanted or c.proof:
        subtype(c, node, found, wanted, role, name)
    return found


def subclass(c: Context, cls: Class, above: Class) -> bool:
    """Tell whether `cls` is `above` or descends from it: c ⊑ c′. The caller reports a failure."""
    holds = c.fits(cls, above)
    if c.proof and holds:
        c.proof.note(p.Subclass(cls, above))
    return holds


def accessible(c: Context, name: n.Node, member: Field | Method) -> None:
    """Check that a private member is used only in the class that declares it."""
    if member.is_private and member.owner is not c.owner:
        c.fail(PrivateAccess(name, member))
    elif c.proof and member.is_private:
        c.proof.note(p.Accessible(member))


def handled(c: Context, node: n.Node, thrown: tuple[Type, ...], callee: Method | None = None) -> None:
    """Check that each exception that `node` may throw is unchecked, caught or declared.

    Top-level code may throw anything. `callee` is the method that throws them, if `node` is a call.
    """
    if c.method is None or c.in_spawn:
        return
    covers, escaping = (c.table.built_ins["RuntimeException"], *c.handled_exceptions), []
    for exception in dict.fromkeys(thrown):
        if isinstance(exception, Class):
            cover = next((cover for cover in covers if c.fits(exception, cover)), None)
            if cover is None:
                escaping.append(exception)
            elif c.proof:
                c.proof.note(p.Handled(exception, cover))
    if escaping:
        c.fail(
            UnhandledException(node, method=c.method, escaping=tuple(escaping), covers=covers, callee=callee)
        )
