"""The rules for data, threads and exceptions: Figures 3 and 4 of the Fickle_MT paper.

Generated code calls these by name. It passes the machine `m`, the thread `t`, its own operation `op` and the
values of the operands. A rule that is no atomic step of its own also gets its `node`, since the operation's
place is not its own. A `TypeError` means a value of the wrong type, which `Machine.step` reports.
"""

from __future__ import annotations

from typing import Any, NoReturn

from ...check.model import arithmetic
from ...check.model.symbols import Class
from ...loaders.environment import provenance
from ...loaders.evaluator import Evaluator, Loaded
from ...source.place import Span
from ...syntax.nodes import Node
from .code import Code, Op, Registers, Shape
from .heap import MESSAGE, Instance, describe
from .outcomes import Halt, Pause, Thrown, Verdict
from .state import CLASS, MAX_LENGTH, Event, Machine, Thread


def machine_exception(m: Machine, name: str, span: Span | None, cause: str) -> Thrown:
    """Create an object of the built-in exception class `name`, and wrap it for the caller to raise."""
    shape = m.image.shape(m.image.program.table.built_ins[name])
    return Thrown(m.allocate(shape, shape.initial.copy()), span, cause)


def null_pointer(m: Machine, op: Op, what: str) -> Thrown:
    """Make the exception for using `what`, such as "an element", of `null`."""
    return machine_exception(m, "NullPointerException", op.span, f"{what} of `null`")


def missing_member(target: Instance, op: Op, kind: str) -> Halt:
    """Make the `stuck` ending for an object that lacks the member which `op` names.

    `kind` is the word for that member: "field", "attribute" or "method".
    """
    state = f" in `{target.shape.state}`" if target.shape.state else ""
    return Halt(Verdict.STUCK, f"`{describe(target)}`{state} has no {kind} `{op.member_name}`", op.span)


def _slot_of_field(m: Machine, op: Op, target: Instance | None) -> int:
    """Give the slot in which the object keeps the field that `op` names.

    This throws if the object is `null`, and halts if it has no such field at present.
    """
    if target is None:
        raise null_pointer(m, op, f"the field `{op.member_name}`")
    slot = target.shape.slots.get(op.member_name)
    if slot is None:
        raise missing_member(target, op, "attribute" if target.shape.has_lock else "field")
    return slot


def read_field(m: Machine, t: Thread, op: Op, target: Instance) -> Any:
    """Apply (field): give the value of the field that `op` names."""
    slot = _slot_of_field(m, op, target)
    value = target.values[slot]
    if m.trace and op.member_name != MESSAGE:
        text = f"reads {describe(target)}.{op.member_name}: {describe(value)}"
        m.note("field", t, op, text, (target, op.member_name))
    return value


def write_field(m: Machine, t: Thread, op: Op, target: Instance, value: Any) -> Any:
    """Apply (:=f): set the field that `op` names, and give the new value."""
    slot = _slot_of_field(m, op, target)
    if m.trace and op.member_name != MESSAGE:
        text = f"{describe(target)}.{op.member_name}: {describe(target.values[slot])} → {describe(value)}"
        m.note(":=f", t, op, text, (target, op.member_name))
    target.values[slot] = value
    return value


def _check_element(m: Machine, op: Op, array: Instance | None, index: int) -> None:
    """Throw the program's exception if the array is `null` or the index is out of its bounds."""
    if array is None:
        raise null_pointer(m, op, "an element")
    if array.shape.cls:
        raise TypeError
    if not 0 <= index < len(array.values):
        cause = f"index {index} in an array of length {len(array.values)}"
        raise machine_exception(m, "IndexOutOfBoundsException", op.span, cause)


def read_element(m: Machine, t: Thread, op: Op, array: Instance, index: int) -> Any:
    _check_element(m, op, array, index)
    if m.trace:
        text = f"reads {describe(array)}[{index}]: {describe(array.values[index])}"
        m.note("element", t, op, text, (array, index))
    return array.values[index]


