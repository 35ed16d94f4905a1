"""Translates calls, object creation, re-classification, transitions and `spawn`.

A *self tail call* is a method's last action when that is to call itself on the same receiver. It must not use
up the stack, so it becomes a jump to the start of a `while (true)` around the method. In `gcd(a, b)`, the
tail call `gcd(b, a % b)` becomes:

    int $1 = b;
    b = a % b;
    a = $1;
    continue;
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...check.model.symbols import Class, Local, Method, State
from ...check.model.types import BOOL, VOID
from ...machine.compile.threads import copied_locals
from ...syntax import nodes as n
from . import gamma, limits
from .body import Body, Sink
from .names import method_name, transition_name
from .operators import equality
from .text import NO_VALUE, Block, Does, Expr, braced, invocation, try_finally
from .unit import topmost
from .variables import in_fickle_order


def call(b: Body, node: n.Call) -> Expr:
    """Translate a call where its value is needed."""
    callee, operands = _callee_and_operands(b, node)
    return _noting_mark(b, node, operands, partial(_invoke, b, callee))


def call_statement(b: Body, node: n.Call, sink: Sink) -> None:
    """Emit a call and hand its value to the sink. If it may be a self tail call, a jump is tried first."""
    callee, operands = _callee_and_operands(b, node)
    if callee and sink.is_tail and not b.is_in_try and b.block.is_open and _may_call_itself(b, callee):
        operands = _reuse_frame(b, node, callee, operands)
    b.give(_noting_mark(b, node, operands, partial(_invoke, b, callee)), sink)


def _noting_mark(b: Body, node: n.Node, operands: list[Expr], build: Callable[[list[Expr]], Expr]) -> Expr:
    """Give the value of the Java call that `build` makes of the operands.

    If the call is marked `//~ may-wait`, it is emitted at once, and the thread counts as idle while it lasts.
    """
    if not (b.block.is_open and b.unit.is_marked(b.anchor.place(node))):
        return build(operands)
    java = build([b.evaluate_now(operand) for operand in operands])
    result = None if java.type is VOID else b.temporary(java.type)
    statement = Block(f"{result.text} = {java.text};" if result else f"{java.text};")
    b.block.add("FickleThread.countMarkedCall(1);")
    b.block.extend(try_finally(statement, "FickleThread.countMarkedCall(-1);"))
    return result or NO_VALUE


def _callee_and_operands(b: Body, node: n.Call) -> tuple[Method | None, list[Expr]]:
    """Give the method that a call names, or None for `print` or `join`, and its translated operands.

    The operands are the receiver, if the method is not static, and then the arguments.
    """
    found = b.details.targets.get(node.name)
    callee = found if isinstance(found, Method) else None
    if node.receiver and not (callee and callee.is_static):
        return callee, b.operands([node.receiver, *node.arguments])
    return callee, b.operands(node.arguments, [b.this()] if callee and not callee.is_static else [])


def _invoke(b: Body, callee: Method | None, operands: list[Expr]) -> Expr:
    """Build the Java call of `callee`, on operands that are translated already.

    If `callee` is None, the call is of `print`, or of `join` if there is no operand. In top-level code, a
    call that may have to wait for γ goes through the callee's entry.
    """
    if not b.block.is_open:
        return NO_VALUE
    if callee is None:
        return invocation("Fickle.print" if operands else "Fickle.join", operands, VOID)
    if b.host is None and (guarded := gamma.entry(b.unit, callee)):
        return invocation(guarded, operands, callee.result)
    name = b.unit.body_name(callee)
    if callee.is_static:
        return invocation(f"{b.unit.names.of(callee.owner)}.{name}", operands, callee.result)
    receiver, *arguments = in_fickle_order(b, operands[0], operands[1:])
    return invocation(f"{b.unit.implementor(receiver, callee.owner)}.{name}", arguments, callee.result)


def _may_call_itself(b: Body, callee: Method) -> bool:
    """Tell whether a call of `callee` may, after dispatch, run the method that is being translated."""
    if b.method is None or callee.name != b.method.name:
        return False
    return callee is b.method if callee.is_static else topmost(callee).owner is topmost(b.method).owner


def _reuse_frame(b: Body, node: n.Call, callee: Method, operands: list[Expr]) -> list[Expr]:
    """Emit a jump to the method's start, to be taken if the call would run this Java method on this object.

    The result is the operands for the ordinary call that follows otherwise. They may have been saved in
    temporaries.
    """
    tests = []
    if not callee.is_static:
        assert b.host
        is_on_this = b.unit.is_this(operands[0])
        current = "this.id.imp" if b.unit.may_change_class(b.host) else "this"
        if b.host.is_state and b.unit.has_identities:
            tests.append(f"{current} instanceof {b.unit.names.of(b.host)}")
        below = b.unit.overriders(b.host, callee.name)
        tests += [f"!({current} instanceof {b.unit.names.of(cls)})" for cls in below]
        if tests or not is_on_this:
            operands = [b.evaluate_now(operand) for operand in operands]
        if not is_on_this:
            tests.insert(0, equality(b, operands[0], "==", b.this()).text)
    with b.scope() as again:
        _assign_parameters(b, operands if callee.is_static else operands[1:])
        if (
            b.host
            and b.unit.has_lock(b.host)
            and not callee.is_static
            and b.unit.is_marked(b.anchor.place(node))
        ):
            b.block.add("this.$lock.markNextAwait();")
        b.jump("continue", b.restart)
    if tests:
        b.block.nest((f"if ({' && '.join(tests)})", again))
    else:
        b.block.extend(again)
    return operands


def _assign_parameters(b: Body, arguments: list[Expr]) -> None:
    """Emit assignments that set all the parameters as if at once, since an argument may read any of them."""
    changes = [(name, new) for name, new in zip(b.parameters, arguments, strict=True) if new.text != name]
    # Nothing is evaluated after the last argument, so it needs no temporary if it is assigned first.
    saved = [
        (name, new if new.does is Does.CONSTANT or new.text == "null" else b.temporary(new.type, new))
        for name, new in changes[:-1]
    ]
    for name, new in [*changes[-1:], *saved]:
        b.block.add(f"{name} = {new.text};")


def super_call(b: Body, node: n.SuperCall) -> Expr:
    """Translate `super.m(…)` or `super(…)`."""
    callee, arguments = b.details.targets[node.name or node], b.operands(node.arguments)
    assert isinstance(callee, Method)
    if callee.is_constructor and callee.is_trivial_constructor:
        return NO_VALUE
    return _noting_mark(b, node, arguments, partial(_invoke_super, b, callee))


def _invoke_super(b: Body, callee: Method, arguments: list[Expr]) -> Expr:
    """Build the Java call of a superclass's method or constructor, on arguments that are translated."""
    assert b.method
    if callee.is_constructor:
        return invocation(f"this.{b.unit.body_name(callee)}", arguments, VOID)
    if callee.is_static:
        return _invoke(b, callee, arguments)
    name, owner = f"super.{b.unit.body_name(callee)}", b.method.owner
    if owner is not b.host:
        # In a copy of an inherited body, Java's `super` would mean another class.
        bridge = f"$super{b.unit.names.of(owner)}${method_name(callee.name)}"
        b.unit.helpers[owner][bridge] = braced(b.unit.header(callee, bridge), b.unit.pass_on(callee, name))
        name = f"this.{bridge}"
    return invocation(name, arguments, callee.result)


