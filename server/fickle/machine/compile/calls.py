"""Compiles calls, object creation and re-classification."""

from __future__ import annotations

from ...check.model.symbols import Class, Method, State
from ...source.dialect import Dialect
from ...syntax import nodes as n
from ..runtime.code import Op, Step
from .compiler import Compiler


def _enter(c: Compiler, rule: str, op: Op, frame: list[str], base: int) -> str:
    return c.emitter.resume_after(op, f"return {rule}(m, t, {op.label}, [{', '.join(frame)}])", base)


def _load(c: Compiler, name: n.Name) -> None:
    cls, e = c.details.targets.get(name), c.emitter
    if c.loader and isinstance(cls, Class) and cls.decl:
        operands = ", ".join(e.constant(value) for value in (name, c.loader, c.image.shape(cls)))
        e.emit(f"load(m, t, {e.op.label}, {operands})")


def call(c: Compiler, node: n.Call, tail: bool = False) -> str:
    e, callee = c.emitter, c.details.targets.get(node.name)
    base = e.height
    if node.receiver is None and callee is None and node.name.text == "print" and len(node.arguments) == 1:
        return print_line(c, c.value(node.arguments[0]), node, base)
    if isinstance(callee, Method) and callee.is_static:
        frame = ["None", *c.operands(node.arguments)]
        if isinstance(node.receiver, n.Name):
            _load(c, node.receiver)
        op, rule = e.step(Step.CALL, node), "call_known"
        op.callee = callee
    elif (node.receiver is None and not c.has_this) or (
        node.receiver and node.receiver not in c.details.facts
    ):
        return c.stuck(node, f"there is no method `{node.name.text}` to call")
    else:
        frame = c.operands([node.receiver or n.This(node.start, node.start), *node.arguments])
        op, rule = e.step(Step.CALL, node, frame[0], node.name.text), "call"
    op.is_tail = tail and e.handler is None
    return _enter(c, rule, op, frame, base)


def print_line(c: Compiler, value: str, node: n.Node, base: int) -> str:
    op = c.emitter.step(Step.PRINT, node)
    c.emitter.emit(f"print_line(m, t, {op.label}, {value})")
    c.emitter.height = base
    return "None"


def super_call(c: Compiler, node: n.SuperCall) -> str:
    callee, base = c.details.targets.get(node.name or node), c.emitter.height
    if not isinstance(callee, Method):
        return c.stuck(node, "`super` has nothing to run here")
    return call_super(c, node, callee, c.operands(node.arguments), base)


def call_super(c: Compiler, node: n.Node | None, callee: Method, arguments: list[str], base: int) -> str:
    if callee.is_constructor and not arguments and callee.does_nothing:
        return "None"
    method = c.emitter.code.method
    assert method and method.owner.superclass
    op = c.emitter.step(
        Step.CALL, node, None if callee.is_constructor or callee.is_static else "f[0]", callee.name
    )
    op.callee = callee
    if c.dialect is Dialect.STATEJ and not (callee.is_constructor or callee.is_static):
        op.shape = c.image.shape(method.owner.superclass)
    return _enter(c, "call_known", op, ["None" if callee.is_static else "f[0]", *arguments], base)


def new_object(c: Compiler, node: n.NewObject) -> str:
    constructor, base = c.details.targets.get(node), c.emitter.height
    if not isinstance(constructor, Method):
        return c.stuck(node, f"there is no class `{node.name.text}` to create")
    frame = ["None", *c.operands(node.arguments)]
    _load(c, node.name)
    op = c.emitter.step(Step.NEW, node)
    op.shape = c.image.shape(constructor.owner)
    op.callee = None if constructor.does_nothing else constructor
    return _enter(c, "new", op, frame, base)


def reclassification(c: Compiler, node: n.Reclassify) -> str:
    e, target = c.emitter, c.details.targets.get(node.target)
    base = e.height
    if c.has_this and isinstance(target, State):
        return transition(c, node, target, c.operands(node.arguments or []), base)
    if not (c.has_this and isinstance(target, Class)):
        return c.stuck(node, f"`this` cannot become `{node.target.text}`")
    _load(c, node.target)
    op = e.step(Step.RECLASSIFY, node, "f[0]")
    op.shape = c.image.shape(target)
    e.emit(f"reclassify(m, t, {op.label}, f[0])")
    return "f[0]"


def transition(c: Compiler, node: n.Node | None, target: State, attributes: list[str], base: int) -> str:
    op = c.emitter.step(Step.RECLASSIFY, node, "f[0]", target.name)
    c.emitter.emit(f"transition(m, t, {op.label}, f[0], [{', '.join(attributes)}])")
    c.emitter.height = base
    return "f[0]"
