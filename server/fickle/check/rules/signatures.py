"""A class's members as the rest of the program sees them: everything but their bodies."""

from __future__ import annotations

from ...syntax.declarations import ANY_NAME, FieldDecl, MethodDecl
from ...syntax.nodes import Annotation, Name
from ..classes.resolver import Resolver
from ..failures import signatures as failed
from ..failures.statej import AnnotationInStateJ
from ..model.effects import Effect
from ..model.symbols import CONSTRUCTOR, Class, Field, Members, Method
from ..model.types import ERROR, VOID
from . import mcl
from .promises import written_promise
from .state_signatures import add_duplicate, add_state, add_state_methods


def build_members(cls: Class, r: Resolver) -> Members:
    assert cls.decl
    members = Members(Method(cls, CONSTRUCTOR, None, VOID), errors=r.diagnostics)
    is_mcl = r.is_mcl
    for decl in cls.decl.members:
        r.anchor, reported = decl, len(r.diagnostics)
        if isinstance(decl, FieldDecl):
            _add_fields(cls, decl, members, r)
        elif isinstance(decl, MethodDecl):
            _add_method(_method(cls, decl, r), members)
        elif r.is_statej:
            add_state(cls, decl, members, r, _method)
        else:
            r.fail(failed.StateBlockInFickle(decl.name))
        if is_mcl and mcl.foreign_in_signature(decl):
            del r.diagnostics[reported:]
            mcl.check_member(decl, r)
    add_state_methods(members)
    if r.scope.is_configuration:
        mcl.add_primitives(cls, members)
    if members.constructor.decl is None:
        misnamed = any(method.decl and not method.decl.result for method in members.methods.values())
        # A half-typed line above a constructor reads as its result type.
        misnamed |= cls.name in members.methods and members.methods[cls.name].result is ERROR
        members.constructor.is_guessed = misnamed or bool({cls.name, ANY_NAME} & cls.decl.skipped_names)
    return members


def _add_fields(cls: Class, decl: FieldDecl, members: Members, r: Resolver) -> None:
    declared = r.variable_type(decl.type, "field") if decl.broken_at is None else ERROR
    is_private = any(word.text == "private" for word in decl.modifiers)
    for declarator in decl.declarators:
        field = Field(cls, declarator.name.text, declared, is_private, decl, declarator)
        if members.fields.setdefault(field.name, field) is not field:
            members.duplicates.append(field)


def _add_method(method: Method, members: Members) -> None:
    if method.is_constructor and members.constructor.decl is None:
        members.constructor = method
        return
    first = members.constructor if method.is_constructor else members.methods.setdefault(method.name, method)
    if first is not method:
        add_duplicate(method, first, members)


def _method(cls: Class, decl: MethodDecl, r: Resolver) -> Method:
    words = [word.text for word in decl.modifiers]
    method = Method(cls, decl.name.text, decl, ERROR, is_guessed=decl.broken_at == 0)
    if decl.result:
        method.result = r.variable_type(decl.result, "result")
        method.is_static = "static" in words
        method.is_abstract = "abstract" in words and cls.is_abstract and not (decl.body or method.is_static)
    elif decl.name.text == cls.name:
        method.name, method.result = CONSTRUCTOR, VOID
    else:
        method.is_guessed = True
        r.fail(failed.NoResultType(decl.name, method))
    if r.is_mcl and mcl.foreign_in_signature(decl):
        method.is_guessed, method.is_static, method.result = True, not method.is_constructor, ERROR
    method.is_private = "private" in words
    method.parameters = tuple([(p.name.text, r.variable_type(p.type, "parameter")) for p in decl.parameters])
    if decl.throws:
        method.throws = tuple([r.exception_type(name, r.class_named(name)) for name in decl.throws])
    if decl.annotation and r.is_statej:
        r.fail(AnnotationInStateJ(decl.annotation))
    elif decl.annotation:
        _declare_effect(method, decl.annotation, r)
    if decl.promise:
        method.promise = written_promise(method, decl.promise, r)
    return method


def _declare_effect(method: Method, annotation: Annotation, r: Resolver) -> None:
    named: dict[Class, Name] = {}

    def roots(names: list[Name]) -> frozenset[Class]:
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
        method.declared = Effect(phi, phi | roots(annotation.receives.names))
