"""Compiles `spawn`, and the top-level code with which a thread starts: the main program or a spawned body."""

from __future__ import annotations

from ...check.model.result import Details
from ...check.model.subtyping import is_printable
from ...check.model.symbols import Local
from ...source.dialect import Dialect
from ...syntax import nodes as n
from ..runtime.code import Code, Step
from .calls import print_line
from .compiler import Compiler
from .emitter import Emitter


def copied_locals(node: n.Spawn, details: Details) -> list[Local]:
    """List the locals from outside a `spawn` that its body names. The new thread gets a copy of each."""
    named = dict.fromkeys(details.targets.get(inner) for inner in n.walk(node.body))
    return [local for local in named if isinstance(local, Local) and local.node.start < node.start]


def _compile_spawned_body(c: Compiler, body: n.Parens, copied: list[Local]) -> Code:
    """Compile the body of a Fickle `spawn`, which takes the copied locals as its parameters."""
    code = Code(title="spawn", anchor=c.emitter.code.anchor, method=None, arity=len(copied) + 1)
    inner = Compiler(c.rules, c.image, code, c.details, c.loader)
    for register, local in enumerate(copied, 1):
        inner.bind(local, register)
    return top_level(inner, n.Block(body.start, body.end, body.statements), prints_value=False)


def top_level(c: Compiler, body: n.Block, prints_value: bool) -> Code:
    """Compile the whole code of a thread, from its first step to its end.

    With `prints_value` it ends by printing the value of its last statement, if that has one which can be
    printed.
    """
    e, last = c.emitter, body.statements[-1] if body.statements else body
    e.step(Step.START, body.statements[0] if body.statements else body)
    prints_value = prints_value and c.has_value(last) and is_printable(c.type_of(last))
    value = c.value(body, is_last_action=not prints_value)
    if prints_value:
        print_line(c, value, last, e.code.arity)
    e.op.node = e.op.node or last
    e.leave(f"end_thread(m, t, {e.op.label})")
    return e.finish()


def spawn(c: Compiler, node: n.Spawn) -> str:
    """Compile a `spawn`, and give Python text for its value.

    In Fickle the new thread runs the body, and the value is `true`. In StateJ this thread evaluates the body,
    to an object whose `run()` the new thread calls, and that object is the value.
    """
    e = c.emitter
    base = e.height
    if c.dialect is Dialect.STATEJ:
        value = c.value(node.body)
        code, copied = _compile_call_of_run(c, node), [value]
    else:
        used = copied_locals(node, c.details)
        value, copied = "True", [f"f[{c.registers[local]}]" for local in used]
        code = _compile_spawned_body(c, node.body, used)
    op = e.step(Step.SPAWN, node)
    op.callee = code
    result = e.resume_after(op, f"spawn(m, t, {op.label}, [None, {', '.join(copied)}], {value})", base)
    # The scheduler takes over here, and a thread can only rest before a step.
    e.step(Step.START, node)
    return result


def _compile_call_of_run(c: Compiler, node: n.Spawn) -> Code:
    """Make the code of a thread that (R-SPAWN) starts: it calls `run()` on register 1, and ends."""
    e = Emitter(Code(title="spawn", anchor=c.emitter.code.anchor, method=None, arity=2))
    op = e.step(Step.CALL, node, "f[1]", "run")
    op.is_marked = c.image.is_marked(op.span)
    op.is_tail = not op.is_marked
    e.resume_after(op, f"return call(m, t, {op.label}, [f[1]])", 1)
    e.op.node = node
    e.leave(f"end_thread(m, t, {e.op.label})")
    return e.finish()
