"""From a checked program to an `Image`, and from each of its bodies to `Code`."""

from __future__ import annotations

from ...check.model.symbols import Body, Local, Main, Method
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

_RULES = Rules(
    plain={
        n.Literal: data.literal,
        n.This: data.this,
        n.Unary: data.unary,
        n.Binary: data.binary,
        n.InstanceOf: data.instance_of,
        n.Name: data.read,
        n.FieldAccess: data.read,
        n.Index: data.read,
        n.Assign: data.assignment,
        n.Update: data.update,
        n.NewArray: data.new_array,
        n.SuperCall: calls.super_call,
        n.NewObject: calls.new_object,
        n.Reclassify: calls.reclassification,
        n.Spawn: threads.spawn,
        n.Declaration: control.declaration,
        n.Loop: control.loop,
        n.Break: control.jump,
        n.Continue: control.jump,
        n.Return: control.return_statement,
        n.Throw: control.throw,
        n.Assert: control.assertion,
        n.Try: control.try_catch,
    },
    tail={
        n.Call: calls.call,
        n.Block: control.sequence,
        n.Parens: control.sequence,
        n.If: control.conditional,
    },
)


def image_of(linked: Linked, for_debugging: bool = False) -> Image:
    return Image(linked, _compile_body, for_debugging)


def _compile_body(image: Image, body: Body) -> Code:
    if isinstance(body, Main):
        compiler = Compiler(
            _RULES, image, Code("main", body.anchor, None, 1), image.program.types(body), body.scope.tag
        )
        return threads.top_level(
            compiler, body.anchor.body, body.anchor.ends_in_expression or compiler.dialect is Dialect.MCL
        )
    code = Code(str(body), body.anchor, body, len(body.parameters) + 1)
    code.effect = image.program.effect_of(body)
    if body.is_built_in:
        return _built_in(code, body)
    compiler = Compiler(
        _RULES, image, code, image.program.types(body), body.owner.scope.tag if body.owner.scope else None
    )
    return _method(compiler, body)


def _built_in(code: Code, method: Method) -> Code:
    """An exception's constructor, or `getMessage`. The return is their only step."""
    e = Emitter(code)
    op = e.step(Step.RETURN, None, name=MESSAGE)
    if method.is_constructor and method.parameters:
        e.emit(f"write_field(m, t, {op.label}, f[0], f[1])")
    value = "f[0]" if method.is_constructor else f"read_field(m, t, {op.label}, f[0])"
    e.leave(f"return ret(m, t, {op.label}, {value})")
    return e.finish()


def _method(c: Compiler, method: Method) -> Code:
    e, decl = c.emitter, method.decl
    for register, parameter in enumerate(decl.parameters if decl else (), 1):
        local = c.details.targets[parameter.name]
        assert isinstance(local, Local)
        c.bind(local, register)
    named = decl or method.owner.decl
    e.node = named.name if named else None
    if method.is_constructor and not written_super_call(method):
        base = e.height
        calls.call_super(c, e.node, implied_superclass(method).members.constructor, [], base)
        e.height = base
        if first := initial_state(method):
            calls.transition(c, e.node, first, [], base)
    if decl and decl.body:
        value = c.value(decl.body, tail=not method.is_constructor)
        c.finish(value, n.Node(decl.body.end - 1, decl.body.end))
    elif decl:
        c.stuck(decl.name, f"`{method}` has no body")
    else:
        c.finish(NOTHING, e.node)
    return e.finish()
