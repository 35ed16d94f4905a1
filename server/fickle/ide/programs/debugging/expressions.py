"""Evaluates the expressions of watches and of breakpoints' conditions.

They only read, so that looking never changes a run. They are not type-checked: each value is tested when it
is used, and whatever goes wrong is a `RefusedError` whose message is for the user.
"""

from __future__ import annotations

from typing import Any, assert_never

from ....check.classes.table import ClassTable
from ....check.model import arithmetic
from ....machine.runtime.heap import LOCK, Instance, describe
from ....source.dialect import Dialect
from ....source.text import Text
from ....syntax import nodes as n
from ....syntax.file import ParsedFile
from ...records import RefusedError

_REFUSED = (
    n.Update, n.Assign, n.Call, n.SuperCall, n.Reclassify, n.NewObject, n.NewArray, n.Spawn, n.Block,
    n.Declaration, n.If, n.Loop, n.Break, n.Continue, n.Return, n.Assert, n.Throw, n.Try,
)  # fmt: skip
"""The kinds of node that cannot be used here. `evaluate` gives a meaning to each of the others."""


def parse_expression(text: str, dialect: Dialect | None, table: ClassTable) -> n.Expression:
    """Parse a watch or a condition. Refuse it unless it is one expression that only reads."""
    file = ParsedFile("", Text(text.encode(errors="replace")), dialect or Dialect.FICKLE)
    statements = file.main.body.statements if file.main else []
    if file.errors or file.classes or len(statements) != 1 or (file.main and file.main.errors):
        raise RefusedError(f"`{text}` is not one whole expression, such as `a.b[i] > 0`")
    for node in n.walk(statements[0]):
        if isinstance(node, n.Assign):
            raise RefusedError("nothing can be assigned here; to compare, write `==`")
        if isinstance(node, _REFUSED) or (isinstance(node, n.Parens) and len(node.statements) != 1):
            raise RefusedError("only names, fields, elements and operators work here, as in `a.b[i] > 0`")
        if isinstance(node, n.InstanceOf) and dialect is not Dialect.FICKLE:
            raise RefusedError("only `.fickle` programs have `instanceof`")
        if isinstance(node, n.InstanceOf) and not _is_a_class(node.name.text, table):
            raise RefusedError(f"there is no class `{node.name.text}`")
    return statements[0]


def _is_a_class(name: str, table: ClassTable) -> bool:
    return name in table.built_ins or bool(table.named.get(name))


def fields(of: Instance) -> list[tuple[str, Any]]:
    """List by name the fields and attributes that an object has now, or an array's `length`."""
    if of.shape.cls is None:
        return [("length", len(of.values))]
    return [(name, of.values[slot]) for name, slot in of.shape.slots.items() if name != LOCK]


def evaluate(node: n.Expression, variables: dict[str, Any]) -> Any:
    """Give the value of what `parse_expression` gave, where `variables` has the locals and `this`.

    A name that is no local is a field of `this`. A field is looked for in the class that its object has now.
    """
    match node:
        case n.Literal():
            return node.value
        case n.This() | n.Name():
            name = node.text if isinstance(node, n.Name) else "this"
            return variables[name] if name in variables else _field(variables.get("this"), name)
        case n.FieldAccess():
            receiver = evaluate(node.receiver, variables)
            if receiver is None:
                raise RefusedError(f"`null` has no `{node.name.text}`")
            return _field(receiver, node.name.text)
        case n.Index():
            return _element(evaluate(node.array, variables), evaluate(node.index, variables))
        case n.InstanceOf():
            return _is_instance(evaluate(node.operand, variables), node.name.text)
        case n.Unary(operator=sign):
            operand = _operand(bool if sign == "!" else int, sign, evaluate(node.operand, variables))
            return arithmetic.UNARY[sign](operand)
        case n.Binary(operator="&&" | "||" as sign):
            left = _operand(bool, sign, evaluate(node.left, variables))
            is_decided = left if sign == "||" else not left
            return left if is_decided else _operand(bool, sign, evaluate(node.right, variables))
        case n.Binary():
            return _binary(evaluate(node.left, variables), node.operator, evaluate(node.right, variables))
        case n.Parens():
            return evaluate(node.statements[0], variables)
    if isinstance(node, _REFUSED):
        raise AssertionError("`parse_expression` refuses this kind of node")
    assert_never(node)


def _field(of: Any, name: str) -> Any:
    """Give the value of an object's field or an array's `length`. Refuse if `of` has no such thing now."""
    found = dict(fields(of)) if isinstance(of, Instance) else {}
    if name not in found:
        raise RefusedError(f"there is no `{name}` here")
    return found[name]


def _is_instance(value: Any, name: str) -> bool:
    """Apply `instanceof`, for a class with this name. Refuse a value that is neither an object nor `null`."""
    if value is None:
        return False
    if not (isinstance(value, Instance) and value.shape.cls):
        raise RefusedError(f"`instanceof` needs an object, not `{describe(value)}`")
    return any(cls.name == name for cls in value.shape.cls.ancestors())


def _element(array: Any, index: Any) -> Any:
    """Give an element of an array. Refuse unless `array` is an array and `index` is within its bounds."""
    if array is None:
        raise RefusedError(f"`null` has no `[{describe(index)}]`")
    is_array = isinstance(array, Instance) and array.shape.cls is None
    if not (is_array and type(index) is int and 0 <= index < len(array.values)):
        raise RefusedError(f"there is no `[{describe(index)}]` here")
    return array.values[index]


def _operand(kind: type, sign: str, value: Any) -> Any:
    """Give back an operand of the operator `sign`, or refuse it if it is not of the type `kind`."""
    if type(value) is not kind:
        wanted = "a number" if kind is int else "`true` or `false`"
        raise RefusedError(f"`{sign}` needs {wanted}, not `{describe(value)}`")
    return value


def _binary(left: Any, sign: str, right: Any) -> Any:
    """Apply a binary operator other than `&&` and `||`. Refuse operands that do not suit it."""
    joins_strings = sign == "+" and str in (type(left), type(right))
    if sign in ("==", "!="):
        if type(left) is not type(right) and None not in (left, right):
            raise RefusedError(f"`{describe(left)}` cannot be compared with `{describe(right)}`")
    elif not joins_strings:
        left, right = _operand(int, sign, left), _operand(int, sign, right)
    try:
        return arithmetic.BINARY[sign](left, right)
    except ZeroDivisionError:
        raise RefusedError("it divides by zero") from None
