"""Literals and operators."""

from __future__ import annotations

from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..failures import expressions as failed
from ..failures.expressions import Need, WrongKind
from ..model import proof as p
from ..model.arithmetic import INT_MAX, INT_MIN
from ..model.proof import Role
from ..model.subtyping import is_printable, is_reference
from ..model.symbols import Class
from ..model.types import BOOL, CDEC, CLASS, ERROR, INT, NEVER, NULL, STRING, VOID, Type
from .context import Context, rule
from .outcomes import negate, short_circuit
from .premises import expect, subtype

_ORDERINGS = ("<", "<=", ">", ">=")


@rule("literal")
def literal(c: Resolver, node: n.Literal) -> Type:
    """(true), (false), (null), (int) and (string)."""
    value = node.value
    if c.proof:
        c.proof.rule = {type(None): "null", int: "int", str: "string"}.get(type(value)) or str(value).lower()
    if type(value) is not int:
        return NULL if value is None else STRING if isinstance(value, str) else BOOL
    if INT_MIN <= value <= INT_MAX:
        return INT
    c.fail(failed.NumberTooLarge(node))
    return ERROR


@rule("op")
def unary(c: Context, node: n.Unary) -> Type:
    wanted = BOOL if node.operator == "!" else INT
    found = expect(c, node.operand, wanted, Role.OPERAND, node.operator)
    if wanted is BOOL:
        negate(c, node)
    elif isinstance(node.operand, n.Unary) and c.anchor.text.startswith(b"--", node.start):
        c.fail(failed.DoubleNegation(node))
    return wanted if c.fits(found, wanted) else ERROR


@rule("op")
def binary(c: Context, node: n.Binary) -> Type:
    """MCL's (sum), and our other operators. The right side of `&&` and `||` may not run."""
    operator = node.operator
    if c.proof and c.is_mcl and operator == "+":
        c.proof.rule = "sum"
    if operator == "&&" or operator == "||":
        return _both(c, node, *short_circuit(c, node), BOOL, BOOL)
    left, right = c.operand(node.left), c.operand(node.right)
    if operator == "==" or operator == "!=":
        return _equality(c, node, left, right)
    if operator == "+" and (left is not INT or right is not INT):
        return _addition(c, node, left, right)
    return _both(c, node, left, right, INT, BOOL if operator in _ORDERINGS else INT)


def _both(c: Context, node: n.Binary, left: Type, right: Type, wanted: Type, result: Type) -> Type:
    if left is wanted and right is wanted and not c.proof:
        return result
    for side, found in ((node.left, left), (node.right, right)):
        if not subtype(c, side, found, wanted, Role.SIDE, node.operator):
            return result if result is BOOL else ERROR
    return result


def _addition(c: Context, node: n.Binary, left: Type, right: Type) -> Type:
    if left is STRING or right is STRING:
        if c.proof:
            c.proof.rule = "op"
        side, other = (node.right, right) if left is STRING else (node.left, left)
        if not is_printable(other):
            c.fail(WrongKind(side, other, Need.JOINABLE))
        elif c.proof:
            c.proof.note(p.Operands((left, right)))
        return STRING
    if left is ERROR or right is ERROR:
        return ERROR
    return _both(c, node, left, right, INT, INT)


def _equality(c: Context, node: n.Binary, left: Type, right: Type) -> Type:
    if c.is_mcl and (isinstance(left, Class) or isinstance(right, Class)):
        c.fail(failed.NoIdentity(node, node.operator))
    elif left is right and left in (CDEC, CLASS):
        c.fail(WrongKind(node.left, left, Need.COMPARABLE, node.operator))
    elif left is VOID or right is VOID:
        c.fail(WrongKind(node.left if left is VOID else node.right, VOID, Need.VALUE, node.operator))
    elif not (
        left is right or {left, right} & {ERROR, NEVER} or (is_reference(left) and is_reference(right))
    ):
        c.fail(failed.Incomparable(node, node.operator, left, right))
    elif c.proof:
        c.proof.note(p.Operands((left, right)))
    return BOOL
