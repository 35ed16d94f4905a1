"""The side conditions of a step: its recorded premises, in the papers' notation."""

from __future__ import annotations

from collections.abc import Iterator

from ....check.model import proof as p
from ....check.model.effects import NO_EFFECT, root_set
from ....check.model.record import Failure, Premise
from ....check.model.symbols import Class, Method
from ....check.model.types import ERROR
from ....check.program import Program
from ....check.statej.follow import UNSET
from ....source.dialect import Dialect
from ...support.describe import method_header
from .steps import SCRIPT

_WHOSE = {
    p.Whose.THIS: "this",
    p.Whose.RECEIVER: "the receiver",
    p.Whose.NEW: "the new object",
    p.Whose.HANDLER: "a handler",
}


def state_set(states: frozenset[str]) -> str:
    return "{" + ", ".join(sorted(states)).replace(UNSET, "⊥") + "}"


def header(program: Program, method: Method, dialect: Dialect | None) -> str:
    if dialect is Dialect.FICKLE:
        return method_header(program, method)
    throws = " throws " + ", ".join(map(str, method.throws)) if method.throws else ""
    return f"{'private ' * method.is_private}{'static ' * method.is_static}{method.header()}{throws}"


def method_type(method: Method) -> str:
    """As MCL's class types have it, without `static` and the parameters' names."""
    return f"{method.result} {method.name}({', '.join(str(of) for _, of in method.parameters)})"


def conditions(
    program: Program, inference: p.Inference, dialect: Dialect | None, gamma: str, loader: str | None
) -> Iterator[str]:
    """`gamma` names the step's environment. What is trivial, such as t ≤ t, is left out."""
    for premise in inference.premises:
        match premise:
            case p.LocalLookup(local=local, type=known):
                yield f"{gamma}({local.name}) = {known}"
            case p.ThisLookup(cls=cls):
                yield f"{gamma}(this) = {cls}"
            case p.MethodLookup(cls=cls, method=method) if dialect is Dialect.MCL:
                loader = cls.scope.tag if cls.scope else loader
                if not method.is_constructor:
                    yield f"mtype(Γ({cls}), {method.name}) = {method_type(method)}"
            case p.MethodLookup(cls=cls, method=method):
                loader = method.owner.scope.tag if method.owner.scope else loader
                yield f"{SCRIPT}M(P, {cls}, {_name(method)}) = {header(program, method, dialect)}"
            case p.SameTags(wanted=wanted):
                yield f"(★) {SCRIPT}D̃({loader}, {wanted.name}) = {wanted}"
            case p.Applied(phi=phi) if not phi and inference.rule == "field":
                pass
            case p.Applicable(method=method, count=count) if dialect is not Dialect.MCL:
                kind = "static" if method.is_static else "not static"
                kind = "a constructor" if method.is_constructor else kind
                yield f"{_name(method)} is {kind}, of arity {count}"
            case _:
                found = _of_types(premise, dialect) or (dialect is Dialect.FICKLE and _of_effects(premise))
                yield from [found] if found else ()


def _name(method: Method) -> str:
    return str(method.owner) if method.is_constructor else method.name


def _of_types(premise: Premise | Failure, dialect: Dialect | None) -> str | None:
    within = "" if dialect is Dialect.MCL else "P ⊢ "
    match premise:
        case p.ClassNamed(name=name, cls=Class(scope=scope), loader=loader) if loader and scope:
            return f"{SCRIPT}D({loader}, {name}) = {scope.tag}"
        case p.FieldLookup(cls=cls, field=field):
            return f"{SCRIPT}F(P, {cls}, {field.name}) = {field.type}"
        case p.StateLookup(cls=cls, state=state):
            attributes = ", ".join(f"{of} {name}" for name, of in state.attributes)
            return f"attributes({cls}, {state.name}) = ({attributes})"
        case p.Accessible(member=member):
            return (
                f"{_name(member) if isinstance(member, Method) else member.name} is private to {member.owner}"
            )
        case p.Subtype(given=given, wanted=wanted) if given is not wanted and ERROR not in (given, wanted):
            return f"{within}{given} ≤ {wanted}"
        case p.Subclass(cls=cls, above=above):
            return f"{within}{cls} ⊑ {above}"
        case p.Concrete(cls=cls) if dialect is not Dialect.MCL:
            return f"{cls} is not abstract"
        case p.Handled(thrown=thrown, by=by):
            return f"{thrown} is handled as {by}"
        case p.JoinedTypes(types=types, result=result) if len(set(types)) > 1:
            return f"{' ⊔ '.join(map(str, types))} = {result}"
        case p.Extends(cls=cls, above=above) if dialect is not Dialect.MCL:
            return f"{cls} may extend {above}"
        case p.FreshField(field=field):
            return f"{SCRIPT}F(P, {field.owner.superclass}, {field.name}) = Udf"
        case p.SameSignature(method=method, above=above):
            return f"{method.name} keeps its signature in {above.owner}"
    return None


def _of_effects(premise: Premise | Failure) -> str | None:
    match premise:
        case p.Applied(phi=phi, cls=cls, result=result, whose=whose):
            return f"{root_set(phi)}@{cls} = {result}, for {_WHOSE[whose]}"
        case p.Shared(cls=cls, root=root):
            return f"{SCRIPT}R(P, {cls}) = {root}, for a receiver that threads share"
        case p.Adds(callee=callee, of_callee=of_callee, direct=direct):
            return (
                f"adds {of_callee} ∪ {direct}"
                if callee and direct != NO_EFFECT
                else f"adds {of_callee.union(direct)}"
            )
        case p.Within(effect=effect, bound=bound, of=of):
            return f"{effect} ⊆ {bound}, the effect of {of}"
        case p.RootOrState(cls=cls):
            return f"P ⊢ {cls} ◇rs"
        case p.SameRoot(target=target, current=current, root=root):
            return f"{SCRIPT}R(P, {target}) = {SCRIPT}R(P, {current}) = {root}"
        case p.JoinedClasses(classes=classes, result=result) if len(set(classes)) > 1:
            return f"{' ⊔ '.join(map(str, dict.fromkeys(classes)))} = {result}, for this"
        case p.JoinedKnown(local=local, classes=classes, result=result):
            return f"{' ⊔ '.join(map(str, dict.fromkeys(classes)))} = {result}, for {local.name}"
        case p.Assigned(local=local, cls=result) | p.Forgot(local=local, result=result):
            return f"{local.name} becomes {result}"
        case p.Learnt(local=learner, before=before, cls=cls, result=result):
            return f"learning {cls} takes {learner.name if learner else 'this'} from {before} to {result}"
        case p.Related(cls=cls, other=other):
            return f"{cls} is related to {other}"
        case p.Promised(method=method, cls=cls):
            return f"{method.name} promises {cls}"
    return None