def write_element(m: Machine, t: Thread, op: Op, array: Instance, index: int, value: Any) -> Any:
    """Set an element of the array, and give the new value."""
    _check_element(m, op, array, index)
    if m.trace:
        text = f"{describe(array)}[{index}]: {describe(array.values[index])} → {describe(value)}"
        m.note(":=e", t, op, text, (array, index))
    array.values[index] = value
    return value


def length(m: Machine, op: Op, node: Node, array: Instance | None) -> int:
    """Give the array's length, or throw if it is `null`. A length never changes, so this is no step."""
    if array is None:
        raise machine_exception(m, "NullPointerException", op.code.span(node), "the length of `null`")
    return len(array.values)


def new_array(m: Machine, t: Thread, op: Op, size: int) -> Instance:
    """Create an array of the shape that `op` has. A negative size throws, and a huge one halts."""
    assert op.shape
    if size < 0:
        raise machine_exception(m, "IndexOutOfBoundsException", op.span, f"an array of length {size}")
    if size > MAX_LENGTH:
        raise Halt(Verdict.INCOMPLETE, f"an array may have at most {MAX_LENGTH:,} elements", op.span)
    array = m.allocate(op.shape, op.shape.initial * size)
    if m.trace:
        m.note("new", t, op, f"creates {describe(array)}, of length {size}")
    return array


def reclassify(m: Machine, t: Thread, op: Op, this: Instance) -> Instance:
    """Apply (rec): give the object the shape that `op` has, and give that same object back.

    If its old and new classes have one root, that root's fields stay as they were. All others get their
    initial values.
    """
    shape = op.shape
    assert shape
    if m.trace:
        m.note("rec", t, op, f"{describe(this)} becomes {shape.name}", (this, CLASS))
    kept = shape.kept if this.shape.cls and shape.cls and this.shape.cls.root is shape.cls.root else 0
    this.shape, this.values = shape, this.values[:kept] + shape.initial[kept:]
    return this


def transition(m: Machine, t: Thread, op: Op, this: Instance, attributes: list[Any]) -> Instance:
    """Apply (R-TRANS): move the object to the state that `op` names, and give that same object back.

    Its fields stay as they were, and `attributes` replace those of the old state.
    """
    old = this.shape
    assert old.cls
    shape = m.image.shape(old.cls, op.member_name)
    if shape.kept + len(attributes) != len(shape.initial):
        raise Halt(Verdict.STUCK, f"`{op.member_name}` is given the wrong number of attributes", op.span)
    this.shape, this.values = shape, this.values[: shape.kept] + attributes
    if m.trace:
        given = f"({', '.join(map(describe, attributes))})" if attributes else ""
        text = f"{describe(this)}: {old.state or 'no state'} → {op.member_name}{given}"
        m.note("rec", t, op, text, (this, CLASS))
    return this


def spawn(m: Machine, t: Thread, op: Op, registers: Registers, value: Any) -> NoReturn:
    """Apply (spawn): start a thread on the body that `op` has, with these first registers, and raise `Pause`.

    `value` becomes the value of the `spawn` expression. In StateJ it is the object to run, so `null` throws.
    """
    if value is None:
        raise null_pointer(m, op, "the method `run`")
    assert isinstance(op.callee, Code)
    started = m.start(op.callee, registers)
    if m.trace:
        text = f"starts thread {started.id}"
        m.trace(Event(rule="spawn", thread=t.id, span=op.span, text=text, started=started.id))
    t.registers[op.result], t.op = value, op.resume
    raise Pause


def end_thread(m: Machine, t: Thread, op: Op) -> NoReturn:
    """Apply (val): remove the thread, which has nothing more to run, and raise `Pause`."""
    m.note("val", t, op, "ends")
    m.threads.remove(t)
    t.is_done = True
    raise Pause


