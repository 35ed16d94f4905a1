"""Java methods for methods, constructors and the main program."""

from __future__ import annotations

from ...check.model.subtyping import is_printable
from ...check.model.symbols import Class, Local, Main, Method
from ...check.model.types import VOID
from ...check.rules.calls import implied_superclass, written_super_call
from ...check.statej.selection import initial_state
from ...syntax import nodes as n
from . import calls, control, limits, operators, variables
from .body import Body, Rules, Sink
from .names import method_name
from .text import Block, braced, invocation
from .unit import Unit

RULES = Rules(
    values={
        n.Literal: operators.literal,
        n.This: operators.this,
        n.Unary: operators.unary,
        n.Binary: operators.binary,
        n.InstanceOf: operators.instance_of,
        n.Name: variables.read,
        n.FieldAccess: variables.read,
        n.Index: variables.read,
        n.NewArray: variables.new_array,
        n.Assign: variables.value_of_change,
        n.Update: variables.value_of_change,
        n.Call: calls.call,
        n.SuperCall: calls.super_call,
        n.NewObject: calls.new_object,
        n.Reclassify: calls.reclassification,
        n.Spawn: calls.spawn,
        n.Block: control.sequence_value,
        n.Parens: control.sequence_value,
    },
    statements={
        n.Assign: variables.change,
        n.Update: variables.change,
        n.Declaration: variables.declaration,
        n.Binary: operators.binary_statement,
        n.Call: calls.call_statement,
        n.Block: control.sequence,
        n.Parens: control.sequence,
        n.If: control.conditional,
        n.Loop: control.loop,
        n.Break: control.jump,
        n.Continue: control.jump,
        n.Return: control.return_statement,
        n.Throw: control.throw,
        n.Assert: control.assertion,
        n.Try: control.try_catch,
    },
)


def begin(unit: Unit, host: Class, method: Method) -> Body:
    """For a Java method of `host` with the parameters of `method`."""
    if not method.is_built_in:
        limits.check_parameters(len(method.parameters), f"`{method}` has", "parameters", method.span)
    return Body(unit, RULES, host, unit.parameter_names(method))


def statements(b: Body, method: Method) -> Block:
    """One body. In StateJ a Java method may have several."""
    b.method, decl = method, method.decl
    with b.scope() as block:
        if method.is_built_in:
            _built_in(b, method)
        elif decl:
            b.read_from(decl, b.unit.program.types(method), decl.body)
            for parameter, name in zip(decl.parameters, b.parameters, strict=True):
                local = b.details.targets[parameter.name]
                assert isinstance(local, Local)
                b.locals[local] = name
        if method.is_constructor and not method.is_built_in and not written_super_call(method):
            calls.run_constructor(b, implied_superclass(method).members.constructor, [])
            if first := b.unit.has_lock(method.owner) and initial_state(method):
                calls.transition(b, first, [])
        if decl and decl.body:
            b.run(decl.body, control.returning(b))
        if method.is_constructor:
            block.close(f"return {b.this().text};")
    return block


def _built_in(b: Body, method: Method) -> None:
    """An exception's constructor, or `getMessage`."""
    message = f"{b.unit.implementor(b.this(), b.unit.built_ins['Exception'])}.$message"
    if method.is_constructor:
        b.block.add(f"{message} = {b.parameters[0]};")
    else:
        b.block.close(f"return {message};")


def repeated(b: Body, block: Block) -> Block:
    """The whole method's statements, in a loop if it has self tail calls."""
    if not b.restart.continues:
        return block
    block.close("return;")
    loop = Block()
    loop.nest((b.restart.on("while (true)"), block), completes=False)
    return loop


def finish(b: Body, method: Method, block: Block, modifier: str = "") -> Block:
    name = b.unit.names.constructor(method.owner) if method.is_constructor else method_name(method.name)
    member = braced(modifier + b.unit.header(method, name), block)
    b.unit.most_variables = max(b.unit.most_variables, b.variables)
    if not method.is_built_in:
        limits.check_code(member, b, f"`{method}`", method.span)
    return member


def plain_method(unit: Unit, method: Method) -> Block:
    """One that takes no lock."""
    b = begin(unit, method.owner, method)
    if method.is_abstract:
        return Block(f"abstract {unit.header(method, method_name(method.name))};")
    return finish(b, method, repeated(b, statements(b, method)), "static " if method.is_static else "")


def main_program(unit: Unit, main: Main | None) -> Block:
    b = Body(unit, RULES, None, [])
    member = braced("public void run()", b.block)
    if main:
        code = main.anchor.body
        b.read_from(main.anchor, unit.program.types(main), code)
        last = code.statements[-1] if code.statements and main.anchor.ends_in_expression else None
        prints = last is not None and b.has_value(last) and is_printable(b.type_of(last))
        b.run(
            code, Sink((lambda value: b.give(invocation("Fickle.print", [value], VOID))) if prints else None)
        )
        limits.check_code(member, b, "the main program", main.anchor.place(code).span)
    return member