def run_constructor(b: Body, constructor: Method, arguments: list[Expr]) -> None:
    """Emit a call of the constructor's Java method on `this`, unless the constructor does nothing."""
    if not constructor.is_trivial_constructor:
        b.give(_invoke_super(b, constructor, arguments))


def new_object(b: Body, node: n.NewObject) -> Expr:
    """Translate `new C(…)`.

    Fickle code makes a blank object and calls its constructor's method, since Java's constructor waits for γ.
    """
    constructor, arguments = b.details.targets[node], b.operands(node.arguments)
    assert isinstance(constructor, Method)
    cls, unit = constructor.owner, b.unit
    if constructor.is_trivial_constructor:
        return Expr(unit.reference(unit.blank(cls)), cls, Does.READS_HEAP)
    if not unit.has_identities:
        return _noting_mark(
            b, node, arguments, lambda given: invocation(f"new {unit.names.of(cls)}", given, cls)
        )
    guarded = gamma.entry(unit, constructor) if b.host is None else None
    return invocation(guarded or f"{unit.blank(cls)}.{unit.body_name(constructor)}", arguments, cls)


def reclassification(b: Body, node: n.Reclassify) -> Expr:
    """Emit Fickle's `this⇓C` or StateJ's `this!!S(…)`, and give `this` as its value."""
    target = b.details.targets[node.target]
    if isinstance(target, State):
        transition(b, target, b.operands(node.arguments or []))
    else:
        assert isinstance(target, Class) and target.root and b.host
        b.block.add(f"{b.unit.this_as(b.host, target.root)}.$become({b.unit.blank(target)});")
    return b.this()


def transition(b: Body, state: State, attributes: list[Expr]) -> None:
    """Emit the move of `this` to a StateJ state, with these values for its attributes."""
    b.give(invocation(f"this.{transition_name(state.name)}", attributes, VOID))


def spawn(b: Body, node: n.Spawn) -> Expr:
    """Translate `spawn`. In StateJ the thread calls `run` on an object, and in Fickle it runs the body."""
    if not b.unit.has_identities:
        runner = b.evaluate_now(b.value(node.body))
        start = "spawnMarked" if b.unit.is_marked(b.anchor.place(node)) else "spawn"
        b.block.add(f"Fickle.{start}({runner.text}::run);")
        return runner
    copied = copied_locals(node, b.details)
    name = _spawn_class(b, node, copied)
    thread = invocation(f"new {name}", [b.local(local) for local in copied], VOID)
    return invocation("Fickle.spawn", [thread], BOOL)


def _spawn_class(b: Body, node: n.Spawn, copied: list[Local]) -> str:
    """Add to the unit a `Runnable` class for the body of a Fickle `spawn`, and give its name.

    The body is top-level code. The `copied` locals become the class's fields, which its constructor sets.
    """
    name, unit = f"Spawn{len(b.unit.spawns) + 1}", b.unit
    members = unit.spawns[name] = []
    inner = Body(unit, b.rules, None, [])
    inner.read_from(b.anchor, b.details, node.body)
    fields = {inner.bind(local): unit.type(local.type) for local in copied}
    inner.run(node.body)
    if fields:
        parameters = ", ".join(f"{of} {field}" for field, of in fields.items())
        members.append(Block(*[f"private {of} {field};" for field, of in fields.items()]))
        members.append(braced(f"{name}({parameters})", Block(*[f"this.{f} = {f};" for f in fields])))
    members.append(braced("public void run()", inner.block))
    span = b.anchor.place(node).span
    limits.check_parameters(len(fields), "this `spawn` copies", "locals", span)
    limits.check_code(members[-1], inner, "this `spawn`", span, has_fields=bool(fields))
    return name
