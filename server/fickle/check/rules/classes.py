"""The rules for a class and its members' signatures: all but their bodies."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import a, quoted
from ...syntax.declarations import ClassDecl, FieldDecl, MethodDecl
from ...syntax.nodes import Declarator, Literal, Name
from ..classes.built_ins import BUILT_IN_CLASS_NAMES
from ..classes.hierarchy import breaks_hierarchy
from ..classes.resolver import Resolver
from ..model.dependencies import ANY
from ..model.remedies import AddMethods, GrowEffect
from ..model.symbols import Class, Field, Method
from ..statej import class_rules as statej
from . import mcl
from .context import Effects
from .operators import literal
from .overriding import check_override
from .values import is_a


def check_class(cls: Class, r: Resolver, effects: Effects) -> None:
    assert cls.decl
    r.reads.update((cls, cls.name, (cls, ANY)))
    if not r.is_mcl or mcl.check_header(cls.decl, r):
        _header(cls, cls.decl, r)
    if r.scope.is_configuration:
        mcl.check_loader(cls, cls.decl, r)
    members = cls.members
    r.diagnostics += members.errors
    for field in () if r.is_mcl else members.fields.values():
        r.anchor = field.decl
        _field(field, r)
    if members.states:
        statej.check_states(cls, r)
    for method in members.written():
        if method.decl and not method.is_guessed:
            r.anchor = method.decl
            _method(method, method.decl, r, effects)
    for duplicate in members.duplicates:
        _report_duplicate(duplicate, r)


def _header(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    words = [word.text for word in decl.modifiers]
    if len(set(words)) < len(words):
        r.report(Code.BAD_MODIFIER, decl.name, f"`{max(words, key=words.count)}` is written twice")
    first = r.table.resolve(r.scope, cls.name)
    if cls.name in BUILT_IN_CLASS_NAMES:
        r.report(Code.DUPLICATE_DECLARATION, decl.name, f"`{cls.name}` is built in: choose another name")
    elif isinstance(first, Class) and first is not cls and first.scope is cls.scope:
        related = (Related(first, "first declared here"),)
        r.report(Code.DUPLICATE_DECLARATION, decl.name, f"there is already a class `{cls.name}`", "", related)
    if decl.superclass:
        r.class_named(decl.superclass)
    if cls.in_cycle:
        _report_cycle(cls, decl, r)
    elif r.is_statej:
        statej.check_kind(cls, decl, r)
    elif breaks_hierarchy(cls):
        _report_bad_hierarchy(cls, decl, r)
    if not cls.is_abstract:
        _check_complete(cls, decl, r)


def _report_cycle(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    chain = [cls]
    while (above := chain[-1].declared_superclass) and above is not cls and len(chain) < 8:
        chain.append(above)
    names = [*map(str, chain), *([] if above is cls else ["…"]), str(cls)]
    r.report(Code.CYCLIC_INHERITANCE, decl.name, f"`{cls}` inherits from itself", " extends ".join(names))


def _report_bad_hierarchy(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    above = cls.superclass
    assert above
    if cls.kind == "state":
        message = f"a state class must extend a root or state class, and `{above}` is neither"
        note = (
            f"Declare `root class {above.name}`." if above.decl else "Add `extends` and the name of its root."
        )
    elif cls.kind == "root":
        message = f"a root class must extend an ordinary class, but `{above}` is a {above.kind} class"
        note = f"Roots do not nest. To make it a state, declare `state class {cls.name}`."
    else:
        message = f"only a state class can extend the {above.kind} class `{above}`"
        note = f"Declare `state class {cls.name}`."
    related = (Related(above, f"`{above}` is declared here"),) if above.decl else ()
    r.report(Code.BAD_HIERARCHY, decl.name, message, related=related, notes=(note,))


def _check_complete(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    if not any(above.is_abstract for above in cls.ancestors()):
        return
    selected = statej.unimplemented(cls) if r.is_statej and cls.kind else cls.all_methods().values()
    missing = [method for method in selected if method.is_abstract and not cls.may_have(method.name)]
    if missing:
        r.report(
            Code.ABSTRACT_NOT_IMPLEMENTED,
            decl.name,
            f"`{cls}` has no body for {quoted(method.name for method in missing)}",
            related=tuple(Related(method, "declared without a body here") for method in missing),
            notes=(f"Add {'them' if missing[1:] else 'it'}, or declare `{cls.name}` abstract.",),
            remedy=AddMethods(cls, tuple(missing)),
        )


def _field(field: Field, r: Resolver) -> None:
    decl, declarator = field.decl, field.declarator
    if not (isinstance(decl, FieldDecl) and isinstance(declarator, Declarator)):
        return
    if decl.modifiers and declarator is decl.declarators[0]:
        _modifiers(decl, declarator.name, field.owner, r)
    assert field.owner.superclass
    r.reads.add((field.owner.superclass, field.name))
    inherited = field.owner.superclass.find_field(field.name)
    if inherited:
        message = f"`{field.owner}` already has a field `{field.name}`, from `{inherited.owner}`"
        r.report(
            Code.DUPLICATE_DECLARATION, declarator.name, message, "", (Related(inherited, "declared here"),)
        )
    value = declarator.value
    if isinstance(value, Literal) and not r.fits(found := literal(r, value), field.type):
        message = f"`{field.name}` is declared `{field.type}`, but this {is_a(found)}"
        r.report(Code.TYPE_MISMATCH, value, message, f"expected `{field.type}`, found `{found}`")


def _method(method: Method, decl: MethodDecl, r: Resolver, effects: Effects) -> None:
    if decl.modifiers or decl.body is None:
        _modifiers(decl, decl.name, method.owner, r)
    declared, own = method.declared, method.own_effect
    if decl.annotation and declared and not own.within(declared) and not method.has_doubtful_effect:
        root = method.owner.root
        r.report(
            Code.MISSING_RECEIVE_EFFECT,
            decl.annotation,
            f"`{decl.name.text}` belongs to a state class, so its effect must name the root `{root}`",
            f"expected at least {declared.union(own)}",
            notes=(f"That keeps other threads from re-classifying {a(root)} while it runs.",),
            remedy=GrowEffect(method, own),
        )
    if r.is_statej and not method.is_constructor:
        statej.check_one_signature(method, decl, r)
    elif not method.is_constructor:
        check_override(method, decl, r, effects)


def _modifiers(decl: FieldDecl | MethodDecl, name: Name, cls: Class, r: Resolver) -> None:
    problem = _modifier_problem(decl, [word.text for word in decl.modifiers], cls)
    if problem and decl.broken_at is None:
        r.report(Code.BAD_MODIFIER, name, problem)


def _modifier_problem(decl: FieldDecl | MethodDecl, words: list[str], cls: Class) -> str | None:
    if len(set(words)) < len(words):
        return f"`{max(words, key=words.count)}` is written twice"
    if "public" in words and "private" in words:
        return "a member cannot be both `public` and `private`"
    if isinstance(decl, FieldDecl) or decl.result is None:
        kind = "field" if isinstance(decl, FieldDecl) else "constructor"
        return next(
            (f"a {kind} cannot be `{word}`" for word in words if word in ("static", "abstract")), None
        )
    if "abstract" not in words:
        return None if decl.body else f"`{decl.name.text}` needs a body, unless it is declared `abstract`"
    if decl.body:
        return "an abstract method cannot have a body"
    if "static" in words or "private" in words:
        word = "static" if "static" in words else "private"
        return f"an abstract method cannot be `{word}`, since it could never be overridden"
    if not cls.is_abstract and cls.decl and cls.decl.broken_at is None:
        return f"`{decl.name.text}` is abstract, so its class `{cls}` must be declared `abstract` too"
    return None


def _report_duplicate(member: Field | Method, r: Resolver) -> None:
    assert member.decl
    r.anchor, members = member.decl, member.owner.members
    first: Field | Method
    notes: tuple[str, ...] = (
        "There is no overloading: a different parameter list does not tell them apart.",
    )
    if isinstance(member, Field):
        first, name, notes = members.fields[member.name], member.declarator.name, ()
        what = "attribute" if first.is_attribute else "field"
    elif member.is_guessed:
        return
    elif member.is_constructor:
        first, name, what = members.constructor, member.decl.name, "constructor"
    else:
        first = members.in_states.get((member.state or "", member.name)) or members.methods[member.name]
        name, what = member.decl.name, "method"
    message = f"`{member.owner}` already has {'an' if what == 'attribute' else 'a'} {what}" + (
        "" if what == "constructor" else f" `{member.name}`"
    )
    related = (Related(first, "first declared here"),) if first.decl else ()
    r.report(Code.DUPLICATE_DECLARATION, name, message, "", related, notes)
