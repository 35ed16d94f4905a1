"""Reads a class's members from its declaration, as other code sees them: everything but their bodies."""

from __future__ import annotations

from ...syntax.declarations import ANY_NAME, FieldDecl, MethodDecl, StateDecl
from ...syntax.nodes import Annotation, Name
from ..classes.resolver import Resolver
from ..failures import signatures as failed
from ..failures.statej import AnnotationInStateJ, DuplicateState, StaticInState
from ..failures.typestate import OnlyInFickle
from ..model.effects import Effect
from ..model.symbols import CONSTRUCTOR, Class, Field, Members, Method, State
from ..model.types import ERROR, VOID
from . import mcl
from .promises import written_promises
from .state_types import read_states


def build_members(cls: Class, r: Resolver) -> Members:
    """Give the members that a class declares, with the errors in their signatures."""
    assert cls.decl
    members = Members(Method(cls, CONSTRUCTOR, decl=None, result=VOID), errors=r.diagnostics)
    for decl in cls.decl.members:
        r.anchor, reported = decl, len(r.diagnostics)
        if isinstance(decl, FieldDecl):
            _add_fields(cls, decl, members, r)
        elif isinstance(decl, MethodDecl):
            _add_method(_read_method(cls, decl, r), members)
        elif r.is_statej:
            _add_state(cls, decl, members, r)
        else:
            r.fail(failed.StateBlockInFickle(decl.name))
        if r.is_mcl and (foreign := mcl.foreign_in_signature(decl)):
            del r.diagnostics[reported:]
            r.fail(foreign)
    # A StateJ call type-checks if any state has the method, so one of them stands for the name.
    for method in members.in_states.values():
        members.methods.setdefault(method.name, method)
    if r.scope.is_configuration:
        mcl.add_primitives(cls, members)
    if members.constructor.decl is None:
        misnamed = any(method.decl and not method.decl.result for method in members.methods.values())
        # A half-typed line above a constructor reads as its result type.
        misnamed |= cls.name in members.methods and members.methods[cls.name].result is ERROR
        members.constructor.is_guessed = misnamed or bool({cls.name, ANY_NAME} & cls.decl.skipped_names)
    return members


def _add_fields(cls: Class, decl: FieldDecl, members: Members, r: Resolver) -> None:
    """Add each field of one declaration to the members, or to the duplicates if its name is taken."""
    declared = r.variable_type(decl.type, "field") if decl.broken_at is None else ERROR
    is_private = any(word.text == "private" for word in decl.modifiers)
    for declarator in decl.declarators:
        name = declarator.name.text
        field = Field(cls, name, type=declared, is_private=is_private, decl=decl, declarator=declarator)
        if members.fields.setdefault(name, field) is not field:
            members.duplicates.append(field)


def _add_method(method: Method, members: Members) -> None:
    """Add a method or constructor to the members, or to the duplicates if its name is taken."""
    if method.is_constructor and members.constructor.decl is None:
        members.constructor = method
        return
    first = members.constructor if method.is_constructor else members.methods.setdefault(method.name, method)
    if first is not method:
        _add_duplicate(method, first, members)


def _add_duplicate(method: Method, first: Method, members: Members) -> None:
    """Add a method that repeats the name of `first`, which is marked as overloaded if their types differ."""
    members.duplicates.append(method)
    first.is_overloaded |= method.parameter_types != first.parameter_types


def _add_state(cls: Class, decl: StateDecl, members: Members, r: Resolver) -> None:
    """Add a StateJ state block to the members, with its attributes and its methods."""
    fields = [
        Field(
            cls, written.name.text, type=r.variable_type(written.type, "attribute"), is_private=False,
            decl=decl, declarator=written, is_attribute=True,
        )
        for written in decl.attributes
    ]  # fmt: skip
    for attribute in decl.attributes:
        if attribute.type.state:
            r.fail(OnlyInFickle(attribute.type))
    state = State(cls, decl.name.text, decl, tuple((field.name, field.type) for field in fields))
    first = members.states.setdefault(state.name, state)
    if first is not state:
        r.fail(DuplicateState(decl.name, first))
    for index, field in enumerate(fields):
        earlier = members.fields.setdefault(field.name, field)
        is_repeated = any(other.name == field.name for other in fields[:index])
        if is_repeated or not earlier.is_attribute:
            members.duplicates.append(field)
        elif earlier is not field:
            members.attributes.append(field)
    for written in decl.methods:
        r.anchor = written
        method = _read_method(cls, written, r)
        method.state = state.name
        if method.is_static:
            method.is_static = False
            r.fail(StaticInState(written.name, state))
        if (namesake := members.in_states.setdefault((state.name, method.name), method)) is not method:
            _add_duplicate(method, namesake, members)
            method.is_guessed |= first is not state


def _read_method(cls: Class, decl: MethodDecl, r: Resolver) -> Method:
    """Create the symbol for a method or constructor, resolving the types and classes that its
    header names.
    """
    words = [word.text for word in decl.modifiers]
    name = CONSTRUCTOR if not decl.result and decl.name.text == cls.name else decl.name.text
    method = Method(cls, name, decl=decl, result=ERROR, is_guessed=decl.broken_at == 0)
    if decl.result:
        method.result = r.variable_type(decl.result, "result")
        method.is_static = "static" in words
        method.is_abstract = "abstract" in words and cls.is_abstract and not (decl.body or method.is_static)
    elif method.is_constructor:
        method.result = VOID
    else:
        method.is_guessed = True
        r.fail(failed.NoResultType(decl.name, method))
    if r.is_mcl and mcl.foreign_in_signature(decl):
        method.is_guessed, method.is_static, method.result = True, not method.is_constructor, ERROR
    method.is_private = "private" in words
    method.parameters = tuple([(p.name.text, r.variable_type(p.type, "parameter")) for p in decl.parameters])
    method.has_subjects = cls.root is not None and not method.is_static
    has_states = decl.result and decl.result.state
    for written, (_, declared) in zip(decl.parameters, method.parameters, strict=True):
        has_states = has_states or written.type.state
        method.has_subjects |= isinstance(declared, Class) and declared.root is not None
    if has_states:
        read_states(method, decl, r)
    if decl.throws:
        method.throws = tuple([r.exception_type(name, r.class_named(name)) for name in decl.throws])
    if decl.annotation and r.is_statej:
        r.fail(AnnotationInStateJ(decl.annotation))
    elif decl.annotation:
        _declare_effect(method, decl.annotation, r)
    if decl.promises:
        method.promises = written_promises(method, decl.promises, r)
    return method


def _declare_effect(method: Method, annotation: Annotation, r: Resolver) -> None:
    """Set a method's declared effect from its annotation.

    A name that is no root, or a root that is named twice, is reported. A state class stands for its root.
    """
    named: dict[Class, Name] = {}

    def roots(names: list[Name]) -> frozenset[Class]:
        """Resolve one set of the annotation to its roots, and report its mistakes."""
        found = set()
        for name in names:
            cls = r.class_named(name)
            if cls and cls.root is cls and cls in named:
                r.fail(failed.RootNamedTwice(name, cls, named[cls]))
            elif cls and cls.root is cls:
                named[cls] = name
            elif cls and (cls.root or not (cls.kind and (cls.is_misplaced or cls.is_doubtful))):
                r.fail(failed.NotARoot(name, cls))
            if cls and cls.root:
                found.add(cls.root)
            else:
                method.has_doubtful_effect = True
        return frozenset(found)

    phi = method.declared_phi = roots(annotation.reclassifies.names)
    if annotation.receives:
        method.declared_effect = Effect(phi, phi | roots(annotation.receives.names))
