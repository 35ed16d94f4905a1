"""Translates sequences, branches, loops, jumps and exceptions.

A rule here emits Java statements into the current block of `b`, and hands the node's value, if it has one, to
`sink`.
"""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from ...check.model.symbols import Class, Local
from ...check.model.types import VOID
from ...check.rules.control import is_literal_true
from ...machine.compile.control import only_returns
from ...syntax import nodes as n
from .body import Body, Label, LoopLabels, Sink
from .text import NO_VALUE, Block, Does, Expr, compound, invocation, literal, prefix

# javac recurses once for each `else if`.
_LONGEST_CHAIN = 16
_DECLARATION = re.compile(r"[\w$]+(\[\])* [^ =+-]+( =|;)")


class Arm(NamedTuple):
    """One branch of an `else if` chain, or one handler of a `try`."""

    setup: Block
    """The statements that must run before the condition."""
    condition: str
    body: Block


def sequence(b: Body, node: n.Sequence, sink: Sink) -> None:
    """Emit the statements of a sequence, without braces, and hand the value of the last to the sink."""
    _run_all_but_last(b, node)
    if node.statements:
        b.run(node.statements[-1], sink)


def sequence_value(b: Body, node: n.Sequence) -> Expr:
    """Emit all the statements of a sequence but the last, and give the last as a Java expression."""
    _run_all_but_last(b, node)
    return b.value(node.statements[-1]) if node.statements else NO_VALUE


def _run_all_but_last(b: Body, node: n.Sequence) -> None:
    """Emit every statement of a sequence except the last, dropping their values.

    One that is followed by a bare `return` is in tail position.
    """
    for statement, following in pairwise(node.statements):
        b.run(statement, Sink(is_tail=only_returns(following)))


def conditional(b: Body, node: n.If, sink: Sink) -> None:
    """Emit an `if` with its whole chain of `else if`s. Each branch hands its value to the sink."""
    condition, setup = b.value(node.condition), Block()
    if not b.block.is_open:
        return
    arms: list[Arm] = []
    with b.scope():
        while True:
            with b.scope() as then:
                b.run(node.then, sink)
            arms.append(Arm(setup=setup, condition=condition.text, body=then))
            if not isinstance(node.otherwise, n.If):
                with b.scope() as otherwise:
                    if node.otherwise:
                        b.run(node.otherwise, sink)
                break
            node = node.otherwise
            with b.aside() as setup:
                condition = b.value(node.condition)
            if not setup.is_open:
                otherwise = setup
                break
    _emit_arms(b, arms, otherwise)


def _emit_arms(b: Body, arms: list[Arm], otherwise: Block) -> None:
    """Emit code that runs the first arm whose condition holds, or else `otherwise`.

    It is a chain of `else if`s where Java allows. If the chain is long or a condition needs statements, it is
    a labelled block of plain `if`s, each of which ends by leaving the block.
    """
    completes = otherwise.is_open or any(arm.body.is_open for arm in arms)
    if len(arms) <= _LONGEST_CHAIN and not any(arm.setup.items for arm in arms):
        parts = [(f"{'else if' if i else 'if'} ({arm.condition})", arm.body) for i, arm in enumerate(arms)]
        b.block.nest(*parts, *([("else", otherwise)] if otherwise.items else []), completes=completes)
        return
    label, flat = Label(b.fresh_name("if")), Block()
    for arm in arms:
        label.is_named |= arm.body.is_open
        arm.body.close(f"break {label.name};")
        flat.extend(arm.setup)
        flat.nest((f"if ({arm.condition})", arm.body))
    flat.extend(otherwise)
    b.block.nest((label.put_before(""), flat), completes=completes)


def loop(b: Body, node: n.Loop, sink: Sink) -> None:
    """Emit a `while` or `for`.

    An initialiser that does not fit the header goes before it, in braces with it.
    """
    with b.scope() as start:
        if node.initializer:
            b.run(node.initializer)
        repeated = _java_loop(b, node, start) if start.is_open else Block()
    if start.items:
        start.extend(repeated)
        b.block.nest(("", start), completes=start.is_open)
    else:
        b.block.extend(repeated)


def _java_loop(b: Body, node: n.Loop, start: Block) -> Block:
    """Give the Java loop for `node`, whose initialiser has been translated into `start`.

    If `start` is one line, it is emptied and that line goes into the header. An update that does not fit the
    header goes after the body. The body is then a labelled block, and `continue` becomes a `break` out of
    that.
    """
    label, outer = Label(b.fresh_name("loop")), (b.java_loop, b.loop)
    # `b.loop` changes only for the body, since a jump in the condition or update belongs to the outer loop.
    b.java_loop = label
    with b.scope() as turn:
        condition = _loop_condition(b, node.condition, label)
        with b.scope() as update:
            if node.update and turn.is_open:
                b.run(node.update)
        header_update = _update_for_header(update)
        body_label = label if header_update is not None else Label(b.fresh_name("turn"))
        b.loop = LoopLabels(whole=label, turn=body_label)
        with b.scope() as body:
            if turn.is_open:
                b.run(node.body)
    b.java_loop, b.loop = outer
    if body_label is label:
        turn.extend(body)
    else:
        # An `if` keeps javac from finding that the update is never reached.
        turn.nest((body_label.put_before("" if body.is_open or body_label.breaks else "if (true)"), body))
        turn.extend(update)
    header = _loop_header(start, condition, header_update)
    return compound((label.put_before(header), turn), completes=condition is not None or label.breaks > 0)


