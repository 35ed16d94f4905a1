"""Compiles the constructs that only steer: sequences, branches, loops, jumps and handlers."""

from __future__ import annotations

from itertools import zip_longest

from ...check.model.symbols import Class, Local
from ...syntax import nodes as n
from ..runtime.code import Handler, Step
from ..runtime.heap import initial_value
from .compiler import NOTHING, Compiler


def only_returns(node: n.Node) -> bool:
    """A bare `return`, however it is bracketed. The statement before one is its method's last action."""
    while isinstance(node, n.Sequence) and node.statements:
        node = node.statements[0]
    return isinstance(node, n.Return) and node.value is None


def _part(c: Compiler, node: n.Node, tail: bool) -> str:
    """A part that may be its method's last action. So then are its handlers, or its right operand."""
    if tail and isinstance(node, n.Try):
        return try_catch(c, node, tail)
    if tail and isinstance(node, n.Binary) and node.operator in ("&&", "||"):
        return short_circuit(c, node, tail)
    return c.value(node, tail)


def sequence(c: Compiler, node: n.Sequence, tail: bool = False) -> str:
    e = c.emitter
    base, variables, value = e.height, e.variables, NOTHING
    for statement, following in zip_longest(node.statements, node.statements[1:]):
        if isinstance(node, n.Block):
            c.begin_statement(statement)
        if isinstance(statement, n.Declaration):
            _declare(c, statement)
        elif following is None:
            value = _part(c, statement, tail)
        else:
            height = e.height
            _part(c, statement, only_returns(following))
            e.height = height
    e.variables = variables
    return c.settle(base, value)


def _declare(c: Compiler, node: n.Declaration) -> None:
    for declarator in node.declarators:
        local, base = c.details.targets[declarator.name], c.emitter.height
        assert isinstance(local, Local)
        initial = c.emitter.constant(initial_value(local.type, c.dialect))
        c.emitter.store(base, c.value(declarator.value) if declarator.value else initial)
        c.bind(local, base)


def declaration(c: Compiler, node: n.Declaration) -> str:
    """One that is a whole branch or loop body."""
    return sequence(c, n.Parens(node.start, node.end, [node]))


def _used_at_once(c: Compiler, node: n.Node) -> str:
    """A value that the next line consumes, so that its registers are free again."""
    base = c.emitter.height
    value = c.value(node)
    c.emitter.height = base
    return value


def conditional(c: Compiler, node: n.If, tail: bool = False) -> str:
    e = c.emitter
    base, otherwise, end = e.height, e.label(), e.label()
    has_value = c.has_value(node)
    e.jump_unless(_used_at_once(c, node.condition), otherwise)
    for branch in (node.then, node.otherwise):
        if branch:
            c.begin_statement(branch)
        value = _part(c, branch, tail) if branch else NOTHING
        if has_value:
            e.store(base, value)
        e.jump(end)
        e.height = base
        if branch is node.then:
            e.begin(otherwise)
    value = e.reserve(base) if has_value else NOTHING
    e.begin(end)
    return value


def short_circuit(c: Compiler, node: n.Binary, tail: bool = False) -> str:
    e = c.emitter
    base, end = e.height, e.label()
    left = e.store(base, c.value(node.left))
    e.jump_unless(left if node.operator == "&&" else f"(not {left})", end)
    e.height = base
    e.store(base, _part(c, node.right, tail))
    e.begin(end)
    return left


def loop(c: Compiler, node: n.Loop) -> str:
    e = c.emitter
    base, variables = e.height, e.variables
    if isinstance(node.initializer, n.Declaration):
        _declare(c, node.initializer)
    elif node.initializer:
        c.discard(node.initializer)
    head, update, end = e.label(), e.label(), e.label()
    e.loops += (node,)
    e.begin(head)
    op = e.step(Step.TURN, node.condition or node)
    op.starts_statement = c.stops_at_statements
    e.emit(f"if m.trace: m.note('loop', t, {op.label}, 'takes a turn')")
    if node.condition:
        e.jump_unless(_used_at_once(c, node.condition), end)
    outer, c.loop = c.loop, (end, update if node.update else head)
    c.begin_statement(node.body)
    c.discard(node.body)
    c.loop = outer
    if node.update:
        e.begin(update)
        c.discard(node.update)
    e.jump(head)
    e.height, e.variables, e.loops = base, variables, e.loops[:-1]
    e.begin(end)
    return NOTHING


def jump(c: Compiler, node: n.Break | n.Continue) -> str:
    if c.loop is None:
        return c.stuck(node, "there is no loop to leave")
    c.emitter.jump(c.loop[isinstance(node, n.Continue)])
    return NOTHING


def return_statement(c: Compiler, node: n.Return) -> str:
    if c.emitter.code.method is None:
        return c.stuck(node, "there is no method to return from")
    base = c.emitter.height
    c.finish(_part(c, node.value, tail=True) if node.value else NOTHING, node)
    c.emitter.height = base
    return NOTHING


def throw(c: Compiler, node: n.Throw) -> str:
    e = c.emitter
    value = _used_at_once(c, node.value)
    e.leave(f"throw(m, t, {e.op.label}, {e.constant(node)}, {value})")
    return NOTHING


def assertion(c: Compiler, node: n.Assert) -> str:
    e = c.emitter
    value = _used_at_once(c, node.condition)
    e.emit(f"if not {value}: assertion_failed({e.op.label}, {e.constant(node.condition)})")
    return NOTHING


def try_catch(c: Compiler, node: n.Try, tail: bool = False) -> str:
    e = c.emitter
    base, outer, variables, end = e.height, e.handler, e.variables, e.label()
    has_value = c.has_value(node)
    starts = [e.label() for _ in node.handlers]
    for handler, start in reversed([*zip(node.handlers, starts, strict=True)]):
        caught = c.details.targets.get(handler.type.name)
        e.handler = Handler(caught if isinstance(caught, Class) else None, start, base, e.handler)

    def branch(block: n.Block) -> None:
        value = c.value(block, tail and block is not node.body)
        if has_value:
            e.store(base, value)
        e.jump(end)
        e.height, e.handler, e.variables = base, outer, variables

    e.begin(e.label())
    branch(node.body)
    for handler, start in zip(node.handlers, starts, strict=True):
        local = c.details.targets[handler.name]
        assert isinstance(local, Local)
        e.reserve(base)
        c.bind(local, base)
        e.node = handler.name
        e.begin(start)
        branch(handler.body)
    value = e.reserve(base) if has_value else NOTHING
    e.begin(end)
    return value
