"""What the rules for classes, overriding and MCL say."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import count, quoted
from ..classes.resolver import Resolver
from ..failures import classes as failed
from ..failures.classes import Difference, Foreign
from ..model.effects import by_name, root_set
from ..model.remedies import AddMethods, GrowEffect
from ..model.subtyping import differ
from ..model.symbols import Field, Method
from ..model.tags import Twins, twins, twins_above
from ..rules.overriding import extra_exceptions
from .message import Message, declared, explain, is_a
from .tags import two_loaders
from .ways import grow_effect

_FOREIGN = {
    Foreign.THIS: "`this`",
    Foreign.ASSIGNMENT: "assignment",
    Foreign.FIELDS: "fields",
    Foreign.ARRAYS: "arrays",
    Foreign.SUPER: "`super`",
    Foreign.RECLASSIFICATION: "re-classification",
    Foreign.THREADS: "threads",
    Foreign.LOOPS: "loops",
    Foreign.EXCEPTIONS: "exceptions",
    Foreign.RETURN: "`return`",
    Foreign.ASSERT: "`assert`",
    Foreign.LOCALS: "local variables",
    Foreign.INHERITANCE: "inheritance",
    Foreign.SEQUENCES: "empty bodies or sequences of statements",
    Foreign.STATE_BLOCKS: "states",
    Foreign.CONSTRUCTORS: "constructors",
    Foreign.INSTANCE_METHODS: "instance methods",
    Foreign.INSTANCEOF: "`instanceof`",
    Foreign.PROMISES: "promises",
    Foreign.EFFECTS: "effects",
    Foreign.VOID_METHODS: "`void` methods",
    Foreign.NULL_VALUE: "`null`",
    Foreign.LONE_IF: "`if` without `else`",
    Foreign.PRINT: "`print`",
    Foreign.OBJECT_CALLS: "calls on objects",
    Foreign.ROOT_CLASSES: "root classes",
    Foreign.STATE_CLASSES: "state classes",
    Foreign.ABSTRACT_CLASSES: "abstract classes",
}


@explain.register
def _built_in_name(f: failed.BuiltInName, c: Resolver) -> Message:
    return Message(Code.DUPLICATE_DECLARATION, f"`{f.cls.name}` is built in: choose another name")


@explain.register
def _duplicate_class(f: failed.DuplicateClass, c: Resolver) -> Message:
    related = declared(f.first, "first declared here")
    return Message(Code.DUPLICATE_DECLARATION, f"there is already a class `{f.first.name}`", related=related)


@explain.register
def _cycle(f: failed.Cycle, c: Resolver) -> Message:
    cls, chain = f.cls, [f.cls]
    while (above := chain[-1].declared_superclass) and above is not cls and len(chain) < 8:
        chain.append(above)
    names = [*map(str, chain), *([] if above is cls else ["…"]), str(cls)]
    return Message(Code.CYCLIC_INHERITANCE, f"`{cls}` inherits from itself", " extends ".join(names))


@explain.register
def _bad_hierarchy(f: failed.BadHierarchy, c: Resolver) -> Message:
    cls, above = f.cls, f.above
    if cls.kind == "state":
        message = f"a state class must extend a root or state class, and `{above}` is neither"
        note = f"Declare `root class {above.name}`." if above.decl else "Name its root after `extends`."
    elif cls.kind == "root":
        message = f"a root class must extend an ordinary class, but `{above}` is a {above.kind} class"
        note = f"Roots do not nest. To make it a state, declare `state class {cls.name}`."
    else:
        message = f"only a state class can extend the {above.kind} class `{above}`"
        note = f"Declare `state class {cls.name}`."
    return Message(Code.BAD_HIERARCHY, message, "", declared(above, f"`{above}` is declared here"), (note,))


@explain.register
def _unimplemented(f: failed.Unimplemented, c: Resolver) -> Message:
    return Message(
        Code.ABSTRACT_NOT_IMPLEMENTED,
        f"`{f.cls}` has no body for {quoted(method.name for method in f.missing)}",
        related=tuple(Related(method, "declared without a body here") for method in f.missing),
        notes=(f"Add {'them' if f.missing[1:] else 'it'}, or declare `{f.cls.name}` abstract.",),
        remedy=AddMethods(f.cls, f.missing),
    )


@explain.register
def _inherited_field(f: failed.InheritedField, c: Resolver) -> Message:
    text = f"`{f.cls}` already has a field `{f.inherited.name}`, from `{f.inherited.owner}`"
    return Message(Code.DUPLICATE_DECLARATION, text, related=declared(f.inherited))


@explain.register
def _bad_initial_value(f: failed.BadInitialValue, c: Resolver) -> Message:
    text = f"`{f.field.name}` is declared `{f.field.type}`, but this {is_a(f.found)}"
    return Message(Code.TYPE_MISMATCH, text, f"expected `{f.field.type}`, found `{f.found}`")


@explain.register
def _duplicate_member(f: failed.DuplicateMember, c: Resolver) -> Message:
    name = f.member.name
    notes: tuple[str, ...] = ()
    if isinstance(f.first, Field):
        what = f"an attribute `{name}`" if f.first.is_attribute else f"a field `{name}`"
    else:
        what = "a constructor" if f.first.is_constructor else f"a method `{name}`"
        advice = (
            "keep one constructor, and turn the other into a static method that calls it"
            if f.first.is_constructor
            else "give this one another name, here and in its calls"
        )
        notes = (f"There is no overloading: {advice}.",)
    related = declared(f.first, "first declared here")
    return Message(Code.DUPLICATE_DECLARATION, f"`{f.member.owner}` already has {what}", "", related, notes)


@explain.register
def _override_signature(f: failed.OverrideSignature, c: Resolver) -> Message:
    text = f"`{f.method.name}` overrides `{f.above}`, {how_they_differ(f.difference, f.method, f.above, c)}"
    if pair := _only_tags_differ(f.method, f.above, c):
        return two_loaders(c, text, pair, f.method, f.above)
    related = declared(f.above, f"`{f.above}` is declared here")
    may_overload = f.difference in (Difference.ARITY, Difference.PARAMETER)
    notes = ("There is no overloading: if this is another method, give it another name.",) * may_overload
    return Message(Code.OVERRIDE_SIGNATURE, text, "", related, notes)


def how_they_differ(difference: Difference, method: Method, above: Method, c: Resolver) -> str:
    match difference:
        case Difference.ABOVE_IS_PRIVATE:
            return "which is private"
        case Difference.PRIVATE:
            return "so it cannot be private"
        case Difference.STATIC:
            return f"so it {'must' if above.is_static else 'cannot'} be static"
        case Difference.ARITY:
            return f"so it must take {count(len(above.parameters), 'parameter')}: `{above.header()}`"
        case Difference.PARAMETER:
            return next(
                f"so `{name}` must have the type `{theirs}`, not `{ours}`"
                for (name, ours), (_, theirs) in zip(method.parameters, above.parameters, strict=True)
                if differ(ours, theirs)
            )
        case Difference.RESULT:
            return f"so its result type must be `{above.result}`, not `{method.result}`"
        case Difference.PROMISE:
            promised = (above.promiser() or above).promise
            return f"so it must promise `{promised}` or a subclass of it, not `{method.promise}`"
        case Difference.THROWS_MORE:
            return f"which does not throw {quoted(extra_exceptions(method, above, c), 'or')}"
        case Difference.THROWS_OTHERS:
            return f"so it must throw the same: {quoted(above.throws) or 'nothing'}"


def _only_tags_differ(method: Method, above: Method, r: Resolver) -> Twins | None:
    ours, theirs = [[m.result, *m.parameter_types] for m in (method, above)]
    if (
        method.is_private
        or above.is_private
        or method.is_static != above.is_static
        or len(ours) != len(theirs)
    ):
        return None
    pairs = [twins(one, other) for one, other in zip(ours, theirs, strict=True) if differ(one, other)]
    for thrown in extra_exceptions(method, above, r):
        pairs.append(next((pair for cover in above.throws if (pair := twins_above(thrown, cover))), None))
    return pairs[0] if pairs and all(pairs) else None


@explain.register
def _override_effect(f: failed.OverrideEffect, c: Resolver) -> Message:
    above, excess = f.above, f.excess
    roots = quoted(by_name(excess.phi or excess.roots))
    written = str(above.declared) if above.declared else root_set(above.declared_phi or ())
    advice = f"{grow_effect(above, excess)}, or remove its annotation."
    return Message(
        Code.OVERRIDE_EFFECT,
        f"`{f.method.name}` may {'re-classify' if excess.phi else 'use'} objects of {roots}, "
        f"but it overrides `{above}`, which may not",
        f"has the effect {f.effect}",
        (Related(above, f"`{above}` declares the effect {written}"),),
        (f"Callers rely on the effect of `{above}`. {advice}",),
        f.trail,
        GrowEffect(above, excess),
    )


@explain.register
def _outside_mcl(f: failed.OutsideMcl, c: Resolver) -> Message:
    subset = (
        "MCL has classes of static methods, each one expression of parameters, literals, operators, "
        "`if`/`else`, `new C()` and calls."
    )
    return Message(Code.WRONG_DIALECT, f"MCL has no {_FOREIGN[f.construct]}", notes=(subset,))


@explain.register
def _expression_among_loaders(f: failed.ExpressionAmongLoaders, c: Resolver) -> Message:
    return Message(Code.WRONG_DIALECT, "a loader program has only classes, and no expression")


@explain.register
def _no_load_class(f: failed.NoLoadClass, c: Resolver) -> Message:
    text = f"the loader `{f.cls}` must declare `static class loadClass(cname c)`"
    if f.found:
        return Message(
            Code.MISSING_LOAD_CLASS, text, related=(Related(f.found, f"this is `{f.found.header()}`"),)
        )
    return Message(Code.MISSING_LOAD_CLASS, text, notes=("Every class of a loader program is a loader.",))
