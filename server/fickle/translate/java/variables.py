"""Translates reading and writing locals, fields and array elements.

A *place* is an expression that names one of those. Its *parts* are the values that locate it: the receiver of
a field, the array and index of an element, and none for a local.
"""

from __future__ import annotations

from typing import assert_never

from ...check.model.symbols import Field, Local
from ...check.model.types import BOOL, INT, STRING, VOID, ArrayType
from ...machine.runtime.heap import initial_value
from ...syntax import nodes as n
from .body import Body, Sink
from .text import NO_VALUE, UNARY, Block, Does, Expr, infix, invocation, literal, most_done

Place = n.Name | n.FieldAccess | n.Index


def _variable_of(b: Body, place: Place) -> Field | Local | None:
    """Give the field or local that a place names, or None for an element or the length of an array."""
    found = b.details.targets.get(place.name if isinstance(place, n.FieldAccess) else place)
    return found if isinstance(found, Field | Local) else None


def _evaluate_parts(b: Body, place: Place) -> list[Expr]:
    """Translate the parts of a place, from left to right. A bare field's only part is `this`."""
    if isinstance(place, n.Index):
        return b.operands([place.array, place.index])
    if isinstance(place, n.FieldAccess):
        return [b.value(place.receiver)]
    if isinstance(place, n.Name):
        return [] if isinstance(_variable_of(b, place), Local) else [b.this()]
    assert_never(place)


def _access(b: Body, place: Place, parts: list[Expr]) -> Expr:
    """Give the Java expression that reads a place whose parts are translated already.

    Where a write is plain, the same text can stand on the left of `=`.
    """
    if not b.block.is_open:
        return NO_VALUE
    target, does = _variable_of(b, place), most_done(parts, Does.READS_HEAP)
    if isinstance(target, Local):
        return b.local(target)
    if target:
        holder = b.unit.implementor(parts[0], target.owner)
        return Expr(f"{holder}.{b.unit.names.field(target.name)}", target.type, does)
    if isinstance(place, n.FieldAccess):
        return Expr(f"{parts[0].as_operand()}.length", INT, does)
    return invocation("SharedArrays.get", parts, b.type_of(place), does)


def read(b: Body, node: Place) -> Expr:
    """Translate reading a local, a field, an element or the length of an array."""
    return _access(b, node, _evaluate_parts(b, node))


def _is_plain_write(b: Body, place: Place) -> bool:
    """Tell whether a Java assignment is all that it takes to write to the place.

    It is not for an element or for a field that a re-classification copies.
    """
    target = _variable_of(b, place)
    if isinstance(target, Field):
        return not b.unit.is_copied_while_shared(target)
    return target is not None


def in_fickle_order(b: Body, receiver: Expr, operands: list[Expr]) -> list[Expr]:
    """Give the receiver and the operands of a call or field write, saved in temporaries where the order
    matters.

    Fickle evaluates the operands before it checks the receiver for `null` and looks at its class. The Java
    `((C) receiver.imp).m(operands)` does those first, which shows if an operand has an effect or throws.
    """
    harmless = Does.READS_HEAP if b.unit.is_this(receiver) else Does.READS_LOCALS
    is_direct = b.unit.is_this(receiver) and b.host and not b.unit.may_change_class(b.host)
    if is_direct or not b.unit.has_identities or most_done(operands) <= harmless:
        return [receiver, *operands]
    return [b.temporary(v.type, v) if v.does >= Does.READS_HEAP else v for v in [receiver, *operands]]


def _write(b: Body, place: Place, parts: list[Expr], value: Expr) -> None:
    """Emit the write of `value` to a place whose parts are translated already.

    A field that another thread may be copying is written under the lock of the object's identity.
    """
    target = _variable_of(b, place)
    if _is_plain_write(b, place):
        if isinstance(target, Field):
            *parts, value = in_fickle_order(b, parts[0], [value])
        b.block.add(f"{_access(b, place, parts).text} = {value.text};")
    elif target:
        identity, value = b.evaluate_now(parts[0]), b.evaluate_now(value)
        assignment = f"{_access(b, place, [identity]).text} = {value.text};"
        b.block.nest((f"synchronized ({identity.text})", Block(assignment)))
    else:
        b.give(invocation("SharedArrays.set", [*parts, value], VOID))


