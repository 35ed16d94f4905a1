"""Literals and operators."""

from __future__ import annotations

from ...source.codes import Code
from ...source.wording import a
from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..model.arithmetic import INT_MAX, INT_MIN
from ..model.result import Change
from ..model.subtyping import is_printable, is_reference
from ..model.symbols import Class
from ..model.types import BOOL, CDEC, CLASS, ERROR, INT, NEVER, NULL, STRING, VOID, Type
from .context import Context
from .flow import join
from .values import expect, mismatch, wrong_kind

_ORDERINGS = ("<", "<=", ">", ">=")


def literal(c: Resolver, node: n.Literal) -> Type:
    value = node.value
    if type(value) is not int:
        return NULL if value is None else STRING if isinstance(value, str) else BOOL
    if INT_MIN <= value <= INT_MAX:
        return INT
    notes = (f"An `int` runs from {INT_MIN} to {INT_MAX}.",)
    c.report(Code.TYPE_MISMATCH, node, "this number does not fit in an `int`", notes=notes)
    return ERROR


def unary(c: Context, node: n.Unary) -> Type:
    wanted = BOOL if node.operator == "!" else INT
    found = expect(c, node.operand, wanted, f"the operand of `{node.operator}`")
    inner = node.operand
    if (
        wanted is INT
        and isinstance(inner, n.Unary)
        and inner.operator == "-"
        and inner.start == node.start + 1
    ):
        notes = ("To decrement, put the `--` after the variable.",)
        c.report(Code.DOUBLE_NEGATION, node, "`--` in front negates twice and changes nothing", notes=notes)
    return wanted if c.fits(found, wanted) else ERROR


def binary(c: Context, node: n.Binary) -> Type:
    operator = node.operator
    left = c.operand(node.left)
    after_left = c.this
    right = c.operand(node.right)
    if operator == "&&" or operator == "||":
        c.this = after_left if right is NEVER else join([after_left, c.this], Change.JOIN, node)
        return _both(c, node, left, right, BOOL, BOOL)
    if operator == "==" or operator == "!=":
        return _equality(c, node, left, right)
    if operator == "+" and (left is not INT or right is not INT):
        return _addition(c, node, left, right)
    return _both(c, node, left, right, INT, BOOL if operator in _ORDERINGS else INT)


def _both(c: Context, node: n.Binary, left: Type, right: Type, wanted: Type, result: Type) -> Type:
    if left is wanted and right is wanted:
        return result
    for side, found in ((node.left, left), (node.right, right)):
        if not c.fits(found, wanted):
            mismatch(c, side, found, wanted, f"each side of `{node.operator}`")
            return result if result is BOOL else ERROR
    return result


def _addition(c: Context, node: n.Binary, left: Type, right: Type) -> Type:
    if left is STRING or right is STRING:
        side, other = (node.right, right) if left is STRING else (node.left, left)
        if not is_printable(other):
            wrong_kind(c, side, other, "`+` joins a `String` with a value or an object")
        return STRING
    if left is ERROR or right is ERROR:
        return ERROR
    return _both(c, node, left, right, INT, INT)


def _equality(c: Context, node: n.Binary, left: Type, right: Type) -> Type:
    if c.is_mcl and (isinstance(left, Class) or isinstance(right, Class)):
        c.report(
            Code.WRONG_DIALECT,
            node,
            f"MCL objects have no identity, so `{node.operator}` cannot compare them",
        )
    elif left is right and left in (CDEC, CLASS):
        wrong_kind(c, node.left, left, f"`{node.operator}` compares values and class names")
    elif left is VOID or right is VOID:
        wrong_kind(
            c, node.left if left is VOID else node.right, VOID, f"`{node.operator}` compares two values"
        )
    elif (
        left is not right
        and not {left, right} & {ERROR, NEVER}
        and not (is_reference(left) and is_reference(right))
    ):
        one, other = ["`null`" if side is NULL else a(side) for side in (left, right)]
        notes = (f"`{node.operator}` takes two values of one type, or two references.",)
        c.report(Code.TYPE_MISMATCH, node, f"{one} cannot be compared with {other}", notes=notes)
    return BOOL
