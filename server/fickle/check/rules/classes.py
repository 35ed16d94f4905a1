"""The rules for a class and for the signatures of its members. `body` checks the bodies."""

from __future__ import annotations

from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, FieldDecl, MethodDecl
from ..classes.built_ins import BUILT_IN_CLASS_NAMES
from ..classes.hierarchy import breaks_hierarchy
from ..classes.resolver import Resolver
from ..failures import classes as failed
from ..failures import signatures as bad
from ..model import proof as p
from ..model.dependencies import ANY
from ..model.proof import Role
from ..model.record import Failure
from ..model.symbols import Class, Field, Method
from . import mcl
from . import state_classes as statej
from .context import Effects
from .operators import literal
from .overriding import overriding


def cdec(cls: Class, r: Resolver, effects: Effects) -> None:
    """(cdec) checks a class declaration, apart from its bodies.

    The class must have a name of its own and a superclass that suits it. Its fields must be new, and each
    method must keep the signature and stay within the effect of the one that it overrides.
    """
    assert cls.decl
    r.reads.update((cls, cls.name, (cls, ANY)))
    if r.is_mcl and (foreign := mcl.foreign_in_header(cls.decl)):
        r.fail(foreign)
    else:
        _check_header(cls, cls.decl, r)
    if r.scope.is_configuration:
        mcl.check_loader(cls, cls.decl, r)
    members = cls.members
    r.diagnostics += members.errors
    for field in () if r.is_mcl else members.fields.values():
        r.anchor = field.decl
        _check_field(field, r)
    if members.states:
        statej.check_states(cls, r)
    for method in members.without_duplicates():
        if method.decl and not method.is_guessed:
            r.anchor = method.decl
            _check_method(method, method.decl, r, effects)
    for duplicate in members.duplicates:
        _report_duplicate(duplicate, r)


