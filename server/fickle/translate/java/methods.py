"""Writes the Java methods for methods, constructors and the main program.

A Java method is made in three steps: `begin_method`, `translate_body` and `finish_method`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...check.model.subtyping import is_printable
from ...check.model.symbols import Class, Local, Main, Method
from ...check.model.types import VOID
from ...check.rules.calls import implied_superclass, written_super_call
from ...check.statej.selection import initial_state
from ...syntax import nodes as n
from . import calls, control, limits, operators, variables
from .body import DISCARD, Body, Rule, Sink
from .text import Block, Expr, braced, compound, invocation, literal
from .unit import Unit


def _expression(translate: Callable[[Body, Any], Expr]) -> Rule:
    """Make the rule for a kind of node that is always translated into a Java expression."""
    return Rule(value=translate, statement=Body.run_expression)


def _statement(translate: Callable[[Body, Any, Sink], None]) -> Rule:
    """Make the rule for a kind of node that is always translated into Java statements."""
    return Rule(value=Body.value_of_statement, statement=translate)


_ASSIGNMENT = Rule(variables.value_of_change, variables.change, assigned=lambda node: node.target)
RULES: dict[type, Rule] = {
    n.Literal: _expression(lambda b, node: literal(node.value)),
    n.This: _expression(lambda b, node: b.this()),
    n.Unary: _expression(operators.unary),
    n.Binary: Rule(operators.binary, operators.binary_statement),
    n.InstanceOf: _expression(operators.instance_of),
    **dict.fromkeys((n.Name, n.FieldAccess, n.Index), _expression(variables.read)),
    **dict.fromkeys((n.Assign, n.Update), _ASSIGNMENT),
    n.Declaration: _statement(variables.declaration),
    n.NewArray: _expression(variables.new_array),
    n.Call: Rule(calls.call, calls.call_statement),
    n.SuperCall: _expression(calls.super_call),
    n.NewObject: _expression(calls.new_object),
    n.Reclassify: _expression(calls.reclassification),
    n.Spawn: _expression(calls.spawn),
    **dict.fromkeys((n.Block, n.Parens), Rule(control.sequence_value, control.sequence)),
    n.If: _statement(control.conditional),
    n.Loop: _statement(control.loop),
    n.Break: _statement(control.break_statement),
    n.Continue: _statement(control.continue_statement),
    n.Return: _statement(control.return_statement),
    n.Throw: _statement(control.throw),
    n.Assert: _statement(control.assertion),
    n.Try: _statement(control.try_catch),
}
"""How each kind of expression is translated. There is no default, so a kind that is missing fails at once."""


def begin_method(unit: Unit, host: Class, method: Method) -> Body:
    """Start a Java method of the class `host` with the parameters of `method`, and give its `Body`."""
    if not method.is_built_in:
        limits.check_parameters(len(method.parameters), f"`{method}` has", "parameters", method.span)
    return Body(unit, RULES, host, unit.parameter_names(method))


def translate_body(b: Body, method: Method) -> Block:
    """Translate the body of `method` into a block of the Java method that `b` stands for.

    A constructor's block starts with its implied `super()` and first state, if it has them, and ends by
    returning the object. In StateJ one Java method may hold several such blocks, for different states.
    """
    b.method, decl = method, method.decl
    with b.scope() as block:
        if method.is_built_in:
            _emit_built_in(b, method)
        elif decl:
            b.read_from(decl, b.unit.program.details_without_states(method), decl.body)
            for parameter, name in zip(decl.parameters, b.parameters, strict=True):
                local = b.details.targets[parameter.name]
                assert isinstance(local, Local)
                b.locals[local] = name
        if method.is_constructor and not method.is_built_in and not written_super_call(method):
            calls.run_constructor(b, implied_superclass(method).members.constructor, [])
            if b.unit.has_lock(method.owner) and (first := initial_state(method)):
                calls.transition(b, first, [])
        if decl and decl.body:
            b.run(decl.body, control.result_sink(b))
        if method.is_constructor:
            block.close(f"return {b.this().text};")
    return block


def _emit_built_in(b: Body, method: Method) -> None:
    """Emit the body of a built-in method, which is an exception's constructor or `getMessage`."""
    message = f"{b.unit.implementor(b.this(), b.unit.built_ins['Exception'])}.$message"
    if method.is_constructor:
        b.block.add(f"{message} = {b.parameters[0]};")
    else:
        b.block.close(f"return {message};")


def loop_for_tail_calls(b: Body, block: Block) -> Block:
    """Put the statements of a whole method in a loop if a self tail call jumps back to their start."""
    if not b.restart.continues:
        return block
    block.close("return;")
    return compound((b.restart.put_before("while (true)"), block), completes=False)


def finish_method(b: Body, method: Method, block: Block, modifier: str = "") -> Block:
    """Give the Java method with `block` as its body. Raises `UntranslatableError` if it is too large."""
    header = b.unit.header(method, b.unit.body_name(method))
    member = braced(b.unit.body_access(method) + modifier + header, block)
    b.unit.most_variables = max(b.unit.most_variables, b.variable_count)
    if not method.is_built_in:
        limits.check_code(member, b, f"`{method}`", method.span)
    return member


def plain_method(unit: Unit, method: Method) -> Block:
    """Translate a method or constructor that takes no StateJ lock."""
    b = begin_method(unit, method.owner, method)
    if method.is_abstract:
        return Block(f"{unit.body_access(method)}abstract {unit.header(method, unit.body_name(method))};")
    return finish_method(
        b, method, loop_for_tail_calls(b, translate_body(b, method)), "static " if method.is_static else ""
    )


def main_program(unit: Unit, main: Main | None) -> Block:
    """Translate the main program into the Java method `run`, which prints a final expression's value."""
    b = Body(unit, RULES, None, [])
    member = braced("public void run()", b.block)
    if main:
        code = main.anchor.body
        b.read_from(main.anchor, unit.program.details_without_states(main), code)
        last = code.statements[-1] if code.statements and main.anchor.ends_in_expression else None
        prints = last is not None and b.has_value(last) and is_printable(b.type_of(last))
        printing = Sink(lambda value: b.give(invocation("Fickle.print", [value], VOID)))
        b.run(code, printing if prints else DISCARD)
        limits.check_code(member, b, "the main program", main.anchor.place(code).span)
    return member
