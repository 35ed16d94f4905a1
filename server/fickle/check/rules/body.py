"""Checks one body, which is a method, a constructor or a main program, by the rules of its dialect."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeVar

from ...source.dialect import Dialect
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl
from ..classes.table import ClassTable
from ..model.dependencies import Key
from ..model.effects import union
from ..model.proof import Environment, FieldLookup, Inference, MethodLookup, Proof, Role, Typed, Within
from ..model.result import BodyResult, KnownClass
from ..model.scope import Scope
from ..model.symbols import CONSTRUCTOR, Body, Class, Field, Main, Method
from ..model.types import NEVER, VOID, Type
from . import calls, control, exceptions, flow, loops, mcl, operators, outcomes, promises, statej, variables
from .context import Context, Effects, RecordingContext, Rule, Way
from .overriding import overriding
from .premises import subtype

_Context = TypeVar("_Context", bound=Context)


class _Typing(NamedTuple):
    """How each dialect types one kind of node. MCL uses Fickle's rule, if `mcl.py` admits the kind at all."""

    name: str
    """The rule's name in proofs. A rule with several cases puts the name of the case in its place."""
    fickle: Rule
    statej: Rule


_TYPING: dict[type, _Typing] = {
    n.Literal: _Typing("literal", fickle=operators.literal, statej=operators.literal),
    n.Unary: _Typing("op", fickle=operators.unary, statej=operators.unary),
    n.Binary: _Typing("op", fickle=operators.binary, statej=operators.binary),
    n.InstanceOf: _Typing("instanceof", fickle=outcomes.instance_of, statej=statej.instance_of),
    n.Name: _Typing("var", fickle=variables.var, statej=variables.var),
    n.FieldAccess: _Typing("field", fickle=variables.field, statej=variables.field),
    n.Index: _Typing("element", fickle=variables.element, statej=variables.element),
    n.Assign: _Typing("a-var", fickle=variables.assign, statej=variables.assign),
    n.Update: _Typing("a-var", fickle=variables.update, statej=variables.update),
    n.Declaration: _Typing("decl", fickle=variables.decl, statej=variables.decl),
    n.NewArray: _Typing("new-array", fickle=variables.new_array, statej=variables.new_array),
    n.This: _Typing("this", fickle=flow.this, statej=flow.this),
    n.Reclassify: _Typing("recl", fickle=flow.recl, statej=statej.trans),
    n.Call: _Typing("meth", fickle=calls.call, statej=calls.call),
    n.SuperCall: _Typing("super", fickle=calls.super_call, statej=calls.super_call),
    n.NewObject: _Typing("new", fickle=calls.new, statej=calls.new),
    n.Block: _Typing("seq", fickle=control.seq, statej=control.seq),
    n.Parens: _Typing("seq", fickle=control.seq, statej=control.seq),
    n.If: _Typing("cond", fickle=control.cond, statej=control.cond),
    n.Loop: _Typing("loop", fickle=loops.loop, statej=loops.loop),
    n.Break: _Typing("break", fickle=loops.jump, statej=loops.jump),
    n.Continue: _Typing("continue", fickle=loops.jump, statej=loops.jump),
    n.Return: _Typing("return", fickle=control.return_, statej=control.return_),
    n.Assert: _Typing("assert", fickle=control.assert_, statej=control.assert_),
    n.Spawn: _Typing("spawn", fickle=control.spawn, statej=statej.spawn),
    n.Throw: _Typing("throw", fickle=exceptions.throw, statej=exceptions.throw),
    n.Try: _Typing("try", fickle=exceptions.try_, statej=exceptions.try_),
}
RULES = {kind: typing.fickle for kind, typing in _TYPING.items()}
STATEJ_RULES = {kind: typing.statej for kind, typing in _TYPING.items()}


class ProvingContext(RecordingContext):
    """A context that also keeps the rule, the premises and the environments of every node."""

    __slots__ = ("steps",)

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.steps: dict[n.Node, Inference] = {}

    def type_of(self, node: n.Node) -> Type:
        """Type a node as an inference of its own, which becomes a premise of the enclosing one."""
        outer = self.proof
        assert outer
        outer.note(Typed(node))
        step = self.proof = self.steps[node] = Inference(_TYPING[type(node)].name)
        before = self._environment((self.this, self.known))
        found = super().type_of(node)
        step.environments = before, self._environment((self.this, self.known))
        if (test := self.last_test) and test.node is node:
            step.environments += self._environment(test.true), self._environment(test.false)
        self.proof = outer
        return found

    def _environment(self, way: Way) -> Environment:
        """Give Γ on one way, for the variables that are in scope."""
        this, known = way
        return Environment(this, {x: known[x].cls if x in known else x.type for x in self.locals.values()})

    def field_of(self, cls: Class, name: str) -> Field | None:
        """Look up a field, and note the lookup as a premise if it succeeds."""
        found = self.find_field(cls, name)
        if self.proof and found:
            self.proof.note(FieldLookup(cls, found))
        return found

    def method_of(self, cls: Class, name: str) -> Method | None:
        """Look up a method, and note the lookup as a premise if it succeeds."""
        found = self.find_method(cls, name)
        if self.proof and found:
            self.proof.note(MethodLookup(cls, found))
        return found