def change(b: Body, node: n.Assign | n.Update, sink: Sink) -> None:
    """Emit an assignment, `++` or `--`, and hand its value to the sink."""
    b.give(_change(b, node, is_used=sink.take is not None), sink)


def value_of_change(b: Body, node: n.Assign | n.Update) -> Expr:
    """Emit an assignment, `++` or `--`, and give its value as a Java expression."""
    return _change(b, node, is_used=True)


def _change(b: Body, node: n.Assign | n.Update, is_used: bool) -> Expr:
    """Emit an assignment, `++` or `--`. Give its value if `is_used`, and otherwise `NO_VALUE`."""
    assert isinstance(node.target, Place)
    if isinstance(node, n.Update) or node.operator != ":=":
        by = node.value if isinstance(node, n.Assign) else None
        return _add_or_subtract(b, node.target, node.operator[0], by, is_used)
    values = b.operands([node.value], _evaluate_parts(b, node.target))
    *parts, value = [b.evaluate_now(operand) for operand in values] if is_used else values
    _write(b, node.target, parts, value)
    return value if is_used else NO_VALUE


def _add_or_subtract(b: Body, place: Place, sign: str, by: n.Expression | None, is_used: bool) -> Expr:
    """Emit `place += by` or `place -= by`, as `sign` says, or `++` or `--` if `by` is None.

    The place is read before `by` runs. If `is_used`, the result is the new value for `+=` and `-=`, and the
    old one for `++` and `--`.
    """
    parts = _evaluate_parts(b, place)
    if not b.block.is_open:
        return NO_VALUE
    with b.aside() as statements:
        amount = b.value(by) if by else literal(1)
    # A call may re-classify the object, and Java's `+=` would then write to the old implementor.
    may_move = (
        b.unit.has_identities and isinstance(_variable_of(b, place), Field) and amount.does is Does.CALLS
    )
    if _is_plain_write(b, place) and not (is_used or statements.items or may_move):
        operation = f" {sign}= {amount.text}" if by else sign * 2
        b.block.add(f"{_access(b, place, parts).text}{operation};")
        return NO_VALUE
    parts = [b.evaluate_now(part) for part in parts]
    old = b.evaluate_now(_access(b, place, parts))
    b.block.extend(statements)
    new = infix(old, sign, amount, INT)
    new = b.evaluate_now(new) if is_used else new
    _write(b, place, parts, new)
    return (new if by else old) if is_used else NO_VALUE


def declaration(b: Body, node: n.Declaration, sink: Sink) -> None:
    """Emit a Java declaration for each local, with its initialiser or else its type's initial value."""
    for declarator in node.declarators:
        local = b.details.targets[declarator.name]
        assert isinstance(local, Local)
        initial = literal(initial_value(local.type, b.anchor.source.dialect))
        value = b.value(declarator.value) if declarator.value else initial
        b.block.add(f"{b.unit.type(local.type)} {b.bind(local)} = {value.text};")


def new_array(b: Body, node: n.NewArray) -> Expr:
    """Translate `new T[n]`, filling the array where the elements' initial value is not Java's."""
    of, size = b.type_of(node), b.value(node.size)
    assert isinstance(of, ArrayType)
    created = "new " + b.unit.type(of).replace("[]", f"[{size.text}]", 1)
    array = Expr(created, of, most_done([size], Does.READS_HEAP), precedence=UNARY)
    needs_filling = of.element is STRING or (of.element is BOOL and b.unit.has_identities)
    return invocation("Fickle.filled", [array], of, array.does) if needs_filling else array
