"""The rules for the declarations of a StateJ class."""

from __future__ import annotations

from itertools import islice

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import quoted
from ...syntax.declarations import ClassDecl, MethodDecl
from ..classes.resolver import Resolver
from ..model.dependencies import STATES
from ..model.symbols import Class, Field, Method, State
from ..model.types import ERROR
from ..rules.overriding import signature_problem
from .selection import initial_state, select, states_of


def check_kind(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    r.reads.add((cls, STATES))
    above = cls.superclass
    if cls.kind == "root":
        notes = ("In StateJ a `state class` holds its own states.",)
        r.report(Code.WRONG_DIALECT, decl.name, "a root class belongs to Fickle", notes=notes)
    elif cls.kind is None and (cls.members.states or (above and above.kind == "state")):
        what = "have states" if cls.members.states else f"extend the state class `{above}`"
        notes = (f"Declare `state class {cls.name}`.",)
        r.report(Code.BAD_HIERARCHY, decl.name, f"only a state class can {what}", notes=notes)
    elif cls.kind and not states_of(cls) and not (cls.is_doubtful or decl.skipped_names):
        notes = ("Add one, as in `state IDLE { … }`, or make it an ordinary class.",)
        r.report(Code.BAD_HIERARCHY, decl.name, f"the state class `{cls}` has no state", notes=notes)
    first = initial_state(cls.members.constructor)
    if first and first.attributes and not (cls.is_doubtful or cls.members.constructor.is_guessed):
        r.report(
            Code.CONSTRUCTOR_SETS_NO_STATE,
            decl.name,
            f"`{cls}` has no constructor, so nothing fills the attributes of its first state, `{first.name}`",
            related=(Related(first, "its first state"),),
            notes=(f"Write a constructor that does `this!!{first.name}(…)`.",),
        )


def unimplemented(cls: Class) -> list[Method]:
    """For each name, an abstract method that the class selects in some state."""
    states = [*states_of(cls)]
    selected = [select(cls, state, name) for name in cls.all_methods() for state in states]
    return list(
        {method.name: method for method in reversed(selected) if method and method.is_abstract}.values()
    )[::-1]


def check_states(cls: Class, r: Resolver) -> None:
    assert cls.superclass
    inherited, members = states_of(cls.superclass), cls.members
    differing = set()
    for state in members.states.values():
        r.anchor, above = state.decl, inherited.get(state.name)
        if above and _differ(state, above) and state.decl.broken_at is None:
            differing.add(state.decl)
            message = f"`{state.name}` must repeat its attributes from `{above.owner}`: `{above.header()}`"
            r.report(
                Code.STATE_ATTRIBUTES_DIFFER, state.decl.name, message, "", (Related(above, "declared here"),)
            )
    for attribute in [*members.fields.values(), *members.attributes]:
        if attribute.is_attribute and attribute.decl not in differing:
            _check_attribute(attribute, r)


def _differ(state: State, above: State) -> bool:
    has_error = any(declared is ERROR for _, declared in (*state.attributes, *above.attributes))
    return state.attributes != above.attributes and not has_error


def _check_attribute(attribute: Field, r: Resolver) -> None:
    cls, name = attribute.owner, attribute.declarator.name
    assert cls.superclass
    r.anchor = attribute.decl
    first = cls.superclass.find_field(name.text) or cls.members.fields[name.text]
    related = (Related(first, "declared here"),)
    if not first.is_attribute:
        message = f"`{cls}` already has a field `{name.text}`, from `{first.owner}`"
        r.report(Code.DUPLICATE_DECLARATION, name, message, "", related)
    elif first.type is not attribute.type and ERROR not in (first.type, attribute.type):
        message = (
            f"the attribute `{name.text}` has the type `{first.type}` in another state, and must here too"
        )
        r.report(Code.STATE_ATTRIBUTES_DIFFER, name, message, "", related)


def check_one_signature(method: Method, decl: MethodDecl, r: Resolver) -> None:
    """All methods of one name in a class and its superclasses have one signature."""
    cls = method.owner
    r.reads.add((cls.superclass, method.name))
    standing = cls.members.methods[method.name]
    in_states = (one for one in cls.members.in_states.values() if one.name == method.name)
    own = [standing] if standing.state else [standing, *islice(in_states, 1)]
    first = method.overridden() or min(own, key=lambda other: other.span.start)
    if first is method or first.is_guessed:
        return
    problem = signature_problem(method, first, r, may_be_private=first.owner is cls)
    if (
        problem is None
        and set(method.throws) != set(first.throws)
        and ERROR not in (*method.throws, *first.throws)
    ):
        problem = f"so it must throw the same: {quoted(first.throws) or 'nothing'}"
    if problem:
        related = (Related(first, "declared here"),) if first.decl else ()
        where = f" in `{first.state}`" if first.state else ""
        message = f"`{method.name}` shares its name with `{first}`{where}, {problem}"
        r.report(Code.OVERRIDE_SIGNATURE, decl.name, message, "", related)
