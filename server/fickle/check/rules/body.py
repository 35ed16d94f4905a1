"""Checks one body, which is a method, a constructor or a main program, by the rules of its dialect."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeVar

from ...source.dialect import Dialect
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl
from ..classes.table import ClassTable
from ..model.dependencies import Key
from ..model.effects import union
from ..model.origins import NO_ORIGINS
from ..model.proof import (
    Environment,
    FieldLookup,
    Inference,
    MethodLookup,
    Proof,
    Role,
    Typed,
    Undefined,
    Within,
)
from ..model.result import BodyResult, KnownClass
from ..model.scope import Scope
from ..model.symbols import CONSTRUCTOR, Body, Class, Field, Main, Method
from ..model.types import VOID, Type
from . import (
    calls,
    control,
    exceptions,
    flow,
    kept_promises,
    loops,
    mcl,
    operators,
    origins,
    outcomes,
    promises,
    state_types,
    statej,
    targets,
    variables,
)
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
        before = self._environment(self.way)
        found = super().type_of(node)
        step.environments = before, self._environment(self.way)
        if (test := self.last_test) and test.node is node:
            step.environments += self._environment(test.true), self._environment(test.false)
        self.proof = outer
        return found

    def _environment(self, way: Way) -> Environment:
        """Give Γ on one way, for the variables that are in scope."""
        this, known, _ = way
        return Environment(this, {x: known[x].cls if x in known else x.type for x in self.locals.values()})

    def field_of(self, cls: Class, name: str) -> Field | None:
        """Look up a field, and note the outcome as a premise."""
        found = self.find_field(cls, name)
        if self.proof:
            self.proof.note(FieldLookup(cls, found) if found else Undefined(cls, name, is_method=False))
        return found

    def method_of(self, cls: Class, name: str) -> Method | None:
        """Look up a method, and note the outcome as a premise."""
        found = self.find_method(cls, name)
        if self.proof:
            self.proof.note(MethodLookup(cls, found) if found else Undefined(cls, name, is_method=True))
        return found


def check_body(
    body: Body, table: ClassTable, effects: Effects, detailed: bool
) -> tuple[BodyResult, set[Key]]:
    """Check a body that is not built in. Give the result, and the keys that the result depends on.

    If `detailed` is set, the result includes the judgement of every node.
    """
    c, entry = _typed(RecordingContext if detailed else Context, body, table, effects)
    details = c.details(entry, kept_promises.keepable(c)) if isinstance(c, RecordingContext) else None
    returned = (
        targets.returned_origins(c, c.method)
        if c.method and isinstance(c.method.result, Class)
        else NO_ORIGINS
    )
    result = BodyResult(
        anchor=c.anchor, diagnostics=c.diagnostics, contributions=c.contributions,
        effects_read=c.effects_read, summaries_read=c.summaries_read, returned=returned,
        has_widened=c.has_widened, details=details,
    )  # fmt: skip
    return result, c.reads


def prove_body(body: Body, table: ClassTable, effects: Effects) -> Proof:
    """Check a body by the same rules as `check_body`, and give the premises that they establish."""
    c, entry = _typed(ProvingContext, body, table, effects)
    assert c.proof
    if isinstance(body, Method) and body.decl and not (body.is_constructor or c.is_statej):
        overriding(body, body.decl, c, effects)
    return Proof(root=c.proof, steps=c.steps, loader=c.scope.tag, details=c.details(entry))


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
    for position, (name, of) in enumerate(given.items()):
        declared = of.root or of if isinstance(of, Class) else of
        local = c.declare(n.Name(0, 0, name), declared, 0, len(decl.text), is_parameter=True)
        origins.hold_parameter(c, local, position)
        if isinstance(of, Class) and of is not declared:
            c.known = {**c.known, local: KnownClass(cls=of, cls_ignoring_calls=of, variable=local)}
    entry = c.this
    c.type_of(decl.body)
    if c.is_mcl and (foreign := mcl.foreign_in_body(c, decl.body, c.owner)):
        c.fail(foreign)
    return Proof(root=root, steps=c.steps, loader=scope.tag, details=c.details(entry))


def _typed(
    kind: type[_Context], body: Body, table: ClassTable, effects: Effects
) -> tuple[_Context, KnownClass | None]:
    """Type a body in a context of the given class. Give that, and the class of `this` at the first statement.

    A body that has errors after a test that cannot hold is typed again without learning from such tests (see
    `outcomes.may_learn`). That second try counts only if it has no errors.
    """
    c = _context(kind, body, table, effects)
    entry = _type_body(c)
    if c.met_the_impossible and _has_errors(c):
        again = _context(kind, body, table, effects)
        again.learns_the_impossible = False
        again.reads, again.effects_read, again.summaries_read = c.reads, c.effects_read, c.summaries_read
        entry_again = _type_body(again)
        if not _has_errors(again):
            return again, entry_again
    return c, entry


def _has_errors(c: Context) -> bool:
    return any(found.is_error for found in c.diagnostics)


def _context(kind: type[_Context], body: Body, table: ClassTable, effects: Effects) -> _Context:
    """Create a context of the given class for the start of a body, with the rules of its dialect."""
    method, scope = (None, body.scope) if isinstance(body, Main) else (body, body.owner.scope)
    anchor = body.anchor
    assert anchor and scope
    rules = STATEJ_RULES if anchor.source.dialect is Dialect.STATEJ else RULES
    c = kind(rules, table, effects, scope, anchor, method)
    if kind is ProvingContext:
        c.proof = Inference("mdec" if method else "main")
    return c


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
        for position, parameter in enumerate(decl.parameters):
            declared = method.parameters[position][1]
            local = c.declare(
                parameter.name, declared, decl.parameters_end, len(decl.text), is_parameter=True
            )
            if isinstance(declared, Class):
                origins.hold_parameter(c, local, position)
                state_types.start_in_state(c, local, parameter, method.state_of(position))
    if method.is_constructor and not calls.written_super_call(method):
        _implied_super_call(c, method)
    entry, mark = c.this, len(c.contributions)
    if decl and decl.promises:
        promises.add_promised_effects(c, method, decl)
    if decl and decl.body:
        binding = kept_promises.promises_to_keep(c, method, decl.body) if method.has_subjects else None
        found = c.type_of(decl.body)
        if method.result is not VOID and decl.broken_at is None:
            last = _result_node(decl.body)
            if (
                subtype(c, last, found, method.result, Role.RESULT, method.name, method)
                and method.result_state
            ):
                state_types.result_in_state(c, last, found, method)
        if binding and decl.broken_at is None:
            kept_promises.keeps_promises(c, method, decl.body, binding)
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