def print_line(m: Machine, t: Thread, op: Op, value: Any) -> None:
    line = arithmetic.show(value)
    if m.trace:
        m.note("print", t, op, f"prints {describe(line)}")
    m.write(line)


def show(m: Machine, t: Thread, op: Op, value: Any) -> str:
    """Give the text that stands for a value in a string. For an object that is its class's present name."""
    if m.trace:
        m.note("class", t, op, f"reads the class of {describe(value)}")
    return arithmetic.show(value)


def instance_of(m: Machine, t: Thread, op: Op, value: Instance | None, cls: Class) -> bool:
    holds = value is not None and value.shape.cls is not None and value.shape.cls.is_subclass_of(cls)
    if m.trace:
        text = f"tests {describe(value)} instanceof {cls}: {describe(holds)}"
        m.note("instanceof", t, op, text, (value, CLASS) if value else None)
    return holds


def add(m: Machine, op: Op, node: Node, left: Any, right: Any) -> Any:
    """Apply `+` to two numbers, or join two values of which one is a string. A huge string halts the run."""
    total = arithmetic.add(left, right)
    if isinstance(total, str) and len(total) > MAX_LENGTH:
        message = f"a string may have at most {MAX_LENGTH:,} characters"
        raise Halt(Verdict.INCOMPLETE, message, op.code.span(node))
    if m.allowance and isinstance(total, str):
        m.allowance.take_text(total)
    return total


def divide(m: Machine, op: Op, node: Node, operator: str, left: int, right: int) -> Any:
    """Apply `/` or `%`, and throw the program's `ArithmeticException` if `right` is zero."""
    if right == 0:
        raise machine_exception(m, "ArithmeticException", op.code.span(node), "division by zero")
    return arithmetic.BINARY[operator](left, right)


def throw(m: Machine, t: Thread, op: Op, node: Node, exception: Instance | None) -> NoReturn:
    """Run a `throw` statement. Throwing `null` throws a `NullPointerException` in its place."""
    span = op.code.span(node)
    if exception is None:
        raise machine_exception(m, "NullPointerException", span, "`null` was thrown")
    if MESSAGE not in exception.shape.slots:
        raise TypeError
    if m.trace:
        m.trace(Event(rule="throw", thread=t.id, span=span, text=f"throws {describe(exception)}"))
    raise Thrown(exception, span)


def assertion_failed(op: Op, condition: Node) -> NoReturn:
    """Halt the run with a message that quotes the false condition."""
    span = op.code.span(condition)
    assert span
    raise Halt(Verdict.ASSERTION, f"the assertion `{' '.join(span.text.split())[:200]}` is false", span)


def stuck(op: Op, node: Node, message: str) -> NoReturn:
    """Halt the run at a node that has no meaning, in a program that is run despite its errors."""
    raise Halt(Verdict.STUCK, message, op.code.span(node))


def load(m: Machine, t: Thread, op: Op, node: Node, loader: str, shape: Shape) -> None:
    """Apply (load), of MCL's Figure 5: ask `loader` for the shape's class, and then load its superclasses.

    Each superclass is asked of the loader that defined its subclass. A loader is asked for a name only once,
    when the name is first met.
    """
    environment = m.image.environment
    assert environment and shape.cls

    def note(initiating: str, name: str, loaded: Loaded) -> None:
        if m.trace:
            route = " → ".join(dict.fromkeys((initiating, *provenance(loaded).loaders)))
            text = f"{initiating} initiates the loading of {name}, and {loaded.loader} defines it ({route})"
            m.trace(Event(rule="load", thread=t.id, span=op.code.span(node), text=text))

    for cls in shape.cls.ancestors():
        if cls.scope is None or cls.scope.tag is None or (loader, cls.name) in m.loaded:
            return
        Evaluator(environment.loaders, environment.universe, m.loaded, note).request(loader, cls.name)
        loader = cls.scope.tag
