"""Compiles operators, and the reading and writing of locals, fields and elements.

Each rule emits the lines for its node, and gives Python text for the node's value, as `compiler.py`
describes.
"""

from __future__ import annotations

from typing import assert_never

from ...check.model.symbols import Class, Local
from ...check.model.types import INT, ArrayType
from ...syntax import nodes as n
from ..runtime.code import Shape, Step
from ..runtime.heap import initial_value
from .compiler import Compiler
from .control import short_circuit

_Target = n.Name | n.FieldAccess | n.Index
"""The kinds of node that the grammar lets a program assign to."""


def _wrapped_to_32_bits(expression: str) -> str:
    """Give Python text that overflows as Java's `int` does. It is `arithmetic.wrap`, without a call."""
    return f"((({expression}) + 2147483648 & 4294967295) - 2147483648)"


def literal(c: Compiler, node: n.Literal) -> str:
    return c.emitter.constant(node.value)


def this(c: Compiler, node: n.This) -> str:
    return "f[0]" if c.has_this else c.stuck(node, "there is no `this` here")


def unary(c: Compiler, node: n.Unary) -> str:
    operand = c.value(node.operand)
    return f"(not {operand})" if node.operator == "!" else _wrapped_to_32_bits(f"-{operand}")


def binary(c: Compiler, node: n.Binary) -> str:
    """Compile a binary operator.

    Arithmetic and comparisons stay inline. Division can throw and joining strings can halt, so those are
    emitted at once. Joining an object to a string first reads its class, which is an atomic step.
    """
    operator, e = node.operator, c.emitter
    if operator in ("&&", "||"):
        return short_circuit(c, node)
    base, sides = e.height, [node.left, node.right]
    values = c.operands(sides)
    if operator in ("/", "%"):
        quotient = f"divide(m, {e.op.label}, {e.constant(node)}, '{operator}', {', '.join(values)})"
        return e.store(base, quotient)
    if operator == "+" and c.type_of(node) is not INT:
        for index, side in enumerate(sides):
            if isinstance(c.type_of(side), Class):
                op = e.step(Step.CLASS, side, values[index])
                values[index] = e.store(e.height, f"show(m, t, {op.label}, {values[index]})")
        return e.store(base, f"add(m, {e.op.label}, {e.constant(node)}, {', '.join(values)})")
    expression = f" {operator} ".join(values)
    return _wrapped_to_32_bits(expression) if operator in ("+", "-", "*") else f"({expression})"


def instance_of(c: Compiler, node: n.InstanceOf) -> str:
    e, cls = c.emitter, c.details.targets.get(node.name)
    base = e.height
    operand = c.value(node.operand)
    if not isinstance(cls, Class):
        return c.stuck(node, f"there is no class `{node.name.text}`")
    op = e.step(Step.CLASS, node, operand)
    return e.store(base, f"instance_of(m, t, {op.label}, {operand}, {e.constant(cls)})")


def _register_of(c: Compiler, node: n.Node) -> str | None:
    """Give the Python text of the register in which a local lives, or None if the node names no local."""
    target = c.details.targets.get(node) if isinstance(node, n.Name) else None
    return f"f[{c.registers[target]}]" if isinstance(target, Local) else None


def _operands_of(target: _Target) -> list[n.Expression]:
    """List what is evaluated to find a field or an element. A bare name is a field of `this`."""
    if isinstance(target, n.Index):
        return [target.array, target.index]
    if isinstance(target, n.FieldAccess):
        return [target.receiver]
    if isinstance(target, n.Name):
        return [n.This(target.start, target.end)]
    assert_never(target)


def _access(c: Compiler, step: Step, target: _Target, at: n.Node, operands: list[str], register: int) -> str:
    """Emit the step that reads or writes a field or an element, and give the register with its result.

    `operands` are the values of the object, of an element's index and, for a write, of what is written.
    Traces place the step at the node `at`.
    """
    name = target.name if isinstance(target, n.FieldAccess) else target
    op = c.emitter.step(step, at, operands[0], name.text if isinstance(name, n.Name) else "")
    rule = f"{step.value}_{'element' if isinstance(target, n.Index) else 'field'}"
    return c.emitter.store(register, f"{rule}(m, t, {op.label}, {', '.join(operands)})")


def read(c: Compiler, node: _Target) -> str:
    """Compile the reading of a local, a field, an element or an array's length."""
    local, e = _register_of(c, node), c.emitter
    if local:
        return local
    if isinstance(node, n.Name) and not c.has_this:
        return c.stuck(node, f"there is nothing called `{node.text}` here")
    base = e.height
    operands = c.operands(_operands_of(node))
    measured = node.receiver if isinstance(node, n.FieldAccess) and node.name.text == "length" else None
    if measured and isinstance(c.type_of(measured), ArrayType):
        return e.store(base, f"length(m, {e.op.label}, {e.constant(node)}, {operands[0]})")
    return _access(c, Step.READ, node, node, operands, base)


def assignment(c: Compiler, node: n.Assign) -> str:
    """Compile `:=`, `+=` or `-=`, whose value is the one that it assigns."""
    if node.operator != ":=":
        return read_and_write(c, node)
    assert isinstance(node.target, _Target)
    local, e = _register_of(c, node.target), c.emitter
    base = e.height
    if local is None:
        operands = c.operands([*_operands_of(node.target), node.value])
        return _access(c, Step.WRITE, node.target, node, operands, base)
    e.emit(f"{local} = {c.value(node.value)}")
    e.height = base
    return local


def read_and_write(c: Compiler, node: n.Assign | n.Update) -> str:
    """Compile `t += e`, `t -= e`, `t++` or `t--`. For a field or an element these are two atomic steps.

    The target is read before `e` runs. `t += e` gives the new value, and `t++` the old one.
    """
    target, sign, amount = node.target, node.operator[0], node.value if isinstance(node, n.Assign) else None
    assert isinstance(target, _Target)
    local, e = _register_of(c, target), c.emitter
    base = e.height
    operands = []
    for part in [] if local else _operands_of(target):
        register = e.height
        operands.append(e.store(register, c.value(part)))
    old = e.store(base, local) if local else _access(c, Step.READ, target, target, operands, e.height)
    new = _wrapped_to_32_bits(f"{old} {sign} {c.value(amount) if amount else 1}")
    if local:
        e.emit(f"{local} = {new}")
    written = local or _access(c, Step.WRITE, target, node, [*operands, new], e.height)
    return e.store(base, written if amount else old)


def new_array(c: Compiler, node: n.NewArray) -> str:
    e, of = c.emitter, c.type_of(node)
    if not isinstance(of, ArrayType):
        return c.stuck(node, "this array has no element type")
    base = e.height
    size = c.value(node.size)
    op = e.step(Step.NEW, node)
    op.shape = c.image.arrays.setdefault((of, c.dialect), Shape(of))
    op.shape.initial = [initial_value(of.element, c.dialect)]
    return e.store(base, f"new_array(m, t, {op.label}, {size})")