def _check_header(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    """Check a class's modifiers, name and superclass, and that a concrete class has no abstract method."""
    if repeated := _repeated_modifier(decl.modifiers):
        r.fail(repeated)
    first = r.table.resolve(r.scope, cls.name)
    if cls.name in BUILT_IN_CLASS_NAMES:
        r.fail(failed.BuiltInName(decl.name, cls))
    elif isinstance(first, Class) and first is not cls and first.scope is cls.scope:
        r.fail(failed.DuplicateClass(decl.name, first))
    _check_hierarchy(cls, decl, r)
    if not cls.is_abstract:
        _check_implemented(cls, decl, r)


def _check_hierarchy(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    """Check that the superclass exists, is in no cycle with the class, and is of a kind that suits it."""
    assert cls.superclass
    if decl.superclass:
        r.class_named(decl.superclass)
    if cls.in_cycle:
        r.fail(failed.CyclicInheritance(decl.name, cls))
    elif r.is_statej:
        statej.check_kind(cls, decl, r)
    elif breaks_hierarchy(cls):
        r.fail(failed.BadHierarchy(decl.name, cls, cls.superclass))
    elif r.proof and cls.declared_superclass:
        r.proof.note(p.Extends(cls, cls.superclass))


def _check_implemented(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    """Report the abstract methods that a concrete class is left with, if there are any."""
    if not any(above.is_abstract for above in cls.ancestors()):
        return
    selected = statej.unimplemented(cls) if r.is_statej and cls.kind else cls.all_methods().values()
    missing = [method for method in selected if method.is_abstract and not cls.may_have(method.name)]
    if missing:
        r.fail(failed.MissingBodies(decl.name, cls, tuple(missing)))


def _check_field(field: Field, r: Resolver) -> None:
    """Check a field's modifiers and initialiser, and that no superclass has a field of its name.

    A StateJ attribute is left to `state_classes`.
    """
    decl, declarator = field.decl, field.declarator
    if not (isinstance(decl, FieldDecl) and isinstance(declarator, n.Declarator)):
        return
    if decl.modifiers and declarator is decl.declarators[0]:
        _check_modifiers(decl, declarator.name, field.owner, r)
    assert field.owner.superclass
    r.reads.add((field.owner.superclass, field.name))
    if inherited := field.owner.superclass.find_field(field.name):
        r.fail(failed.InheritedField(declarator.name, field.owner, inherited))
    elif r.proof:
        r.proof.note(p.FreshField(field))
    if isinstance(declarator.value, n.Literal):
        _check_initial_value(field, declarator.value, r)


def _check_initial_value(field: Field, value: n.Literal, r: Resolver) -> None:
    """Check that the literal with which a field is initialised fits the field's type."""
    proof, r.proof = r.proof, None  # The literal is no step of its own here.
    found = literal(r, value)
    r.proof = proof
    if not r.fits(found, field.type):
        r.fail(failed.BadInitialValue(value, field, found))
    elif r.proof:
        r.proof.note(p.Subtype(value, found, field.type, Role.INITIAL))


def _check_method(method: Method, decl: MethodDecl, r: Resolver, effects: Effects) -> None:
    """Check a method's modifiers and how it overrides, and that a state method's declared pair
    has its root.
    """
    if decl.modifiers or decl.body is None:
        _check_modifiers(decl, decl.name, method.owner, r)
    if decl.annotation and method.declared_effect and not method.has_doubtful_effect:
        if not method.own_effect.within(method.declared_effect):
            r.fail(bad.OwnRootMissing(decl.annotation, method, method.declared_effect))
        elif r.proof:
            r.proof.note(p.Within(method.own_effect, method.declared_effect, method))
    if r.is_statej and not method.is_constructor:
        statej.check_one_signature(method, decl, r)
    elif not method.is_constructor:
        overriding(method, decl, r, effects)


def _check_modifiers(decl: FieldDecl | MethodDecl, name: n.Name, cls: Class, r: Resolver) -> None:
    """Report the first mistake in a member's modifiers, unless the member has a syntax error."""
    failure = _bad_modifier(decl, name, [word.text for word in decl.modifiers], cls)
    if failure and decl.broken_at is None:
        r.fail(failure)


def _repeated_modifier(modifiers: list[n.Name]) -> Failure | None:
    """Give the failure for a modifier that is written more than once, if there is one.

    It marks the first occurrence, since that may be the start of a new line above a sound one.
    """
    words = [word.text for word in modifiers]
    if len(set(words)) == len(words):
        return None
    return bad.RepeatedModifier(modifiers[words.index(max(words, key=words.count))], words)


def _bad_modifier(decl: FieldDecl | MethodDecl, at: n.Name, words: list[str], cls: Class) -> Failure | None:
    """Give the failure for the first mistake in a member's modifiers, or None if they suit it.

    `words` are the modifiers, `at` is the member's name, and `cls` is its class.
    """
    if repeated := _repeated_modifier(decl.modifiers):
        return repeated
    if "public" in words and "private" in words:
        return bad.PublicAndPrivate(at)
    if isinstance(decl, FieldDecl) or decl.result is None:
        word = next((word for word in words if word in ("static", "abstract")), None)
        return bad.ModifierNotAllowed(at, word, isinstance(decl, FieldDecl)) if word else None
    if "abstract" not in words:
        return None if decl.body else bad.BodyMissing(at)
    if decl.body:
        return bad.AbstractWithBody(at)
    if "static" in words or "private" in words:
        return bad.AbstractNeverOverridden(at, "static" if "static" in words else "private")
    if not cls.is_abstract and cls.decl and cls.decl.broken_at is None:
        return bad.AbstractInConcreteClass(at, cls)
    return None


def _report_duplicate(member: Field | Method, r: Resolver) -> None:
    """Report a member whose name the class has used before, and point at the first declaration."""
    assert member.decl
    r.anchor, members = member.decl, member.owner.members
    if isinstance(member, Field):
        r.fail(failed.DuplicateMember(member.declarator.name, member, members.fields[member.name]))
    elif not member.is_guessed:
        in_state = members.in_states.get((member.state or "", member.name))
        first = members.constructor if member.is_constructor else in_state or members.methods[member.name]
        r.fail(failed.DuplicateMember(member.decl.name, member, first))
