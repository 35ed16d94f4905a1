"""Compiles what a thread starts with: the main program, or a `spawn`."""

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
    """The variables from outside a `spawn` that its body names."""
    named = dict.fromkeys(details.targets.get(inner) for inner in n.walk(node.body))
    return [local for local in named if isinstance(local, Local) and local.node.start < node.start]


def _spawned(c: Compiler, body: n.Parens, copied: list[Local]) -> Code:
    code = Code("spawn", c.emitter.code.anchor, None, len(copied) + 1)
    inner = Compiler(c.rules, c.image, code, c.details, c.loader)
    for register, local in enumerate(copied, 1):
        inner.bind(local, register)
    return top_level(inner, n.Block(body.start, body.end, body.statements), prints=False)


def top_level(c: Compiler, body: n.Block, prints: bool) -> Code:
    e, last = c.emitter, body.statements[-1] if body.statements else body
    e.step(Step.START, body.statements[0] if body.statements else body)
    prints = prints and c.has_value(last) and is_printable(c.type_of(last))
    value = c.value(body, tail=not prints)
    if prints:
        print_line(c, value, last, e.code.arity)
    e.op.node = e.op.node or last
    e.leave(f"end_thread(m, t, {e.op.label})")
    return e.finish()


def spawn(c: Compiler, node: n.Spawn) -> str:
    e = c.emitter
    base = e.height
    if c.dialect is Dialect.STATEJ:
        value = c.value(node.body)
        code, copied = _run_method(c, node), [value]
    else:
        used = copied_locals(node, c.details)
        value, copied = "True", [f"f[{c.registers[local]}]" for local in used]
        code = _spawned(c, node.body, used)
    op = e.step(Step.SPAWN, node)
    op.callee = code
    result = e.resume_after(op, f"spawn(m, t, {op.label}, [None, {', '.join(copied)}], {value})", base)
    # The scheduler takes over here, and a thread can only rest before a step.
    e.step(Step.START, node)
    return result


def _run_method(c: Compiler, node: n.Spawn) -> Code:
    """(R-SPAWN): the new thread's whole program is `ι.run()`."""
    e = Emitter(Code("spawn", c.emitter.code.anchor, None, 2))
    op = e.step(Step.CALL, node, "f[1]", "run")
    op.is_tail = True
    e.resume_after(op, f"return call(m, t, {op.label}, [f[1]])", 1)
    e.op.node = node
    e.leave(f"end_thread(m, t, {e.op.label})")
    return e.finish()