def check_body(
    body: Body, table: ClassTable, effects: Effects, detailed: bool
) -> tuple[BodyResult, set[Key]]:
    """Check a body that is not built in. Give the result, and the keys that the result depends on.

    If `detailed` is set, the result includes the judgement of every node.
    """
    c = _context(RecordingContext if detailed else Context, body, table, effects)
    entry = _type_body(c)
    details = c.details(entry) if isinstance(c, RecordingContext) else None
    result = BodyResult(
        anchor=c.anchor, diagnostics=c.diagnostics, contributions=c.contributions,
        effects_read=c.effects_read, has_widened=c.has_widened, details=details,
    )  # fmt: skip
    return result, c.reads


def prove_body(body: Body, table: ClassTable, effects: Effects) -> Proof:
    """Check a body by the same rules as `check_body`, and give the premises that they establish."""
    c = _context(ProvingContext, body, table, effects)
    root = c.proof = Inference("main" if isinstance(body, Main) else "mdec")
    entry = _type_body(c)
    if isinstance(body, Method) and body.decl and not (body.is_constructor or c.is_statej):
        overriding(body, body.decl, c, effects)
    return Proof(root=root, steps=c.steps, loader=c.scope.tag, details=c.details(entry))


def prove_expression(
    decl: MethodDecl,
    method: Method | None,
    given: dict[str, Type],
    scope: Scope,
    table: ClassTable,
    effects: Effects,
) -> Proof:
    """Type the body of `decl`, which is no part of the program, and give its proof.

    It is typed as the body of `method`, or else as top-level code, with the `given` variables in scope. A
    variable that is given at a state class is declared at the root, and known to have that class.
    """
    assert decl.body
    rules = STATEJ_RULES if decl.source.dialect is Dialect.STATEJ else RULES
    c = ProvingContext(rules, table, effects, scope, decl, method)
    root = c.proof = Inference("main")
    for name, of in given.items():
        declared = of.root or of if isinstance(of, Class) else of
        local = c.declare(n.Name(0, 0, name), declared, 0, len(decl.text), is_parameter=True)
        if isinstance(of, Class) and of is not declared:
            c.known = {**c.known, local: KnownClass(cls=of, cls_ignoring_calls=of, variable=local)}
    entry = c.this
    c.type_of(decl.body)
    if c.is_mcl and (foreign := mcl.foreign_in_body(c, decl.body, c.owner)):
        c.fail(foreign)
    return Proof(root=root, steps=c.steps, loader=scope.tag, details=c.details(entry))


def _context(kind: type[_Context], body: Body, table: ClassTable, effects: Effects) -> _Context:
    """Create a context of the given class for the start of a body, with the rules of its dialect."""
    method, scope = (None, body.scope) if isinstance(body, Main) else (body, body.owner.scope)
    anchor = body.anchor
    assert anchor and scope
    rules = STATEJ_RULES if anchor.source.dialect is Dialect.STATEJ else RULES
    return kind(rules, table, effects, scope, anchor, method)


def _type_body(c: Context) -> KnownClass | None:
    """Type the context's method or main program, and give the class of `this` at its first statement.

    In MCL, a construct outside the subset is reported in place of any typing errors.
    """
    method, anchor, entry = c.method, c.anchor, None
    if method:
        entry = mdec(c, method)
    elif isinstance(anchor, MainDecl):
        c.type_of(anchor.body)
    body = anchor.body if isinstance(anchor, MainDecl | MethodDecl) else None
    is_guessed = method and method.is_guessed
    if c.is_mcl and body and not is_guessed and (foreign := mcl.foreign_in_body(c, body, c.owner)):
        c.diagnostics = []
        c.fail(foreign)
    return entry


def mdec(c: Context, method: Method) -> KnownClass | None:
    """(mdec) types a method or constructor, and gives the class of `this` at its first written statement.

    With the parameters in Γ, the body's type must fit the result type, and the body must keep any promise.
    Its effect must be within the method's, which `contribute` tests part by part.
    """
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
            subtype(c, _result_node(decl.body), found, method.result, Role.RESULT, method.name, method)
        if method.owner.root and decl.broken_at is None:
            promises.keeps_promise(c, method, decl.body, ends=found is not NEVER)
        if c.proof:
            _note_effect(c, c.proof, method, mark)
        if method.is_guessed:
            c.diagnostics.clear()
    return entry


def _result_node(body: n.Block) -> n.Node:
    """Give the place at which a body's type is reported: its last statement, or its `}` if it is empty."""
    return body.statements[-1] if body.statements else n.Node(body.end - 1, body.end)


def _note_effect(c: Context, proof: Inference, method: Method, mark: int) -> None:
    """Note in the proof that the body's effect, from `mark` on, is within the method's, if it is.

    Nothing is reported here: `contribute` has tested each part against an annotation, and an inferred effect
    covers them all.
    """
    effect, bound = union([part.effect for part in c.contributions[mark:]]), c.effects.effect_of(method)
    if effect.within(bound):
        proof.note(Within(effect, bound, method))


def _implied_super_call(c: Context, constructor: Method) -> None:
    """Type the `super()` that runs first in a constructor that does not begin with one."""
    owner, decl = constructor.owner, constructor.decl
    assert owner.decl and owner.superclass
    # A late `super(...)` is reported by itself; so is a syntax error that may hide one.
    nodes = n.walk(decl.body) if decl and decl.body and owner.superclass.superclass else ()
    is_late = any(isinstance(node, n.SuperCall) and node.name is None for node in nodes)
    checked = not (is_late or c.is_mcl or constructor.is_guessed or (decl and decl.broken_at is not None))
    if c.is_statej:
        c.reads.update([(above, CONSTRUCTOR) for above in owner.ancestors()])
    calls.implied_super(c, (decl or owner.decl).name, calls.implied_superclass(constructor), checked)