def _loop_header(start: Block, condition: str | None, update: str | None) -> str:
    """Write `for (…)` or `while (…)`. If `start` is one line, take that out of it to be the initialiser."""
    if len(start.items) == 1 and isinstance(start.items[0], str):
        return f"for ({start.items.pop()} {condition or ''}; {update or ''})"
    return f"for (; {condition or ''}; {update})" if update else f"while ({condition or 'true'})"


def _loop_condition(b: Body, node: n.Expression | None, label: Label) -> str | None:
    """Give a loop's condition for the Java header, or None if the header is to have none.

    A condition that needs statements is emitted instead as `if (!…) break;`. So is a constant other than the
    literal `true`, since javac would find code unreachable because of it.
    """
    if node is None or is_literal_true(node):
        return None
    condition = b.value(node)
    if not b.block.items and condition.does is not Does.CONSTANT:
        return condition.text
    label.breaks += b.block.is_open
    b.block.nest((f"if ({prefix('!', condition).text})", Block("break;")))
    return None


def _update_for_header(update: Block) -> str | None:
    """Write a loop's update as the last part of a `for` header, or give None if Java allows it no place
    there.

    Each statement must be a plain expression, with no declaration, inner block or jump.
    """
    lines = [item for item in update.items if isinstance(item, str)]
    if not update.is_open or len(lines) < len(update.items) or any(map(_DECLARATION.match, lines)):
        return None
    return ", ".join(line.removesuffix(";") for line in lines)


def break_statement(b: Body, node: n.Break, sink: Sink) -> None:
    assert b.loop
    b.jump("break", b.loop.whole)


def continue_statement(b: Body, node: n.Continue, sink: Sink) -> None:
    assert b.loop
    b.jump("continue" if b.loop.turn is b.loop.whole else "break", b.loop.turn)


def result_sink(b: Body) -> Sink:
    """Give the sink that returns the method's result. A constructor or `void` method drops the value."""
    assert b.method
    if b.method.is_constructor or b.method.result is VOID:
        return Sink(is_tail=not b.method.is_constructor)
    return Sink(lambda value: b.block.close(f"return {value.text};"), is_tail=True)


def return_statement(b: Body, node: n.Return, sink: Sink) -> None:
    """Emit a `return`. That of a constructor gives the new object."""
    assert b.method
    if node.value:
        b.run(node.value, result_sink(b))
    b.block.close(f"return {b.this().text};" if b.method.is_constructor else "return;")


def throw(b: Body, node: n.Throw, sink: Sink) -> None:
    """Emit a `throw`. The exception travels inside a `Thrown`, which is unchecked in Java."""
    value = b.value(node.value)
    is_object = isinstance(value.type, Class)
    exception = b.unit.implementor(value, b.unit.built_ins["Exception"]) if is_object else "null"
    b.block.close(f"throw new Thrown({exception});")


def assertion(b: Body, node: n.Assert, sink: Sink) -> None:
    """Emit a check of the condition, with its source text and line for the message if it fails."""
    span = b.anchor.place(node.condition).span
    description = literal(f"`{' '.join(span.text.split())[:200]}` at {span.file_and_line}")
    b.give(invocation("Fickle.check", [b.value(node.condition), description], VOID))


def try_catch(b: Body, node: n.Try, sink: Sink) -> None:
    """Emit a `try` with one Java `catch`, which picks a handler by the exception's class or throws again."""
    was_in_try, b.is_in_try = b.is_in_try, True
    with b.scope() as body:
        b.run(node.body, sink)
    b.is_in_try = was_in_try
    thrown, exception = b.fresh_name("thrown"), b.fresh_name("exception")
    b.variable_count += 2
    arms = [_handler_arm(b, handler, exception, sink) for handler in node.handlers]
    with b.scope() as handlers:
        handlers.add(f"FickleException {exception} = Thrown.caught({thrown});")
        unhandled = Block()
        unhandled.close(f"throw {thrown};")
        _emit_arms(b, arms, unhandled)
    parts = ("try", body), (f"catch (RuntimeException {thrown})", handlers)
    b.block.nest(*parts, completes=body.is_open or handlers.is_open)


def _handler_arm(b: Body, handler: n.Catch, exception: str, sink: Sink) -> Arm:
    """Translate one `catch` into an arm that tests the class of the Java variable called `exception`."""
    local = b.details.targets[handler.name]
    assert isinstance(local, Local) and isinstance(local.type, Class)
    caught = b.unit.names.of(local.type)
    needs_cast = not b.unit.has_identities and local.type is not b.unit.built_ins["Exception"]
    with b.scope() as block:
        value = f"({caught}) {exception}" if needs_cast else b.unit.reference(exception)
        block.add(f"{b.unit.type(local.type)} {b.bind(local)} = {value};")
        b.run(handler.body, sink)
    return Arm(setup=Block(), condition=f"{exception} instanceof {caught}", body=block)
