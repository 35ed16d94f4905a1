"""The expressions of watches and conditions. They only read, so that looking never changes a run."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from ....check.classes.table import ClassTable
from ....machine.runtime.heap import LOCK, Instance, describe
from ....source.dialect import Dialect
from ....source.text import Text
from ....syntax import nodes as n
from ....syntax.file import ParsedFile
from ...records import RefusedError

_READING = (n.Name, n.This, n.Literal, n.Parens, n.Unary, n.Binary, n.FieldAccess, n.Index, n.InstanceOf)
_ON_INTS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: int(left / right),
    "%": lambda left, right: left - right * int(left / right),
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def parse_expression(text: str, dialect: Dialect | None, table: ClassTable) -> n.Node:
    file = ParsedFile("", Text(text.encode(errors="replace")), dialect or Dialect.FICKLE)
    statements = file.main.body.statements if file.main else []
    if file.errors or file.classes or len(statements) != 1 or (file.main and file.main.errors):
        raise RefusedError(f"`{text}` is not one whole expression, such as `a.b[i] > 0`")
    for node in n.walk(statements[0]):
        if isinstance(node, n.Assign):
            raise RefusedError("nothing can be assigned here; to compare, write `==`")
        if not isinstance(node, _READING) or (isinstance(node, n.Parens) and len(node.statements) != 1):
            raise RefusedError("only names, fields, elements and operators work here, as in `a.b[i] > 0`")
        if isinstance(node, n.InstanceOf) and dialect is not Dialect.FICKLE:
            raise RefusedError("only `.fickle` programs have `instanceof`")
        if isinstance(node, n.InstanceOf) and not _is_a_class(node.name.text, table):
            raise RefusedError(f"there is no class `{node.name.text}`")
    return statements[0]


def _is_a_class(name: str, table: ClassTable) -> bool:
    return name in table.built_ins or bool(table.named.get(name))


def fields(of: Instance) -> list[tuple[str, Any]]:
    if of.shape.cls is None:
        return [("length", len(of.values))]
    return [(name, of.values[slot]) for name, slot in of.shape.slots.items() if name != LOCK]


def evaluate(node: n.Node, variables: dict[str, Any]) -> Any:
    """Raises `RefusedError`. A field is looked for in the class that its object has now."""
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
        case n.Unary(operator="!"):
            return not _needed(bool, "!", evaluate(node.operand, variables))
        case n.Unary():
            return _binary(0, "-", evaluate(node.operand, variables))
        case n.Binary(operator="&&" | "||"):
            sides = (_needed(bool, node.operator, evaluate(one, variables)) for one in n.children(node))
            return all(sides) if node.operator == "&&" else any(sides)
        case n.Binary():
            return _binary(evaluate(node.left, variables), node.operator, evaluate(node.right, variables))
    return evaluate(n.without_parens(node), variables)


def _field(of: Any, name: str) -> Any:
    found = dict(fields(of)) if isinstance(of, Instance) else {}
    if name not in found:
        raise RefusedError(f"there is no `{name}` here")
    return found[name]


def _is_instance(value: Any, name: str) -> bool:
    if value is None:
        return False
    if not (isinstance(value, Instance) and value.shape.cls):
        raise RefusedError(f"`instanceof` needs an object, not `{describe(value)}`")
    return any(cls.name == name for cls in value.shape.cls.ancestors())


def _element(array: Any, index: Any) -> Any:
    if array is None:
        raise RefusedError(f"`null` has no `[{describe(index)}]`")
    is_array = isinstance(array, Instance) and array.shape.cls is None
    if not (is_array and type(index) is int and 0 <= index < len(array.values)):
        raise RefusedError(f"there is no `[{describe(index)}]` here")
    return array.values[index]


def _needed(kind: type, sign: str, value: Any) -> Any:
    if type(value) is not kind:
        wanted = "a number" if kind is int else "`true` or `false`"
        raise RefusedError(f"`{sign}` needs {wanted}, not `{describe(value)}`")
    return value


def _binary(left: Any, sign: str, right: Any) -> Any:
    if sign in ("==", "!="):
        if type(left) is not type(right) and None not in (left, right):
            raise RefusedError(f"`{describe(left)}` cannot be compared with `{describe(right)}`")
        return (left == right) == (sign == "==")
    if sign == "+" and str in (type(left), type(right)):
        return "".join(
            str(one) if isinstance(one, str | Instance) else describe(one) for one in (left, right)
        )
    if sign not in _ON_INTS:
        raise RefusedError(f"`{sign}` does not work here")
    try:
        result = _ON_INTS[sign](_needed(int, sign, left), _needed(int, sign, right))
    except ZeroDivisionError:
        raise RefusedError("it divides by zero") from None
    return result if isinstance(result, bool) else (result + 2**31) % 2**32 - 2**31
