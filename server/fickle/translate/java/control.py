"""Sequences, branches, loops, jumps and exceptions."""

from __future__ import annotations

import re
from itertools import pairwise

from ...check.model.symbols import Class, Local
from ...check.model.types import VOID
from ...check.rules.control import is_literal_true
from ...machine.compile.control import only_returns
from ...syntax import nodes as n
from .body import Body, Label, Sink
from .text import NO_VALUE, Block, Does, Expr, invocation, literal, prefix

# javac recurses once for each `else if`.
_LONGEST_CHAIN = 16
_DECLARATION = re.compile(r"[\w$]+(\[\])* [^ =+-]+( =|;)")

Arm = tuple[Block, str, Block]
"""The statements that a condition needs, the condition, and what it guards."""


def sequence(b: Body, node: n.Sequence, sink: Sink) -> None:
    _all_but_last(b, node)
    if node.statements:
        b.run(node.statements[-1], sink)


def sequence_value(b: Body, node: n.Sequence) -> Expr:
    _all_but_last(b, node)
    return b.value(node.statements[-1]) if node.statements else NO_VALUE


def _all_but_last(b: Body, node: n.Sequence) -> None:
    for statement, following in pairwise(node.statements):
        b.run(statement, Sink(is_tail=only_returns(following)))


def conditional(b: Body, node: n.If, sink: Sink) -> None:
    condition, needed = b.value(node.condition), Block()
    if not b.block.is_open:
        return
    arms: list[Arm] = []
    with b.scope():
        while True:
            with b.scope() as then:
                b.run(node.then, sink)
            arms.append((needed, condition.text, then))
            if not isinstance(node.otherwise, n.If):
                with b.scope() as otherwise:
                    if node.otherwise:
                        b.run(node.otherwise, sink)
                break
            node = node.otherwise
            with b.aside() as needed:
                condition = b.value(node.condition)
            if not needed.is_open:
                otherwise = needed
                break
    _choose(b, arms, otherwise)


def _choose(b: Body, arms: list[Arm], otherwise: Block) -> None:
    completes = otherwise.is_open or any(then.is_open for _, _, then in arms)
    if len(arms) <= _LONGEST_CHAIN and not any(needed.items for needed, _, _ in arms):
        parts = [(f"{'else ' if i else ''}if ({test})", then) for i, (_, test, then) in enumerate(arms)]
        b.block.nest(*parts, *([("else", otherwise)] if otherwise.items else []), completes=completes)
        return
    label, flat = Label(b.fresh("if")), Block()
    for needed, test, then in arms:
        label.is_named |= then.is_open
        then.close(f"break {label.name};")
        flat.extend(needed)
        flat.nest((f"if ({test})", then))
    flat.extend(otherwise)
    b.block.nest((label.on(""), flat), completes=completes)


def loop(b: Body, node: n.Loop, sink: Sink) -> None:
    with b.scope() as start:
        if node.initializer:
            b.run(node.initializer)
        repeated = _repeat(b, node, start) if start.is_open else Block()
    if start.items:
        start.extend(repeated)
        b.block.nest(("", start), completes=start.is_open)
    else:
        b.block.extend(repeated)


def _repeat(b: Body, node: n.Loop, start: Block) -> Block:
    """Takes `start` into the header of a `for` if it can. A jump in a header is the outer loop's."""
    label, outer = Label(b.fresh("loop")), (b.java_loop, b.loop)
    b.java_loop = label
    with b.scope() as turn:
        condition = _loop_condition(b, node.condition, label)
        with b.scope() as update:
            if node.update and turn.is_open:
                b.run(node.update)
        steps = _as_header(update)
        rest = label if steps is not None else Label(b.fresh("turn"))
        b.loop = label, rest
        with b.scope() as body:
            if turn.is_open:
                b.run(node.body)
    b.java_loop, b.loop = outer
    if rest is label:
        turn.extend(body)
    else:
        # An `if` keeps javac from finding that the update is never reached.
        turn.nest((rest.on("" if body.is_open or rest.breaks else "if (true)"), body))
        turn.extend(update)
    header = f"while ({condition or 'true'})"
    first = start.items[0] if len(start.items) == 1 else None
    if isinstance(first, str):
        start.items.clear()
    if steps or isinstance(first, str):
        header = f"for ({first if isinstance(first, str) else ';'} {condition or ''}; {steps or ''})"
    repeated = Block()
    repeated.nest((label.on(header), turn), completes=condition is not None or label.breaks > 0)
    return repeated


