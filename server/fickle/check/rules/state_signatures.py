"""State blocks as members of their class."""

from __future__ import annotations

from collections.abc import Callable

from ...syntax.declarations import MethodDecl, StateDecl
from ..classes.resolver import Resolver
from ..failures import statej as failed
from ..model.symbols import Class, Field, Members, Method, State


def add_state(
    cls: Class,
    decl: StateDecl,
    members: Members,
    r: Resolver,
    build: Callable[[Class, MethodDecl, Resolver], Method],
) -> None:
    fields = [
        Field(cls, written.name.text, r.variable_type(written.type, "attribute"), False, decl, written, True)
        for written in decl.attributes
    ]
    state = State(cls, decl.name.text, decl, tuple((field.name, field.type) for field in fields))
    first = members.states.setdefault(state.name, state)
    if first is not state:
        r.fail(failed.DuplicateState(decl.name, first))
    for index, field in enumerate(fields):
        earlier = members.fields.setdefault(field.name, field)
        is_repeated = any(other.name == field.name for other in fields[:index])
        if is_repeated or not earlier.is_attribute:
            members.duplicates.append(field)
        elif earlier is not field:
            members.attributes.append(field)
    for written in decl.methods:
        r.anchor = written
        method = build(cls, written, r)
        method.state = state.name
        if method.is_static:
            method.is_static = False
            r.fail(failed.StaticInState(written.name, state))
        if (namesake := members.in_states.setdefault((state.name, method.name), method)) is not method:
            add_duplicate(method, namesake, members)
            method.is_guessed |= first is not state


def add_duplicate(method: Method, first: Method, members: Members) -> None:
    members.duplicates.append(method)
    first.is_overloaded |= method.parameter_types != first.parameter_types


def add_state_methods(members: Members) -> None:
    """A call type-checks if any state has the method, so one of them stands for the name."""
    for (_, name), method in members.in_states.items():
        members.methods.setdefault(name, method)
