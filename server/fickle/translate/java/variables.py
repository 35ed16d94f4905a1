"""Reading and writing locals, fields and array elements."""

from __future__ import annotations

from ...check.model.symbols import Field, Local
from ...check.model.types import BOOL, INT, STRING, VOID, ArrayType
from ...machine.runtime.heap import initial_value
from ...syntax import nodes as n
from .body import Body, Sink
from .text import NO_VALUE, UNARY, Block, Does, Expr, infix, invocation, literal, most


def _target(b: Body, place: n.Node) -> Field | Local | None:
    """None for an element, and for the length of an array."""
    found = b.details.targets.get(place.name if isinstance(place, n.FieldAccess) else place)
    return found if isinstance(found, Field | Local) else None


def _parts(b: Body, place: n.Node) -> list[Expr]:
    """What is evaluated to find the place."""
    if isinstance(place, n.Index):
        return b.operands([place.array, place.index])
    if isinstance(place, n.FieldAccess):
        return [b.value(place.receiver)]
    return [] if isinstance(_target(b, place), Local) else [b.this()]


def _at(b: Body, place: n.Node, parts: list[Expr]) -> Expr:
    if not b.block.is_open:
        return NO_VALUE
    target, does = _target(b, place), most(parts, Does.READS_HEAP)
    if isinstance(target, Local):
        return b.local(target)
    if target:
        holder = b.unit.implementor(parts[0], target.owner)
        return Expr(f"{holder}.{b.unit.names.field(target.name)}", target.type, does)
    if not isinstance(place, n.Index):
        return Expr(f"{parts[0].at()}.length", INT, does)
    if b.unit.has_threads:
        return invocation("SharedArrays.get", parts, b.type_of(place), does)
    return Expr(f"{parts[0].at()}[{parts[1].text}]", b.type_of(place), does)


def read(b: Body, node: n.Node) -> Expr:
    return _at(b, node, _parts(b, node))


def _is_plain(b: Body, place: n.Node) -> bool:
    """Whether a Java assignment is all that a write takes."""
    target = _target(b, place)
    if isinstance(target, Field):
        return not b.unit.is_copied_while_shared(target)
    return target is not None or not b.unit.has_threads


def ready_for_member(b: Body, receiver: Expr, operands: list[Expr]) -> list[Expr]:
    """Java finds the implementor, and fails on `null`, before the operands. If that shows, they go first."""
    harmless = Does.READS_HEAP if b.unit.is_this(receiver) else Does.READS_LOCALS
    is_direct = b.unit.is_this(receiver) and b.host and not b.unit.may_change_class(b.host)
    if is_direct or not b.unit.has_identities or most(operands) <= harmless:
        return [receiver, *operands]
    return [b.temporary(v.type, v) if v.does >= Does.READS_HEAP else v for v in [receiver, *operands]]


def _write(b: Body, place: n.Node, parts: list[Expr], value: Expr) -> None:
    target = _target(b, place)
    if _is_plain(b, place):
        if isinstance(target, Field):
            *parts, value = ready_for_member(b, parts[0], [value])
        b.block.add(f"{_at(b, place, parts).text} = {value.text};")
    elif target:
        identity, value = b.fixed(parts[0]), b.fixed(value)
        assignment = f"{_at(b, place, [identity]).text} = {value.text};"
        b.block.nest((f"synchronized ({identity.text})", Block(assignment)))
    else:
        b.give(invocation("SharedArrays.set", [*parts, value], VOID))


def change(b: Body, node: n.Assign | n.Update, sink: Sink) -> None:
    b.give(_change(b, node, is_used=sink.take is not None), sink)


def value_of_change(b: Body, node: n.Assign | n.Update) -> Expr:
    return _change(b, node, is_used=True)


def _change(b: Body, node: n.Assign | n.Update, is_used: bool) -> Expr:
    if isinstance(node, n.Update):
        return _modify(b, node.target, node.operator[0], None, is_used)
    if node.operator != ":=":
        return _modify(b, node.target, node.operator[0], node.value, is_used)
    values = b.operands([node.value], _parts(b, node.target))
    *parts, value = [b.fixed(operand) for operand in values] if is_used else values
    _write(b, node.target, parts, value)
    return value if is_used else NO_VALUE


def _modify(b: Body, place: n.Node, sign: str, by: n.Node | None, is_used: bool) -> Expr:
    """The place is read before `by` runs. `t += e` gives the new value, and `t++` the old."""
    parts = _parts(b, place)
    if not b.block.is_open:
        return NO_VALUE
    with b.aside() as statements:
        amount = b.value(by) if by else literal(1)
    may_move = b.unit.has_identities and isinstance(_target(b, place), Field) and amount.does is Does.CALLS
    if _is_plain(b, place) and not (is_used or statements.items or may_move):
        operation = f" {sign}= {amount.text}" if by else sign * 2
        b.block.add(f"{_at(b, place, parts).text}{operation};")
        return NO_VALUE
    parts = [b.fixed(part) for part in parts]
    old = b.fixed(_at(b, place, parts))
    b.block.extend(statements)
    new = infix(old, sign, amount, INT)
    new = b.fixed(new) if is_used else new
    _write(b, place, parts, new)
    return (new if by else old) if is_used else NO_VALUE


def declaration(b: Body, node: n.Declaration, sink: Sink) -> None:
    for declarator in node.declarators:
        local = b.details.targets[declarator.name]
        assert isinstance(local, Local)
        initial = literal(initial_value(local.type, b.anchor.source.dialect))
        value = b.value(declarator.value) if declarator.value else initial
        b.block.add(f"{b.unit.type(local.type)} {b.bind(local)} = {value.text};")


def new_array(b: Body, node: n.NewArray) -> Expr:
    of, size = b.type_of(node), b.value(node.size)
    assert isinstance(of, ArrayType)
    created = "new " + b.unit.type(of).replace("[]", f"[{size.text}]", 1)
    array = Expr(created, of, most([size], Does.READS_HEAP), UNARY)
    differs_from_java = of.element is STRING or (of.element is BOOL and b.unit.has_identities)
    return invocation("Fickle.filled", [array], of, array.does) if differs_from_java else array