def _loop_condition(b: Body, node: n.Node | None, label: Label) -> str | None:
    """For the header. One that needs statements goes inside, as does a constant, which javac would judge."""
    if node is None or is_literal_true(node):
        return None
    condition = b.value(node)
    if not b.block.items and condition.does is not Does.CONSTANT:
        return condition.text
    label.breaks += b.block.is_open
    b.block.nest((f"if ({prefix('!', condition).text})", Block("break;")))
    return None


def _as_header(update: Block) -> str | None:
    """The statements as the last part of a `for`, if none is more than an expression."""
    lines = [item for item in update.items if isinstance(item, str)]
    if not update.is_open or len(lines) < len(update.items) or any(map(_DECLARATION.match, lines)):
        return None
    return ", ".join(line.removesuffix(";") for line in lines)


def jump(b: Body, node: n.Break | n.Continue, sink: Sink) -> None:
    assert b.loop
    whole, rest = b.loop
    if isinstance(node, n.Break):
        b.jump("break", whole)
    else:
        b.jump("continue" if rest is whole else "break", rest)


def returning(b: Body) -> Sink:
    """Where the value of the method's body goes."""
    assert b.method
    if b.method.is_constructor or b.method.result is VOID:
        return Sink(is_tail=not b.method.is_constructor)
    return Sink(lambda value: b.block.close(f"return {value.text};"), is_tail=True)


def return_statement(b: Body, node: n.Return, sink: Sink) -> None:
    assert b.method
    if node.value:
        b.run(node.value, returning(b))
    b.block.close(f"return {b.this().text};" if b.method.is_constructor else "return;")


def throw(b: Body, node: n.Throw, sink: Sink) -> None:
    value = b.value(node.value)
    is_object = isinstance(value.type, Class)
    exception = b.unit.implementor(value, b.unit.built_ins["Exception"]) if is_object else "null"
    b.block.close(f"throw new Thrown({exception});")


def assertion(b: Body, node: n.Assert, sink: Sink) -> None:
    span = b.anchor.place(node.condition).span
    place = span.file_and_line
    named = literal(f"`{' '.join(span.text.split())[:200]}` at {place}")
    b.give(invocation("Fickle.check", [b.value(node.condition), named], VOID))


def try_catch(b: Body, node: n.Try, sink: Sink) -> None:
    was_in_try = b.is_in_try
    b.is_in_try = True
    with b.scope() as body:
        b.run(node.body, sink)
    b.is_in_try = was_in_try
    thrown, exception = b.fresh("thrown"), b.fresh("exception")
    b.variables += 2
    arms = [_handler(b, handler, exception, sink) for handler in node.handlers]
    with b.scope() as handlers:
        handlers.add(f"FickleException {exception} = Thrown.caught({thrown});")
        unhandled = Block()
        unhandled.close(f"throw {thrown};")
        _choose(b, arms, unhandled)
    parts = ("try", body), (f"catch (RuntimeException {thrown})", handlers)
    b.block.nest(*parts, completes=body.is_open or handlers.is_open)


def _handler(b: Body, handler: n.Catch, exception: str, sink: Sink) -> Arm:
    local = b.details.targets[handler.name]
    assert isinstance(local, Local) and isinstance(local.type, Class)
    caught = b.unit.names.of(local.type)
    needs_cast = not b.unit.has_identities and local.type is not b.unit.built_ins["Exception"]
    with b.scope() as block:
        value = f"({caught}) {exception}" if needs_cast else b.unit.reference(exception)
        block.add(f"{b.unit.type(local.type)} {b.bind(local)} = {value};")
        b.run(handler.body, sink)
    return Block(), f"{exception} instanceof {caught}", block
