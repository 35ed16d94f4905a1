"""The rules for the declarations of a StateJ class."""

from __future__ import annotations

from itertools import islice

from ...syntax.declarations import ClassDecl, MethodDecl
from ..classes.resolver import Resolver
from ..failures import statej as failed
from ..failures.classes import Difference, InheritedField
from ..model.dependencies import STATES
from ..model.proof import Extends, SameSignature
from ..model.subtyping import differ
from ..model.symbols import Class, Field, Method, State
from ..model.types import ERROR
from ..statej.selection import bodies_by_state, initial_state, states_of
from .overriding import first_difference


def check_kind(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    """Check that a StateJ class is a state class exactly if it has or inherits states, and is no root.

    It also checks that a default constructor can set the first state, which must have no attributes.
    """
    r.reads.add((cls, STATES))
    above = cls.superclass
    if cls.kind == "root":
        r.fail(failed.RootInStateJ(decl.name))
    elif cls.kind is None and (cls.members.states or (above and above.kind == "state")):
        r.fail(failed.NotAStateClass(decl.name, cls))
    elif cls.kind and not states_of(cls) and not (cls.is_doubtful or decl.skipped_names):
        r.fail(failed.NoStates(decl.name, cls))
    elif r.proof and cls.declared_superclass:
        r.proof.note(Extends(cls, cls.declared_superclass))
    first = initial_state(cls.members.constructor)
    if first and first.attributes and not (cls.is_doubtful or cls.members.constructor.is_guessed):
        r.fail(failed.FirstStateUnfilled(decl.name, cls, first))


def unimplemented(cls: Class) -> list[Method]:
    """Give, for each method name, an abstract method that the class selects in some state, if any."""
    abstract = (
        next((body for body in bodies_by_state(cls, name).values() if body.is_abstract), None)
        for name in cls.all_methods()
    )
    return [body for body in abstract if body]


def check_states(cls: Class, r: Resolver) -> None:
    """Check that a class's states repeat the attributes of those that it inherits, and check
    each attribute.
    """
    assert cls.superclass
    inherited, members = states_of(cls.superclass), cls.members
    differing = set()
    for state in members.states.values():
        r.anchor, above = state.decl, inherited.get(state.name)
        if above and _attributes_differ(state, above) and state.decl.broken_at is None:
            differing.add(state.decl)
            r.fail(failed.AttributesDiffer(state.decl.name, above))
    for attribute in [*members.fields.values(), *members.attributes]:
        if attribute.is_attribute and attribute.decl not in differing:
            _check_attribute(attribute, r)


def _attributes_differ(state: State, above: State) -> bool:
    """Tell whether two declarations of a state differ in attributes, none of which has an error."""
    has_error = any(declared is ERROR for _, declared in (*state.attributes, *above.attributes))
    return state.attributes != above.attributes and not has_error


def _check_attribute(attribute: Field, r: Resolver) -> None:
    """Check that an attribute is named like no inherited field, and has one type in all states."""
    cls, name = attribute.owner, attribute.declarator.name
    assert cls.superclass
    r.anchor = attribute.decl
    first = cls.superclass.find_field(name.text) or cls.members.fields[name.text]
    if not first.is_attribute:
        r.fail(InheritedField(name, cls, first))
    elif differ(first.type, attribute.type):
        r.fail(failed.AttributeTypeDiffers(name, first))


def check_one_signature(method: Method, decl: MethodDecl, r: Resolver) -> None:
    """Check that a StateJ method has the signature of the method that it overrides, or else of the first of
    its name in the class. All methods of one name must agree, whichever states they are in.
    """
    cls = method.owner
    r.reads.add((cls.superclass, method.name))
    standing = cls.members.methods[method.name]
    in_states = (one for one in cls.members.in_states.values() if one.name == method.name)
    own = [standing] if standing.state else [standing, *islice(in_states, 1)]
    first = method.overridden() or min(own, key=lambda other: other.span.start)
    if first is method or first.is_guessed:
        return
    difference = first_difference(method, first, r, may_be_private=first.owner is cls)
    if set(method.throws) != set(first.throws) and ERROR not in (*method.throws, *first.throws):
        difference = difference or Difference.THROWS_OTHERS
    if difference:
        r.fail(failed.SignaturesDiffer(decl.name, method, first, difference))
    elif r.proof:
        r.proof.note(SameSignature(method, first))
