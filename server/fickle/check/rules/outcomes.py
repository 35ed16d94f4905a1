"""Tests and their two outcomes: `instanceof`, and `!`, `&&` and `||` around it.

A test leaves the context as it is where nothing branches on it, and its outcomes in `Context.tested`.
"""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures import typestate as failed
from ..failures.expressions import Need, WrongKind
from ..model import proof as p
from ..model.result import Change
from ..model.symbols import Class
from ..model.types import BOOL, ERROR, NEVER, Type
from .context import Context, Outcomes, Way, rule
from .flow import contribute, meet
from .known import is_this, learn, variable_in


def outcomes(c: Context, node: n.Node) -> tuple[Way, Way]:
    """Where the expression that was just typed is true, and where it is false."""
    tested = c.tested and _as_test(c, node)
    if tested:
        return tested.true, tested.false
    way = c.this, c.known
    return way, way


def _as_test(c: Context, node: n.Node) -> Outcomes | None:
    return c.tested if c.tested and c.tested.node is n.without_parens(node) else None


def are_related(c: Context, one: Class, other: Class) -> bool:
    return c.fits(one, other) or c.fits(other, one)


@rule("instanceof")
def instance_of(c: Context, node: n.InstanceOf) -> Type:
    """e has a class type t, and C is related to R(t). Where it is true, C is learnt of e."""
    found, cls = c.operand(node.operand), c.class_named(node.name)
    holds = cls is not None and _is_testable(c, node, found, cls)
    if cls and cls.is_state:
        contribute(c, node, cls.receive_effect, checked=holds)
    false = c.this, c.known
    # It is learnt even if the premise fails, since a later turn of a loop may widen t until it holds.
    if cls and (local := variable_in(c, node.operand)):
        learn(c, local, cls, Change.TEST, node)
    elif cls and is_this(node.operand) and c.owner and are_related(c, cls, c.owner.root or c.owner):
        learn(c, None, cls, Change.TEST, node)
    c.tested = Outcomes(node, (c.this, c.known), false)
    c.this, c.known = false
    return BOOL


def _is_testable(c: Context, node: n.InstanceOf, found: Type, cls: Class) -> bool:
    if not isinstance(found, Class):
        if found is not ERROR and found is not NEVER:
            c.fail(WrongKind(node.operand, found, Need.TESTABLE))
        return found is NEVER
    c.reads.add(found)
    if not are_related(c, cls, found.root or found):
        c.fail(failed.NeverAnInstance(node, found, cls))
        return False
    if c.proof:
        c.proof.note(p.Related(cls, found.root or found))
    return True


def negate(c: Context, node: n.Unary) -> None:
    """`!` swaps the outcomes of its operand, which was just typed."""
    if tested := _as_test(c, node.operand):
        c.tested = Outcomes(node, tested.false, tested.true)


def short_circuit(c: Context, node: n.Binary) -> tuple[Type, Type]:
    """The types of both sides of `&&` or `||`. The right one starts where the left has not decided."""
    order = 1 if node.operator == "&&" else -1
    left = c.operand(node.left)
    is_test = _as_test(c, node.left)
    (c.this, c.known), decided = outcomes(c, node.left)[::order]
    right = c.operand(node.right)
    is_test = is_test or _as_test(c, node.right)
    if right is NEVER:
        c.this, c.known = through = decided
    elif is_test:
        through, stopped = outcomes(c, node.right)[::order]
        decided = meet(c, [decided, stopped], Change.JOIN, node)
        c.this, c.known = meet(c, [decided, through], Change.JOIN, node)
    else:
        c.this, c.known = meet(c, [decided, (c.this, c.known)], Change.JOIN, node)
    if is_test:
        c.tested = Outcomes(node, *(through, decided)[::order])
    return left, right
