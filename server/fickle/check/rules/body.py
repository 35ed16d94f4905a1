"""Checks one body: a method, a constructor or a main program."""

from __future__ import annotations

from typing import TypeVar

from ...source.dialect import Dialect
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl
from ..classes.table import ClassTable
from ..model.dependencies import Key
from ..model.effects import union
from ..model.proof import Inference, Proof, Role, Within
from ..model.result import BodyResult, KnownClass
from ..model.scope import Scope
from ..model.symbols import CONSTRUCTOR, Body, Class, Main, Method
from ..model.types import NEVER, VOID, Type
from . import calls, control, exceptions, flow, loops, mcl, operators, outcomes, promises, statej, variables
from .context import Context, Effects, ProvingContext, RecordingContext, Rule
from .overriding import overriding
from .premises import subtype

_Context = TypeVar("_Context", bound=Context)

RULES: dict[type, Rule] = {
    n.Literal: operators.literal,
    n.Unary: operators.unary,
    n.Binary: operators.binary,
    n.InstanceOf: outcomes.instance_of,
    n.Name: variables.var,
    n.FieldAccess: variables.field,
    n.Index: variables.element,
    n.Assign: variables.assign,
    n.Update: variables.update,
    n.Declaration: variables.decl,
    n.NewArray: variables.new_array,
    n.This: flow.this,
    n.Reclassify: flow.recl,
    n.Call: calls.call,
    n.SuperCall: calls.super_call,
    n.NewObject: calls.new,
    n.Block: control.seq,
    n.Parens: control.seq,
    n.If: control.cond,
    n.Loop: loops.loop,
    n.Break: loops.break_,
    n.Continue: loops.continue_,
    n.Return: control.return_,
    n.Assert: control.assert_,
    n.Spawn: control.spawn,
    n.Throw: exceptions.throw,
    n.Try: exceptions.try_,
}


STATEJ_RULES: dict[type, Rule] = RULES | {
    n.Reclassify: statej.trans,
    n.Spawn: statej.spawn,
    n.InstanceOf: statej.instance_of,
}


def check_body(
    body: Body, table: ClassTable, effects: Effects, detailed: bool
) -> tuple[BodyResult, set[Key]]:
    """The result, and the keys that it was read from. Not for built-in methods."""
    c = _context(RecordingContext if detailed else Context, body, table, effects)
    entry = _body(c)
    details = c.details(entry) if isinstance(c, RecordingContext) else None
    return BodyResult(c.anchor, c.diagnostics, c.contributions, c.seen, c.widened, details), c.reads


def prove_body(body: Body, table: ClassTable, effects: Effects) -> Proof:
    """Runs the same rules again, and has them note their premises."""
    c = _context(ProvingContext, body, table, effects)
    root = c.proof = Inference("main" if isinstance(body, Main) else "mdec")
    entry = _body(c)
    if isinstance(body, Method) and body.decl and not (body.is_constructor or c.is_statej):
        overriding(body, body.decl, c, effects)
    return Proof(root, c.steps, c.scope.tag, c.details(entry))


def prove_expression(
    decl: MethodDecl,
    method: Method | None,
    given: dict[str, Type],
    scope: Scope,
    table: ClassTable,
    effects: Effects,
) -> Proof:
    """Types a body that is no part of the program. A variable given at a state class is known to have it."""
    assert decl.body
    rules = STATEJ_RULES if decl.source.dialect is Dialect.STATEJ else RULES
    c = ProvingContext(rules, table, effects, scope, decl, method)
    root = c.proof = Inference("main")
    for name, of in given.items():
        declared = of.root or of if isinstance(of, Class) else of
        local = c.declare(n.Name(0, 0, name), declared, 0, len(decl.text), is_parameter=True)
        if isinstance(of, Class) and of is not declared:
            c.known = {**c.known, local: KnownClass(of, of, variable=local)}
    entry = c.this
    c.type_of(decl.body)
    if c.is_mcl:
        mcl.check_expression(c, decl.body, c.owner)
    return Proof(root, c.steps, scope.tag, c.details(entry))


def _context(kind: type[_Context], body: Body, table: ClassTable, effects: Effects) -> _Context:
    method, scope = (None, body.scope) if isinstance(body, Main) else (body, body.owner.scope)
    anchor = body.anchor
    assert anchor and scope
    rules = STATEJ_RULES if anchor.source.dialect is Dialect.STATEJ else RULES
    return kind(rules, table, effects, scope, anchor, method)


def _body(c: Context) -> KnownClass | None:
    """In MCL, what lies outside its subset is reported instead of any typing errors."""
    method, anchor, entry = c.method, c.anchor, None
    if method:
        entry = mdec(c, method)
    elif isinstance(anchor, MainDecl):
        c.type_of(anchor.body)
    body = anchor.body if isinstance(anchor, MainDecl | MethodDecl) else None
    if c.is_mcl and body and not (method and method.is_guessed):
        typing_errors, c.diagnostics = c.diagnostics, []
        if mcl.check_expression(c, body, c.owner):
            c.diagnostics = typing_errors
    return entry


def mdec(c: Context, method: Method) -> KnownClass | None:
    """With the parameters in Γ, the body fits the result type and the effect. Gives `this` at its start."""
    decl = method.decl
    c.reads.add(method.owner)
    if decl:
        for parameter, (_, declared) in zip(decl.parameters, method.parameters, strict=True):
            c.declare(parameter.name, declared, decl.parameters_end, len(decl.text), is_parameter=True)
    if method.is_constructor and not calls.written_super_call(method):
        _implied_super_call(c, method)
    entry, mark = c.this, len(c.contributions)
    if decl and decl.promise:
        promises.add_promised_effect(c, method, decl.promise)
    if decl and decl.body:
        found = c.type_of(decl.body)
        if method.result is not VOID and decl.broken_at is None:
            subtype(c, _last_of(decl.body), found, method.result, Role.RESULT, method.name, method)
        if method.owner.root and decl.broken_at is None:
            promises.keeps_promise(c, method, decl.body, ends=found is not NEVER)
        if c.proof:
            _note_effect(c, c.proof, method, mark)
        if method.is_guessed:
            c.diagnostics.clear()
    return entry


def _last_of(body: n.Block) -> n.Node:
    return body.statements[-1] if body.statements else n.Node(body.end - 1, body.end)


def _note_effect(c: Context, proof: Inference, method: Method, mark: int) -> None:
    """`contribute` has held each part against an annotation, and an inferred effect covers them all."""
    effect, bound = union([part.effect for part in c.contributions[mark:]]), c.effects.effect_of(method)
    if effect.within(bound):
        proof.note(Within(effect, bound, method))


def _implied_super_call(c: Context, constructor: Method) -> None:
    owner, decl = constructor.owner, constructor.decl
    assert owner.decl and owner.superclass
    # A late `super(...)` is reported by itself; so is a syntax error that may hide one.
    nodes = n.walk(decl.body) if decl and decl.body and owner.superclass.superclass else ()
    is_late = any(isinstance(node, n.SuperCall) and node.name is None for node in nodes)
    checked = not (is_late or c.is_mcl or constructor.is_guessed or (decl and decl.broken_at is not None))
    if c.is_statej:
        c.reads.update([(above, CONSTRUCTOR) for above in owner.ancestors()])
    calls.implied_super(c, (decl or owner.decl).name, calls.implied_superclass(constructor), checked)
