"""Writes the side conditions of a step, which are the premises that its rule noted, in the papers' notation.

Every kind of premise is named here, even if it is not shown. One that is not named raises an error.
"""

from __future__ import annotations

from collections.abc import Iterator

from ....check.failures.expressions import BadReclassification, TypeMismatch
from ....check.failures.members import NoStaticMethod, UnknownName
from ....check.failures.statej import UnknownState
from ....check.model import proof as p
from ....check.model.effects import NO_EFFECT, root_set
from ....check.model.record import Failure, Premise
from ....check.model.symbols import Class, Method
from ....check.model.tags import twins_above
from ....check.model.types import ERROR
from ....check.program import Program
from ....check.statej.follow import UNSET
from ....source.dialect import Dialect
from ....syntax import nodes as n
from .protocols import OriginNames
from .steps import SCRIPT

_WHOSE = {
    p.Whose.THIS: "this",
    p.Whose.RECEIVER: "the receiver",
    p.Whose.ARGUMENT: "the argument",
    p.Whose.NEW: "the new object",
    p.Whose.HANDLER: "a handler",
}


def state_set(states: frozenset[str]) -> str:
    """Write a set of StateJ states in braces, with `⊥` for "no state yet"."""
    return "{" + ", ".join(sorted(states)).replace(UNSET, "⊥") + "}"


def header(program: Program, method: Method, dialect: Dialect | None) -> str:
    """Write a method's header. In Fickle it has the effect and the promises, even if they are not written."""
    is_fickle = dialect is Dialect.FICKLE
    parts = [
        "private" * method.is_private,
        "abstract" * (method.is_abstract and is_fickle),
        "static" * method.is_static,
        method.header(),
        str(program.effect_of(method)) if is_fickle else "",
        ", ".join(promise.text(method) for promise, _ in method.binding_promises()),
        "throws " + ", ".join(map(str, method.throws)) if method.throws else "",
    ]
    return " ".join(filter(None, parts))


def method_type(method: Method) -> str:
    """Write a method as MCL's class types have it, without `static` or the parameters' names."""
    return f"{method.result} {method.name}({', '.join(map(str, method.parameter_types))})"


def conditions(
    program: Program,
    inference: p.Inference,
    dialect: Dialect | None,
    gamma: str,
    loader: str | None,
    origins: OriginNames,
) -> Iterator[str]:
    """Give the side conditions of one use of a rule, in the order in which the rule noted them.

    `gamma` is the name of the step's environment, and `loader` is MCL's current loader. What is trivial, such
    as t ≤ t, is left out. So are the judgements of parts, which are steps of their own. For a failure it
    gives the fact that stands in the premise's way.
    """
    for premise in inference.premises:
        match premise:
            case p.LocalLookup(local=local, type=known):
                yield f"{gamma}({local.name}) = {known}"
            case p.ThisLookup(cls=cls):
                yield f"{gamma}(this) = {cls}"
            case p.MethodLookup(cls=cls, method=method) if dialect is Dialect.MCL:
                # A (★) that follows is about the loader of the method's class.
                loader = cls.scope.tag if cls.scope else loader
                if not method.is_constructor:
                    yield f"mtype(Γ({cls}), {method.name}) = {method_type(method)}"
            case p.MethodLookup(cls=cls, method=method):
                loader = method.owner.scope.tag if method.owner.scope else loader
                yield f"{SCRIPT}M(P, {cls}, {_name(method)}) = {header(program, method, dialect)}"
                if dialect is Dialect.FICKLE and inference.rule == "meth" and not method.is_static:
                    yield f"{SCRIPT}E(P, {cls}) = {root_set(cls.receive_effect.roots)}"
            case p.Undefined(cls=cls, name=name, is_method=is_method):
                yield _undefined(cls, name, is_method, dialect)
            case Failure():
                yield from _obstacles(premise, dialect, gamma, loader)
            case p.SameTags(wanted=wanted):
                yield f"(★) {SCRIPT}D̃({loader}, {wanted.name}) = {wanted}"
            case p.Applied(phi=phi) if not phi and inference.rule == "field":
                pass
            case p.Applicable(method=method, count=count) if dialect is not Dialect.MCL:
                kind = "static" if method.is_static else "not static"
                kind = "a constructor" if method.is_constructor else kind
                yield f"{_name(method)} is {kind}, of arity {count}"
            case p.Spared(local=kept, whose=whose, cls=cls):
                value = kept.name if kept else _WHOSE[whose or p.Whose.RECEIVER]
                yield f"{value} stays {cls}, as {origins.cannot_meet(premise)}"
            case p.Applicable() | p.Typed() | p.Declared() | p.Operands():
                pass
            case _:
                if found := _condition(premise, dialect):
                    yield found


