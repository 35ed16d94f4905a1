"""The rules for literals and operators."""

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
from .context import Context
from .outcomes import negate, short_circuit
from .premises import expect, subtype

_ORDERINGS = ("<", "<=", ">", ">=")


def literal(c: Resolver, node: n.Literal) -> Type:
    """(true), (false), (null), (int) and (string) type a literal. An integer must fit in 32 bits."""
    value = node.value
    if c.proof:
        c.proof.rule = {type(None): "null", int: "int", str: "string"}.get(type(value)) or str(value).lower()
    if type(value) is not int:
        return NULL if value is None else STRING if isinstance(value, str) else BOOL
    if INT_MIN <= value <= INT_MAX:
        return INT
    c.fail(failed.NumberTooLarge(node))
    return ERROR


def unary(c: Context, node: n.Unary) -> Type:
    """(op) types `!e` as `bool` and `-e` as `int`, where e must have that same type.

    If e does not fit, the result is the error type.
    `--e` is reported too, since it negates twice where a Java programmer expects it to subtract one.
    """
    wanted = BOOL if node.operator == "!" else INT
    found = expect(c, node.operand, wanted, Role.OPERAND, node.operator)
    if wanted is BOOL:
        negate(c, node)
    elif isinstance(node.operand, n.Unary) and c.anchor.text.startswith(b"--", node.start):
        c.fail(failed.DoubleNegation(node))
    return wanted if c.fits(found, wanted) else ERROR


def binary(c: Context, node: n.Binary) -> Type:
    """(op) types `e₁ op e₂`, whose operands must suit the operator. For `+` on integers, MCL
    calls it (sum).
    """
    operator = node.operator
    if c.proof and c.is_mcl and operator == "+":
        c.proof.rule = "sum"
    if operator == "&&" or operator == "||":
        return _both_sides(c, node, *short_circuit(c, node), BOOL, BOOL)
    left, right = c.operand(node.left), c.operand(node.right)
    if operator == "==" or operator == "!=":
        return _equality(c, node, left, right)
    if operator == "+" and (left is not INT or right is not INT):
        return _addition(c, node, left, right)
    return _both_sides(c, node, left, right, INT, BOOL if operator in _ORDERINGS else INT)


def _both_sides(c: Context, node: n.Binary, left: Type, right: Type, wanted: Type, result: Type) -> Type:
    """Check that both operands, of the types `left` and `right`, fit `wanted`, and give `result`.

    If one does not fit, arithmetic gives the error type, while a `bool` result stays.
    """
    if left is wanted and right is wanted and not c.proof:
        return result
    for side, found in ((node.left, left), (node.right, right)):
        if not subtype(c, side, found, wanted, Role.SIDE, node.operator):
            return result if result is BOOL else ERROR
    return result


def _addition(c: Context, node: n.Binary, left: Type, right: Type) -> Type:
    """Type `+`, given its operands' types. A `String` joins with anything printable, or else both
    are `int`s.
    """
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
    return _both_sides(c, node, left, right, INT, INT)


def _equality(c: Context, node: n.Binary, left: Type, right: Type) -> Type:
    """Type `==` or `!=` as `bool`, given its operands' types.

    They must be values of one type or two references. MCL cannot compare objects, declarations or classes.
    """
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
