"""Checks one body: a method, a constructor or a main program."""

from __future__ import annotations

from ...source.dialect import Dialect
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl
from ..classes.table import ClassTable
from ..model.dependencies import Key
from ..model.result import BodyResult, Details, This
from ..model.symbols import CONSTRUCTOR, Body, Main, Method
from ..model.types import VOID
from ..statej import rules as statej
from . import calls, control, exceptions, flow, mcl, operators, variables
from .context import Context, Effects, RecordingContext, Rule

RULES: dict[type, Rule] = {
    n.Literal: operators.literal,
    n.Unary: operators.unary,
    n.Binary: operators.binary,
    n.Name: variables.bare_name,
    n.FieldAccess: variables.field_access,
    n.Index: variables.index,
    n.Assign: variables.assignment,
    n.Update: variables.update,
    n.Declaration: variables.declaration,
    n.NewArray: variables.new_array,
    n.This: flow.this_rule,
    n.Reclassify: flow.reclassification,
    n.Call: calls.call,
    n.SuperCall: calls.super_call,
    n.NewObject: calls.new_object,
    n.Block: control.sequence,
    n.Parens: control.sequence,
    n.If: control.conditional,
    n.Loop: control.loop,
    n.Break: control.jump,
    n.Continue: control.jump,
    n.Return: control.return_statement,
    n.Assert: control.assertion,
    n.Spawn: control.spawn,
    n.Throw: exceptions.throw,
    n.Try: exceptions.try_catch,
}


STATEJ_RULES: dict[type, Rule] = RULES | {n.Reclassify: statej.transition, n.Spawn: statej.spawn}


def check_body(
    body: Body, table: ClassTable, effects: Effects, detailed: bool
) -> tuple[BodyResult, set[Key]]:
    """The result, and the keys that it was read from. Not for built-in methods."""
    method, scope = (None, body.scope) if isinstance(body, Main) else (body, body.owner.scope)
    anchor = body.anchor
    assert anchor and scope
    rules = STATEJ_RULES if anchor.source.dialect is Dialect.STATEJ else RULES
    c = (RecordingContext if detailed else Context)(rules, table, effects, scope, anchor, method)
    if isinstance(c, RecordingContext):
        c.facts = {}
    entry = None
    if isinstance(body, Main):
        c.type_of(body.anchor.body)
    else:
        entry = _method(c, body)
    if (
        c.is_mcl
        and isinstance(anchor, MainDecl | MethodDecl)
        and anchor.body
        and not (method and method.is_guessed)
    ):
        typing_errors, c.diagnostics = c.diagnostics, []
        if mcl.check_expression(c, anchor.body, c.owner):
            c.diagnostics = typing_errors
    details = (
        Details(c.facts, c.targets, [*c.declared.values()], entry)
        if isinstance(c, RecordingContext)
        else None
    )
    return BodyResult(anchor, c.diagnostics, c.contributions, c.seen, c.widened, details), c.reads


def _method(c: Context, method: Method) -> This | None:
    owner, decl = method.owner, method.decl
    c.reads.add(owner)
    if decl:
        for parameter, (_, declared) in zip(decl.parameters, method.parameters, strict=True):
            c.declare(parameter.name, declared, decl.parameters_end, len(decl.text), is_parameter=True)
    if method.is_constructor and not calls.written_super_call(method):
        _implied_super_call(c, method)
    entry = c.this
    if decl and decl.body:
        found = c.type_of(decl.body)
        if method.result is not VOID and decl.broken_at is None:
            statements = decl.body.statements
            last = statements[-1] if statements else n.Node(decl.body.end - 1, decl.body.end)
            control.check_result(c, last, found, method)
        if method.is_guessed:
            c.diagnostics.clear()
    return entry


def _implied_super_call(c: Context, constructor: Method) -> None:
    owner, decl = constructor.owner, constructor.decl
    assert owner.decl and owner.superclass
    # A late `super(...)` is reported by itself; so is a syntax error that may hide one.
    nodes = n.walk(decl.body) if decl and decl.body and owner.superclass.superclass else ()
    is_late = any(isinstance(node, n.SuperCall) and node.name is None for node in nodes)
    checked = not (is_late or c.is_mcl or constructor.is_guessed or (decl and decl.broken_at is not None))
    if c.is_statej:
        c.reads.update([(above, CONSTRUCTOR) for above in owner.ancestors()])
    calls.implied_super_call(c, (decl or owner.decl).name, calls.implied_superclass(constructor), checked)
