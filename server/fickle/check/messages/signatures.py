"""The messages for failures of written types, effects and signatures."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import a, quoted
from ..classes.resolver import Resolver
from ..failures import signatures as failed
from ..model.dependencies import ANY
from ..model.effects import root_set
from ..model.remedies import GrowEffect, NarrowEffect, UseRoot
from ..model.scope import Unresolved
from .message import Message, explain, misspelt
from .ways import gravest_roots


@explain.register
def _value_type_as_class(f: failed.ValueTypeAsClass, c: Resolver) -> Message:
    return Message(Code.TYPE_MISMATCH, f"`{f.at.text}` is a value type, and a class is needed here")


@explain.register
def _unknown_class(f: failed.UnknownClass, c: Resolver) -> Message:
    if f.at.text == "var" and not (c.is_statej or c.is_mcl):
        notes = ("`var` declares one local with a value, as in `var x := 1`. Anywhere else, write the type.",)
        return Message(Code.UNKNOWN_CLASS, "there is no class `var`", notes=notes)
    c.reads.add(ANY)
    meant = c.table.similar_name(f.at.text)
    return misspelt(Code.UNKNOWN_CLASS, f.at, f"there is no class `{f.at.text}`", meant)


@explain.register
def _not_loaded(f: failed.NotLoaded, c: Resolver) -> Message:
    """Pass on the loaders' reason why a name gives no class, and suggest a spelling if one is likely."""
    assert f.why.code
    meant = _loadable_spelling(c, f.at.text)
    said = misspelt(f.why.code, f.at, f.why.message, meant, () if meant else f.why.notes)
    return said._replace(related=f.why.related)


def _loadable_spelling(c: Resolver, name: str) -> str | None:
    """Give the name of a class that can be loaded here and that `name` is likely to be a misspelling of.

    The result is None if some loader has a class called `name`, since the spelling is then not at fault.
    """
    if name in c.table.named:
        return None
    c.reads.add(ANY)
    meant = c.table.similar_name(name)
    return None if meant and isinstance(c.table.resolve(c.scope, meant), Unresolved) else meant


@explain.register
def _void_variable(f: failed.VoidVariable, c: Resolver) -> Message:
    """Say that `void` is only a result type."""
    text = "`void` can only be the result type of a method"
    return Message(Code.TYPE_MISMATCH, text, label="there are no values of this type")


@explain.register
def _not_an_exception(f: failed.NotAnException, c: Resolver) -> Message:
    notes = ("Only `Exception` and the classes that extend it can be thrown and caught.",)
    return Message(Code.TYPE_MISMATCH, f"`{f.named}` is not an exception", notes=notes)


@explain.register
def _metatype_outside_loader(f: failed.MetatypeOutsideLoader, c: Resolver) -> Message:
    """Say that `class`, `cname` and `cdec` are types only in a loader program."""
    code = Code.METATYPE_IN_USER_CODE if c.is_mcl or c.scope.tag else Code.WRONG_DIALECT
    notes = ("That is the file named in `fickle.toml`, or without one a file that has `loadClass`.",)
    return Message(code, f"`{f.at.text}` is a type only in an MCL loader program", notes=notes)


@explain.register
def _state_class_as_type(f: failed.StateClassAsType, c: Resolver) -> Message:
    """Say that a state class cannot be a declared type, and offer its root instead."""
    article = "an" if f.role[0] in "aeiou" else "a"
    note = f"The object may change class through another reference, but it always stays {a(f.root)}."
    if f.may_have_state:
        note += f" `{f.root}⇓{f.cls}` is {a(f.root)} that is {a(f.cls)} when it is handed over."
    if f.role == "local":
        note += " If you declare it with `var` and a value, the checker follows its state."
    return Message(
        Code.STATE_CLASS_AS_TYPE,
        f"the state class `{f.cls}` cannot be the type of {article} {f.role}",
        label=f"write `{f.root}⇓{f.cls}`" if f.may_have_state else f"use its root, `{f.root}`",
        notes=(note,),
        remedy=UseRoot(f.root, f.cls if f.may_have_state else None),
    )


@explain.register
def _state_block_in_fickle(f: failed.StateBlockInFickle, c: Resolver) -> Message:
    notes = ("In Fickle each state is a class of its own: `state class S extends Root { … }`.",)
    return Message(Code.WRONG_DIALECT, "a state block belongs to StateJ", notes=notes)


