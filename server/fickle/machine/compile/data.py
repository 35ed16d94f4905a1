"""Compiles operators, and the reading and writing of locals, fields and elements."""

from __future__ import annotations

from ...check.model.symbols import Class, Local
from ...check.model.types import INT, ArrayType
from ...syntax import nodes as n
from ..runtime.code import Shape, Step
from ..runtime.heap import initial_value
from .compiler import Compiler
from .control import short_circuit


def _wrapped(expression: str) -> str:
    return f"((({expression}) + 2147483648 & 4294967295) - 2147483648)"


def literal(c: Compiler, node: n.Literal) -> str:
    return c.emitter.constant(node.value)


def this(c: Compiler, node: n.This) -> str:
    return "f[0]" if c.has_this else c.stuck(node, "there is no `this` here")


def unary(c: Compiler, node: n.Unary) -> str:
    operand = c.value(node.operand)
    return f"(not {operand})" if node.operator == "!" else _wrapped(f"-{operand}")


def binary(c: Compiler, node: n.Binary) -> str:
    operator, e = node.operator, c.emitter
    if operator in ("&&", "||"):
        return short_circuit(c, node)
    base, sides = e.height, [node.left, node.right]
    values = c.operands(sides)
    if operator in ("/", "%"):
        return e.store(
            base, f"divide(m, {e.op.label}, {e.constant(node)}, '{operator}', {', '.join(values)})"
        )
    if operator == "+" and c.type_of(node) is not INT:
        for index, side in enumerate(sides):
            if isinstance(c.type_of(side), Class):
                op = e.step(Step.CLASS, side, values[index])
                values[index] = e.store(e.height, f"show(m, t, {op.label}, {values[index]})")
        return e.store(base, f"add({e.op.label}, {e.constant(node)}, {', '.join(values)})")
    expression = f" {operator} ".join(values)
    return _wrapped(expression) if operator in ("+", "-", "*") else f"({expression})"


def instance_of(c: Compiler, node: n.InstanceOf) -> str:
    e, cls = c.emitter, c.details.targets.get(node.name)
    base = e.height
    operand = c.value(node.operand)
    if not isinstance(cls, Class):
        return c.stuck(node, f"there is no class `{node.name.text}`")
    op = e.step(Step.CLASS, node, operand)
    return e.store(base, f"instance_of(m, t, {op.label}, {operand}, {e.constant(cls)})")


def _local(c: Compiler, node: n.Node) -> str | None:
    target = c.details.targets.get(node) if isinstance(node, n.Name) else None
    return f"f[{c.registers[target]}]" if isinstance(target, Local) else None


def _parts(node: n.Node) -> list[n.Expression]:
    """What is evaluated to find a field or an element."""
    if isinstance(node, n.Index):
        return [node.array, node.index]
    return [node.receiver if isinstance(node, n.FieldAccess) else n.This(node.start, node.end)]


def _access(c: Compiler, step: Step, place: n.Node, shown: n.Node, operands: list[str], register: int) -> str:
    name = place.name if isinstance(place, n.FieldAccess) else place
    op = c.emitter.step(step, shown, operands[0], name.text if isinstance(name, n.Name) else "")
    rule = f"{step.value}_{'element' if isinstance(place, n.Index) else 'field'}"
    return c.emitter.store(register, f"{rule}(m, t, {op.label}, {', '.join(operands)})")


def read(c: Compiler, node: n.Node) -> str:
    local, e = _local(c, node), c.emitter
    if local:
        return local
    if isinstance(node, n.Name) and not c.has_this:
        return c.stuck(node, f"there is nothing called `{node.text}` here")
    base = e.height
    operands = c.operands(_parts(node))
    if (
        isinstance(node, n.FieldAccess)
        and isinstance(c.type_of(node.receiver), ArrayType)
        and node.name.text == "length"
    ):
        return e.store(base, f"length(m, {e.op.label}, {e.constant(node)}, {operands[0]})")
    return _access(c, Step.READ, node, node, operands, base)


def assignment(c: Compiler, node: n.Assign) -> str:
    if node.operator != ":=":
        return _modify(c, node, node.target, node.operator[0], node.value)
    local, e = _local(c, node.target), c.emitter
    base = e.height
    if local is None:
        return _access(c, Step.WRITE, node.target, node, c.operands([*_parts(node.target), node.value]), base)
    e.emit(f"{local} = {c.value(node.value)}")
    e.height = base
    return local


def update(c: Compiler, node: n.Update) -> str:
    return _modify(c, node, node.target, node.operator[0], None)


def _modify(c: Compiler, node: n.Node, target: n.Node, sign: str, amount: n.Node | None) -> str:
    """The target is read before `amount` runs. `t += e` gives the new value, and `t++` the old."""
    local, e = _local(c, target), c.emitter
    base = e.height
    operands = []
    for part in [] if local else _parts(target):
        register = e.height
        operands.append(e.store(register, c.value(part)))
    old = e.store(base, local) if local else _access(c, Step.READ, target, target, operands, e.height)
    new = _wrapped(f"{old} {sign} {c.value(amount) if amount else 1}")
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
