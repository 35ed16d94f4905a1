"""Compiles the constructs that only steer: sequences, branches, loops, jumps and handlers.

Each rule emits the lines for its node, and gives Python text for the node's value, as `compiler.py`
describes.
"""

from __future__ import annotations

from itertools import zip_longest

from ...check.model.symbols import Class
from ...syntax import nodes as n
from ..runtime.code import Handler, Step
from ..runtime.heap import initial_value
from .compiler import NOTHING, Compiler


def only_returns(node: n.Node) -> bool:
    """Tell whether a statement begins with a bare `return`, in any number of brackets.

    The statement before such a one is its method's last action.
    """
    while isinstance(node, n.Sequence) and node.statements:
        node = node.statements[0]
    return isinstance(node, n.Return) and node.value is None


def sequence(c: Compiler, node: n.Sequence) -> str:
    """Compile a block or parentheses, with a scope of its own. The last statement gives the value."""
    e = c.emitter
    base, variables, value = e.height, e.variables, NOTHING
    for statement, following in zip_longest(node.statements, node.statements[1:]):
        if isinstance(node, n.Block):
            c.begin_statement(statement)
        if isinstance(statement, n.Declaration):
            _declare(c, statement)
        elif following is None:
            value = c.value(statement, node in c.last_actions)
        else:
            c.fleeting_value(statement, only_returns(following))
    e.variables = variables
    return c.settle(base, value)


def _declare(c: Compiler, node: n.Declaration) -> None:
    """Give each declared local the next register, holding its first value, and leave it in scope."""
    for declarator in node.declarators:
        local, base = c.declared_local(declarator.name), c.emitter.height
        initial = c.emitter.constant(initial_value(local.type, c.dialect))
        c.emitter.store(base, c.value(declarator.value) if declarator.value else initial)
        c.bind(local, base)


def declaration(c: Compiler, node: n.Declaration) -> str:
    """Compile a declaration that is a whole branch or loop body, so that its scope ends with it."""
    return sequence(c, n.Parens(node.start, node.end, [node]))


def conditional(c: Compiler, node: n.If) -> str:
    """Compile an `if`. If it has a value, both branches leave theirs in the same register."""
    e = c.emitter
    base, otherwise, end = e.height, e.label(), e.label()
    has_value = c.has_value(node)
    e.jump_unless(c.fleeting_value(node.condition), otherwise)
    for branch in (node.then, node.otherwise):
        if branch:
            c.begin_statement(branch)
        value = c.value(branch, node in c.last_actions) if branch else NOTHING
        if has_value:
            e.store(base, value)
        e.jump(end)
        e.height = base
        if branch is node.then:
            e.begin(otherwise)
    value = e.reserve(base) if has_value else NOTHING
    e.begin(end)
    return value


def short_circuit(c: Compiler, node: n.Binary) -> str:
    """Compile `&&` or `||`, whose right side runs only if the left does not decide."""
    e = c.emitter
    base, end = e.height, e.label()
    left = e.store(base, c.value(node.left))
    e.jump_unless(left if node.operator == "&&" else f"(not {left})", end)
    e.height = base
    e.store(base, c.value(node.right, node in c.last_actions))
    e.begin(end)
    return left


def loop(c: Compiler, node: n.Loop) -> str:
    """Compile a `while` or a `for`. Each turn begins with a step, at which others can take over."""
    e = c.emitter
    base, variables = e.height, e.variables
    if isinstance(node.initializer, n.Declaration):
        _declare(c, node.initializer)
    elif node.initializer:
        c.fleeting_value(node.initializer)
    head, update, end = e.label(), e.label(), e.label()
    e.loops += (node,)
    e.begin(head)
    op = e.step(Step.TURN, node.condition or node)
    op.starts_statement = c.image.for_debugging
    e.emit(f"if m.trace: m.note('loop', t, {op.label}, 'takes a turn')")
    if node.condition:
        e.jump_unless(c.fleeting_value(node.condition), end)
    outer, c.loop = c.loop, (end, update if node.update else head)
    c.begin_statement(node.body)
    c.fleeting_value(node.body)
    c.loop = outer
    if node.update:
        e.begin(update)
        c.fleeting_value(node.update)
    e.jump(head)
    e.height, e.variables, e.loops = base, variables, e.loops[:-1]
    e.begin(end)
    return NOTHING


def jump(c: Compiler, node: n.Break | n.Continue) -> str:
    """Compile `break` or `continue`."""
    if c.loop is None:
        return c.stuck(node, "there is no loop to leave")
    after_loop, next_turn = c.loop
    c.emitter.jump(next_turn if isinstance(node, n.Continue) else after_loop)
    return NOTHING


def return_statement(c: Compiler, node: n.Return) -> str:
    if c.emitter.code.method is None:
        return c.stuck(node, "there is no method to return from")
    base = c.emitter.height
    c.emit_return(c.value(node.value, is_last_action=True) if node.value else NOTHING, node)
    c.emitter.height = base
    return NOTHING


def throw(c: Compiler, node: n.Throw) -> str:
    e = c.emitter
    value = c.fleeting_value(node.value)
    e.leave(f"throw(m, t, {e.op.label}, {e.constant(node)}, {value})")
    return NOTHING


def assertion(c: Compiler, node: n.Assert) -> str:
    e = c.emitter
    value = c.fleeting_value(node.condition)
    e.emit(f"if not {value}: assertion_failed({e.op.label}, {e.constant(node.condition)})")
    return NOTHING


def try_catch(c: Compiler, node: n.Try) -> str:
    """Compile a `try`, with its handlers in force for the operations of its first block only.

    If it has a value, each block leaves its own in the same register.
    """
    e = c.emitter
    base, outer, variables, end = e.height, e.handler, e.variables, e.label()
    has_value = c.has_value(node)
    starts = [e.label() for _ in node.handlers]
    for handler, start in reversed([*zip(node.handlers, starts, strict=True)]):
        caught = c.details.targets.get(handler.type.name)
        cls = caught if isinstance(caught, Class) else None
        e.handler = Handler(exception_class=cls, op=start, register=base, outer=e.handler)

    def branch(block: n.Block) -> None:
        """Compile the `try` block or a handler, jump to the end, and restore the outer context."""
        # The `try` block is never the last action, since a handler may follow it.
        value = c.value(block, node in c.last_actions and block is not node.body)
        if has_value:
            e.store(base, value)
        e.jump(end)
        e.height, e.handler, e.variables = base, outer, variables

    e.begin(e.label())
    branch(node.body)
    for handler, start in zip(node.handlers, starts, strict=True):
        e.reserve(base)
        c.bind(c.declared_local(handler.name), base)
        e.node = handler.name
        e.begin(start)
        branch(handler.body)
    value = e.reserve(base) if has_value else NOTHING
    e.begin(end)
    return value
