"""Literals and operators."""

from __future__ import annotations

from ...check.model.subtyping import fits
from ...check.model.symbols import Class
from ...check.model.types import BOOL, INT, STRING
from ...syntax import nodes as n
from . import text
from .body import Body, Sink
from .text import NO_VALUE, PRECEDENCE, UNARY, Does, Expr, infix, invocation, prefix


def literal(b: Body, node: n.Literal) -> Expr:
    return text.literal(node.value)


def this(b: Body, node: n.This) -> Expr:
    return b.this()


def unary(b: Body, node: n.Unary) -> Expr:
    return prefix(node.operator, b.value(node.operand))


def instance_of(b: Body, node: n.InstanceOf) -> Expr:
    cls = b.details.targets[node.name]
    assert isinstance(cls, Class)
    present = invocation("Identity.impOf", [b.value(node.operand)], cls, Does.READS_HEAP)
    return Expr(f"{present.text} instanceof {b.unit.names.of(cls)}", BOOL, present.does, PRECEDENCE["<"])


def binary(b: Body, node: n.Binary) -> Expr:
    operator = node.operator
    if operator in ("&&", "||"):
        return _short_circuit(b, node)
    left, right = b.operands([node.left, node.right])
    if not b.block.is_open:
        return NO_VALUE
    if operator in ("==", "!="):
        return equality(b, left, operator, right)
    if b.type_of(node) is STRING:
        return _join(b, left, right)
    if operator not in ("/", "%") or (right.text.lstrip("-").isdecimal() and int(right.text)):
        return infix(left, operator, right, b.type_of(node))
    if right.does is Does.CONSTANT:
        right = invocation("Fickle.divisor", [right], INT, Does.NOTHING)
    return infix(left, operator, right, INT, Does.READS_HEAP)


def binary_statement(b: Body, node: n.Binary, sink: Sink) -> None:
    """`&&` and `||` become an `if` where the right side may end in a self tail call."""
    if not (sink.is_tail and node.operator in ("&&", "||") and _names_own_method(b, node.right)):
        b.give(b.value(node), sink)
        return
    left, is_or = b.value(node.left), node.operator == "||"
    if not b.block.is_open:
        return
    with b.scope() as decided:
        b.give(text.literal(is_or), sink)
    with b.scope() as undecided:
        b.run(node.right, sink)
    then, otherwise = (decided, undecided) if is_or else (undecided, decided)
    b.block.nest(
        (f"if ({left.text})", then), ("else", otherwise), completes=then.is_open or otherwise.is_open
    )


def _names_own_method(b: Body, node: n.Node) -> bool:
    own = b.method and b.method.name
    return any(isinstance(inner, n.Call) and inner.name.text == own for inner in n.walk(node))


def _short_circuit(b: Body, node: n.Binary) -> Expr:
    left = b.value(node.left)
    if not b.block.is_open:
        return NO_VALUE
    with b.scope() as statements:
        right = b.value(node.right)
    if not statements.items:
        return infix(left, node.operator, right, BOOL)
    result = b.temporary(BOOL, left)
    statements.add(f"{result.text} = {right.text};")
    b.block.nest((f"if ({'' if node.operator == '&&' else '!'}{result.text})", statements))
    return result


def equality(b: Body, left: Expr, operator: str, right: Expr) -> Expr:
    if left.type is STRING:
        equal = invocation(f"{left.at()}.equals", [right], BOOL, max(left.does, Does.NOTHING))
        return equal if operator == "==" else prefix("!", equal)
    are_identities = b.unit.has_identities and isinstance(left.type, Class) and isinstance(right.type, Class)
    if not (are_identities or fits(left.type, right.type) or fits(right.type, left.type)):
        # Java refuses to compare references that cannot be equal.
        left = Expr(f"(Object) {left.at()}", left.type, left.does, UNARY)
    return infix(left, operator, right, BOOL)


def _join(b: Body, left: Expr, right: Expr) -> Expr:
    """An object shows the class that it has once both sides are evaluated, and before anything else is."""
    b.joins += 1
    if b.unit.has_identities and isinstance(left.type, Class) and right.does >= Does.READS_HEAP:
        left, right = b.fixed(left), b.fixed(right)
    return infix(_shown(left), "+", _shown(right), STRING)


def _shown(value: Expr) -> Expr:
    is_object = isinstance(value.type, Class)
    return invocation("String.valueOf", [value], STRING, Does.READS_HEAP) if is_object else value