@explain.register
def _no_result_type(f: failed.NoResultType, c: Resolver) -> Message:
    notes = (f"Only a constructor has none, and it is named after its class, `{f.method.owner.name}`.",)
    text = f"expected a result type before the method `{f.method.name}`"
    return Message(Code.SYNTAX_ERROR, text, notes=notes)


@explain.register
def _root_named_twice(f: failed.RootNamedTwice, c: Resolver) -> Message:
    first = Related(c.anchor.place(f.first), "first named here")
    notes = ("Name it once. The first set (φ) allows all that the second does.",)
    return Message(Code.EFFECT_OVERLAP, f"this effect names `{f.root}` twice", related=(first,), notes=notes)


@explain.register
def _not_a_root(f: failed.NotARoot, c: Resolver) -> Message:
    """Say that an effect names a class that is no root, and offer its root if it has one."""
    text, root = f"an effect lists root classes, and `{f.cls}` is not one", f.cls.root
    if root:
        return Message(Code.EFFECT_NOT_ROOT, text, label=f"use its root, `{root}`", remedy=UseRoot(root))
    notes = ("Objects of an ordinary class are never re-classified, so no effect needs to name it.",)
    return Message(Code.EFFECT_NOT_ROOT, text, label="an ordinary class", notes=notes)


@explain.register
def _own_root_missing(f: failed.OwnRootMissing, c: Resolver) -> Message:
    """Say that the declared effect of a state class's method must name that class's root, and offer to add
    it.
    """
    assert f.method.decl
    root, own = f.method.owner.root, f.method.own_effect
    return Message(
        Code.MISSING_RECEIVE_EFFECT,
        f"`{f.method.decl.name.text}` belongs to a state class, so its effect must name the root `{root}`",
        label=f"expected at least {f.declared.union(own)}",
        notes=(f"That keeps other threads from re-classifying {a(root)} while it runs.",),
        remedy=GrowEffect(f.method, own),
    )


@explain.register
def _effect_too_wide(f: failed.EffectTooWide, c: Resolver) -> Message:
    """Say that a declared effect allows more than its method does, and offer to narrow it."""
    assert f.method.decl
    spare = f.declared.beyond(f.needed)
    verb = "re-classifies" if spare.phi else "uses"
    roots = quoted(gravest_roots(spare), "or")
    return Message(
        Code.EFFECT_TOO_WIDE,
        f"the effect of `{f.method.decl.name.text}` is wider than needed: it never {verb} objects of {roots}",
        label=f"{f.needed if f.method.declared_effect else root_set(f.needed.phi)} is enough",
        notes=("With a narrower effect, callers know more about `this`, and threads wait less.",),
        remedy=NarrowEffect(f.method, f.needed),
    )


@explain.register
def _repeated_modifier(f: failed.RepeatedModifier, c: Resolver) -> Message:
    return Message(Code.BAD_MODIFIER, f"`{max(f.words, key=f.words.count)}` is written twice")


@explain.register
def _public_and_private(f: failed.PublicAndPrivate, c: Resolver) -> Message:
    return Message(Code.BAD_MODIFIER, "a member cannot be both `public` and `private`")


@explain.register
def _modifier_not_allowed(f: failed.ModifierNotAllowed, c: Resolver) -> Message:
    return Message(Code.BAD_MODIFIER, f"a {'field' if f.is_field else 'constructor'} cannot be `{f.word}`")


@explain.register
def _body_missing(f: failed.BodyMissing, c: Resolver) -> Message:
    return Message(Code.BAD_MODIFIER, f"`{f.at.text}` needs a body, unless it is declared `abstract`")


@explain.register
def _abstract_with_body(f: failed.AbstractWithBody, c: Resolver) -> Message:
    return Message(Code.BAD_MODIFIER, "an abstract method cannot have a body")


@explain.register
def _abstract_never_overridden(f: failed.AbstractNeverOverridden, c: Resolver) -> Message:
    """Say that an abstract method cannot have a modifier that rules out overriding it."""
    text = f"an abstract method cannot be `{f.word}`, since it could never be overridden"
    return Message(Code.BAD_MODIFIER, text)


@explain.register
def _abstract_in_concrete_class(f: failed.AbstractInConcreteClass, c: Resolver) -> Message:
    text = f"`{f.at.text}` is abstract, so its class `{f.cls}` must be declared `abstract` too"
    return Message(Code.BAD_MODIFIER, text)
