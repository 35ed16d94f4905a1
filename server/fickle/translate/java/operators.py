"""Translates operators into Java expressions."""

from __future__ import annotations

from ...check.model.subtyping import fits
from ...check.model.symbols import Class
from ...check.model.types import BOOL, INT, STRING
from ...syntax import nodes as n
from .body import Body, Sink
from .text import NO_VALUE, PRECEDENCE, UNARY, Does, Expr, infix, invocation, literal, prefix


def unary(b: Body, node: n.Unary) -> Expr:
    return prefix(node.operator, b.value(node.operand))


def instance_of(b: Body, node: n.InstanceOf) -> Expr:
    """Translate `instanceof` into a test of the implementor that the object has at that moment."""
    cls = b.details.targets[node.name]
    assert isinstance(cls, Class)
    implementor = invocation("Identity.impOf", [b.value(node.operand)], cls, Does.READS_HEAP)
    test = f"{implementor.text} instanceof {b.unit.names.of(cls)}"
    return Expr(test, BOOL, implementor.does, precedence=PRECEDENCE["<"])


def binary(b: Body, node: n.Binary) -> Expr:
    """Translate a binary operation where its value is needed."""
    operator = node.operator
    if operator in ("&&", "||"):
        return _short_circuit(b, node)
    left, right = b.operands([node.left, node.right])
    if not b.block.is_open:
        return NO_VALUE
    if operator in ("==", "!="):
        return equality(b, left, operator, right)
    if b.type_of(node) is STRING:
        return _join_strings(b, left, right)
    is_nonzero_number = right.text.lstrip("-").isdecimal() and int(right.text) != 0
    if operator not in ("/", "%") or is_nonzero_number:
        return infix(left, operator, right, b.type_of(node))
    if right.does is Does.CONSTANT:
        # The call hides the constant from javac, which warns of a division by zero.
        right = invocation("Fickle.divisor", [right], INT, Does.NOTHING)
    return infix(left, operator, right, INT, Does.READS_HEAP)


def binary_statement(b: Body, node: n.Binary, sink: Sink) -> None:
    """Translate a binary operation into statements that hand its value to the sink.

    In tail position, `&&` and `||` become an `if` when the right side may end in a self tail call, so that
    the call can be a jump.
    """
    if not (sink.is_tail and node.operator in ("&&", "||") and _has_call_of_own_name(b, node.right)):
        b.give(b.value(node), sink)
        return
    left, is_or = b.value(node.left), node.operator == "||"
    if not b.block.is_open:
        return
    with b.scope() as decided:
        b.give(literal(is_or), sink)
    with b.scope() as undecided:
        b.run(node.right, sink)
    then, otherwise = (decided, undecided) if is_or else (undecided, decided)
    completes = then.is_open or otherwise.is_open
    b.block.nest((f"if ({left.text})", then), ("else", otherwise), completes=completes)


def _has_call_of_own_name(b: Body, node: n.Node) -> bool:
    """Tell whether `node` holds a call with the name of the method being translated."""
    own = b.method and b.method.name
    return any(isinstance(inner, n.Call) and inner.name.text == own for inner in n.walk(node))


def _short_circuit(b: Body, node: n.Binary) -> Expr:
    """Translate `&&` or `||`. If the right side needs statements, an `if` runs them only when it must."""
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
    """Build Java's test for `==` or `!=`, which compares strings by content and references by identity."""
    if left.type is STRING:
        equal = invocation(f"{left.as_operand()}.equals", [right], BOOL, max(left.does, Does.NOTHING))
        return equal if operator == "==" else prefix("!", equal)
    are_identities = b.unit.has_identities and isinstance(left.type, Class) and isinstance(right.type, Class)
    if not (are_identities or fits(left.type, right.type) or fits(right.type, left.type)):
        # Java refuses to compare references that cannot be equal.
        left = Expr(f"(Object) {left.as_operand()}", left.type, left.does, precedence=UNARY)
    return infix(left, operator, right, BOOL)


def _join_strings(b: Body, left: Expr, right: Expr) -> Expr:
    """Build the `+` of strings.

    An object shows the class that it has once both sides are evaluated, and before anything else is.
    """
    b.join_count += 1
    if b.unit.has_identities and isinstance(left.type, Class) and right.does >= Does.READS_HEAP:
        left, right = b.evaluate_now(left), b.evaluate_now(right)
    return infix(_shown_now(left), "+", _shown_now(right), STRING)


def _shown_now(value: Expr) -> Expr:
    """Turn an object into its string at once, where Java's `+` might do so later.

    Give other values as they are.
    """
    is_object = isinstance(value.type, Class)
    return invocation("String.valueOf", [value], STRING, Does.READS_HEAP) if is_object else value
