"""Compiles calls, object creation and re-classification.

Each rule emits the lines for its node, and gives Python text for the node's value, as `compiler.py`
describes. A parameter `base` is the height of the stack of registers before the operands were compiled.
"""

from __future__ import annotations

from ...check.model.symbols import Class, Method, State
from ...source.dialect import Dialect
from ...syntax import nodes as n
from ..runtime.code import Op, Step
from .compiler import Compiler


def _emit_call(c: Compiler, rule: str, op: Op, frame: list[str], base: int) -> str:
    """Close `op` with a call of the runtime's function `rule`, and give the register for its result.

    `frame` has the values of the callee's first registers: the receiver, or "None", and the arguments.
    """
    op.is_marked = c.image.is_marked(op.span)
    return c.emitter.resume_after(op, f"return {rule}(m, t, {op.label}, [{', '.join(frame)}])", base)


def _emit_load(c: Compiler, name: n.Name) -> None:
    """Emit the line that has an MCL loader load the named class, if the program has loaders."""
    cls, e = c.details.targets.get(name), c.emitter
    if c.loader and isinstance(cls, Class) and cls.decl:
        operands = ", ".join(e.constant(value) for value in (name, c.loader, c.image.shape(cls)))
        e.emit(f"load(m, t, {e.op.label}, {operands})")


def call(c: Compiler, node: n.Call) -> str:
    """Compile a call of `print`, `join`, a static method, or a method that the receiver's class chooses."""
    e, callee = c.emitter, c.details.targets.get(node.name)
    base = e.height
    if node.receiver is None and callee is None and node.name.text == "print" and len(node.arguments) == 1:
        return print_line(c, c.value(node.arguments[0]), node, base)
    is_bare = node.receiver is None and callee is None and not node.arguments
    if is_bare and node.name.text == "join" and e.code.method is None:
        return _join(c, node)
    # The checker gives no type to a receiver that is a class name.
    has_receiver = node.receiver in c.details.facts if node.receiver else c.has_this
    if isinstance(callee, Method) and callee.is_static:
        frame = ["None", *c.operands(node.arguments)]
        if isinstance(node.receiver, n.Name):
            _emit_load(c, node.receiver)
        op, rule = e.step(Step.CALL, node), "call_known"
        op.callee = callee
    elif not has_receiver:
        return c.stuck(node, f"there is no method `{node.name.text}` to call")
    else:
        frame = c.operands([node.receiver or n.This(node.start, node.start), *node.arguments])
        op, rule = e.step(Step.CALL, node, frame[0], node.name.text), "call"
    value, method = _emit_call(c, rule, op, frame, base), e.code.method
    # A search forgets which last call of top-level code a thread is in, and must not forget a mark with it.
    op.is_tail = node in c.last_actions and e.handler is None and (method is not None or not op.is_marked)
    if op.is_tail and method and node.name.text == method.name and op.callee in (None, method):
        e.code.self_calls.append(op)
    return value


def _join(c: Compiler, node: n.Call) -> str:
    """Emit the step of the main program's `join()`."""
    op = c.emitter.step(Step.JOIN, node, member_name="join")
    op.is_marked = c.image.is_marked(op.span)
    c.emitter.emit(f"join(m, t, {op.label})")
    return "None"


def print_line(c: Compiler, value: str, node: n.Node, base: int) -> str:
    """Emit the step that prints a compiled value, and free the registers from `base` up."""
    op = c.emitter.step(Step.PRINT, node)
    c.emitter.emit(f"print_line(m, t, {op.label}, {value})")
    c.emitter.height = base
    return "None"


def super_call(c: Compiler, node: n.SuperCall) -> str:
    """Compile a written `super(…)` or `super.m(…)`."""
    callee, base = c.details.targets.get(node.name or node), c.emitter.height
    if not isinstance(callee, Method):
        return c.stuck(node, "`super` has nothing to run here")
    return call_super(c, node, callee, c.operands(node.arguments), base)


def call_super(c: Compiler, node: n.Node | None, callee: Method, arguments: list[str], base: int) -> str:
    """Emit a call of a superclass's method or constructor, written or implied, with compiled arguments.

    A constructor that does nothing is not called.
    """
    if callee.is_constructor and not arguments and callee.is_trivial_constructor:
        return "None"
    method = c.emitter.code.method
    assert method and method.owner.superclass
    is_instance_method = not (callee.is_constructor or callee.is_static)
    op = c.emitter.step(Step.CALL, node, "f[0]" if is_instance_method else None, callee.name)
    op.callee = callee
    if c.dialect is Dialect.STATEJ and is_instance_method:
        op.shape = c.image.shape(method.owner.superclass)
    return _emit_call(c, "call_known", op, ["None" if callee.is_static else "f[0]", *arguments], base)


def new_object(c: Compiler, node: n.NewObject) -> str:
    """Compile `new C(…)`. One step creates the object and enters its constructor."""
    constructor, base = c.details.targets.get(node), c.emitter.height
    if not isinstance(constructor, Method):
        return c.stuck(node, f"there is no class `{node.name.text}` to create")
    frame = ["None", *c.operands(node.arguments)]
    _emit_load(c, node.name)
    op = c.emitter.step(Step.NEW, node)
    op.shape = c.image.shape(constructor.owner)
    op.callee = None if constructor.is_trivial_constructor else constructor
    return _emit_call(c, "new", op, frame, base)


def reclassification(c: Compiler, node: n.Reclassify) -> str:
    """Compile `this⇓C` or StateJ's `this!!S(…)`. The value is `this`."""
    e, target = c.emitter, c.details.targets.get(node.target)
    base = e.height
    if c.has_this and isinstance(target, State):
        return transition(c, node, target, c.operands(node.arguments or []), base)
    if not (c.has_this and isinstance(target, Class)):
        return c.stuck(node, f"`this` cannot become `{node.target.text}`")
    _emit_load(c, node.target)
    op = e.step(Step.RECLASSIFY, node, "f[0]")
    op.shape = c.image.shape(target)
    e.emit(f"reclassify(m, t, {op.label}, f[0])")
    return "f[0]"


def transition(c: Compiler, node: n.Node | None, target: State, attributes: list[str], base: int) -> str:
    """Emit the step that moves `this` to a StateJ state, with compiled attributes. The value is `this`."""
    op = c.emitter.step(Step.RECLASSIFY, node, "f[0]", target.name)
    c.emitter.emit(f"transition(m, t, {op.label}, f[0], [{', '.join(attributes)}])")
    c.emitter.height = base
    return "f[0]"