def _undefined(cls: Class, name: str, is_method: bool, dialect: Dialect | None) -> str:
    """Write that a class has no method, or no field, of this name."""
    if dialect is Dialect.MCL and is_method:
        return f"mtype(Γ({cls}), {name}) = Udf"
    return f"{SCRIPT}{'M' if is_method else 'F'}(P, {cls}, {name}) = Udf"


def _obstacles(failure: Failure, dialect: Dialect | None, gamma: str, loader: str | None) -> Iterator[str]:
    """Write, in the papers' notation, the facts that make a premise fail.

    It gives nothing for a failure that the papers have no notation for. The error's message follows anyway.
    """
    is_mcl = dialect is Dialect.MCL
    match failure:
        case TypeMismatch(found=found, wanted=wanted, role=role):
            is_tagged = loader and role in (p.Role.ARGUMENT, p.Role.RESULT)
            if is_tagged and (is_mcl or twins_above(found, wanted)):
                yield f"(★) fails, as {SCRIPT}D̃({loader}, {wanted.name}) = {wanted}, not {found}"
            elif not is_mcl:
                yield f"P ⊬ {found} ≤ {wanted}"
        case UnknownName(at=name, cls=cls):
            yield f"{gamma}({name.text}) = Udf"
            if cls:
                yield _undefined(cls, name.text, is_method=False, dialect=dialect)
        case NoStaticMethod(at=name, cls=cls, is_bare=True):
            yield _undefined(cls, name.text, is_method=True, dialect=dialect)
        case UnknownState(at=n.Name(text=state), cls=cls):
            yield f"attributes({cls}, {state}) = Udf"
        case BadReclassification(current=current, target=target) if target.root:
            roots = [f"{SCRIPT}R(P, {one}) = {one.root or one}" for one in (target, current)]
            yield ", but ".join(roots)
        case BadReclassification(target=target):
            yield f"P ⊬ {target} ◇rs"


def _name(method: Method) -> str:
    """Give a method's name, or for a constructor the name of its class."""
    return str(method.owner) if method.is_constructor else method.name


def _condition(premise: Premise, dialect: Dialect | None) -> str | None:
    """Write a premise that needs no environment or loader, or give None if it is trivial or not of this
    dialect.

    One about effects is handed to `_effect_condition`, and is shown only in Fickle.
    """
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
            name = _name(member) if isinstance(member, Method) else member.name
            return f"{name} is private to {member.owner}"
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
        case p.ClassNamed() | p.Subtype() | p.Concrete() | p.JoinedTypes() | p.Extends():
            return None
    found = _effect_condition(premise)
    return found if dialect is Dialect.FICKLE else None


def _effect_condition(premise: Premise) -> str | None:
    """Write a premise about effects or known classes, or give None if it is trivial."""
    match premise:
        case p.Applied(phi=phi, cls=cls, result=result, whose=whose):
            return f"{root_set(phi)}@{cls} = {result}, for {_WHOSE[whose]}"
        case p.Shared(cls=cls, root=root, whose=whose):
            what = "an argument" if whose is p.Whose.ARGUMENT else "a receiver"
            return f"{SCRIPT}R(P, {cls}) = {root}, for {what} that threads share"
        case p.Adds(callee=callee, of_callee=of_callee, direct=direct):
            has_two_parts = callee and direct != NO_EFFECT
            return f"adds {of_callee} ∪ {direct}" if has_two_parts else f"adds {of_callee.union(direct)}"
        case p.Within(effect=effect, bound=bound, of=of):
            return f"{effect} ⊆ {bound}, the effect of {of}"
        case p.RootOrState(cls=cls):
            return f"P ⊢ {cls} ◇rs"
        case p.SameRoot(target=target, current=current, root=root):
            return f"{SCRIPT}R(P, {target}) = {SCRIPT}R(P, {current}) = {root}"
        case p.JoinedClasses(classes=classes, result=result):
            return f"{_join(classes)} = {result}, for this" if len(set(classes)) > 1 else None
        case p.JoinedKnown(local=local, classes=classes, result=result):
            return f"{_join(classes)} = {result}, for {local.name}"
        case p.Assigned(local=local, cls=result) | p.Forgot(local=local, result=result):
            return f"{local.name} becomes {result}"
        case p.Learnt(local=learner, before=before, cls=cls, result=result):
            return f"learning {cls} takes {learner.name if learner else 'this'} from {before} to {result}"
        case p.Related(cls=cls, other=other):
            return f"{cls} is related to {other}"
        case p.Promised(method=method, promise=promise):
            return f"{method.name} promises {promise.text(method).removeprefix('⇓')}"
    raise NotImplementedError(f"derivations have no notation for {type(premise).__name__}")


def _join(classes: tuple[Class, ...]) -> str:
    """Write the join `A ⊔ B` of the classes, naming each once."""
    return " ⊔ ".join(map(str, dict.fromkeys(classes)))
