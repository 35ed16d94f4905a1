"""Makes the `Image` of a checked program, and compiles each of its bodies to `Code`."""

from __future__ import annotations

from ...check.model.symbols import Body, Main, Method
from ...check.rules.calls import implied_superclass, written_super_call
from ...check.statej.selection import initial_state
from ...project.linking import Linked
from ...source.dialect import Dialect
from ...syntax import nodes as n
from ..runtime.code import Code, Step
from ..runtime.heap import MESSAGE
from ..runtime.image import Image
from . import calls, control, data, threads
from .compiler import NOTHING, Compiler, Rules
from .emitter import Emitter

RULES: Rules = {
    n.Literal: data.literal,
    n.This: data.this,
    n.Unary: data.unary,
    n.Binary: data.binary,
    n.InstanceOf: data.instance_of,
    n.Name: data.read,
    n.FieldAccess: data.read,
    n.Index: data.read,
    n.Assign: data.assignment,
    n.Update: data.read_and_write,
    n.NewArray: data.new_array,
    n.Call: calls.call,
    n.SuperCall: calls.super_call,
    n.NewObject: calls.new_object,
    n.Reclassify: calls.reclassification,
    n.Spawn: threads.spawn,
    n.Block: control.sequence,
    n.Parens: control.sequence,
    n.Declaration: control.declaration,
    n.If: control.conditional,
    n.Loop: control.loop,
    n.Break: control.jump,
    n.Continue: control.jump,
    n.Return: control.return_statement,
    n.Throw: control.throw,
    n.Assert: control.assertion,
    n.Try: control.try_catch,
}


def image_of(linked: Linked, for_debugging: bool = False) -> Image:
    """Make the image on which machines run a program. Its methods are compiled when they are first called.

    With `for_debugging` each statement starts an operation, so that a debugger can stop there.
    """
    return Image(linked, _compile_body, for_debugging)


def _compile_body(image: Image, body: Body) -> Code:
    """Compile the main program, a method or a constructor."""
    if isinstance(body, Main):
        code = Code(title="main", anchor=body.anchor, method=None, arity=1)
        c = Compiler(RULES, image, code, image.program.details_without_states(body), body.scope.tag)
        prints_value = body.anchor.ends_in_expression or c.dialect is Dialect.MCL
        return threads.top_level(c, body.anchor.body, prints_value)
    code = Code(title=str(body), anchor=body.anchor, method=body, arity=len(body.parameters) + 1)
    code.effect = image.program.effect_of(body)
    if body.is_built_in:
        return _built_in_method(code, body)
    loader = body.owner.scope.tag if body.owner.scope else None
    return _declared_method(
        Compiler(RULES, image, code, image.program.details_without_states(body), loader), body
    )


def _built_in_method(code: Code, method: Method) -> Code:
    """Fill in the code of a built-in constructor or of `getMessage`. The return is its only step."""
    e = Emitter(code)
    op = e.step(Step.RETURN, None, member_name=MESSAGE)
    if method.is_constructor and method.parameters:
        e.emit(f"write_field(m, t, {op.label}, f[0], f[1])")
    value = "f[0]" if method.is_constructor else f"read_field(m, t, {op.label}, f[0])"
    e.leave(f"return ret(m, t, {op.label}, {value})")
    return e.finish()


def _declared_method(c: Compiler, method: Method) -> Code:
    """Compile a method or constructor of one of the program's own classes.

    A constructor that does not call `super(…)` itself first runs the superclass's. A default one in StateJ
    may then set the first state.
    """
    e, decl = c.emitter, method.decl
    for register, parameter in enumerate(decl.parameters if decl else (), 1):
        c.bind(c.declared_local(parameter.name), register)
    named = decl or method.owner.decl
    e.node = named.name if named else None
    if method.is_constructor and not written_super_call(method):
        base = e.height
        calls.call_super(c, e.node, implied_superclass(method).members.constructor, [], base)
        e.height = base
        if first := initial_state(method):
            calls.transition(c, e.node, first, [], base)
    if decl and decl.body:
        value = c.value(decl.body, is_last_action=not method.is_constructor)
        closing_brace = n.Node(decl.body.end - 1, decl.body.end)
        c.emit_return(value, closing_brace)
    elif decl:
        c.stuck(decl.name, f"`{method}` has no body")
    else:
        c.emit_return(NOTHING, e.node)
    return e.finish()
