"""The messages for failures of the rules for classes, overriding and MCL."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import count, quoted
from ..classes.resolver import Resolver
from ..failures import classes as failed
from ..failures.classes import Difference, Foreign
from ..model.effects import root_set
from ..model.promises import RECEIVER
from ..model.remedies import AddMethods, GrowEffect
from ..model.subtyping import differ
from ..model.symbols import Field, Method, with_state
from ..model.tags import Twins, twins, twins_above
from ..rules.overriding import extra_exceptions
from ..rules.promises import weakened_promise
from ..rules.state_types import position_of_other_state
from .message import Message, declared, explain, is_a
from .tags import twins_message
from .ways import advice_to_grow_effect, gravest_roots

_LONGEST_CYCLE_SHOWN = 8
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
    Foreign.STATE_TYPES: "types with states",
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
    """Say that a class may not take the name of a built-in one."""
    return Message(Code.DUPLICATE_DECLARATION, f"`{f.cls.name}` is built in: choose another name")


@explain.register
def _duplicate_class(f: failed.DuplicateClass, c: Resolver) -> Message:
    related = declared(f.first, "first declared here")
    return Message(Code.DUPLICATE_DECLARATION, f"there is already a class `{f.first.name}`", related=related)


@explain.register
def _cycle(f: failed.CyclicInheritance, c: Resolver) -> Message:
    """Say that a class inherits from itself, and show the chain of superclasses that leads back to it."""
    cls, chain = f.cls, [f.cls]
    while (above := chain[-1].declared_superclass) and above is not cls and len(chain) < _LONGEST_CYCLE_SHOWN:
        chain.append(above)
    names = [*map(str, chain), *([] if above is cls else ["…"]), str(cls)]
    return Message(Code.CYCLIC_INHERITANCE, f"`{cls}` inherits from itself", label=" extends ".join(names))


@explain.register
def _bad_hierarchy(f: failed.BadHierarchy, c: Resolver) -> Message:
    """Say why a root, state or ordinary class may not extend its superclass, and what to declare instead."""
    cls, above = f.cls, f.above
    if cls.kind == "state":
        text = f"a state class must extend a root or state class, and `{above}` is neither"
        note = f"Declare `root class {above.name}`." if above.decl else "Name its root after `extends`."
    elif cls.kind == "root":
        text = f"a root class must extend an ordinary class, but `{above}` is a {above.kind} class"
        note = f"Roots do not nest. To make it a state, declare `state class {cls.name}`."
    else:
        text = f"only a state class can extend the {above.kind} class `{above}`"
        note = f"Declare `state class {cls.name}`."
    related = declared(above, f"`{above}` is declared here")
    return Message(Code.BAD_HIERARCHY, text, related=related, notes=(note,))


@explain.register
def _unimplemented(f: failed.MissingBodies, c: Resolver) -> Message:
    """List the abstract methods for which a class has no body, and offer to add them."""
    return Message(
        Code.ABSTRACT_NOT_IMPLEMENTED,
        f"`{f.cls}` has no body for {quoted(method.name for method in f.missing)}",
        related=tuple(Related(method, "declared without a body here") for method in f.missing),
        notes=(f"Add {'them' if len(f.missing) > 1 else 'it'}, or declare `{f.cls.name}` abstract.",),
        remedy=AddMethods(f.cls, f.missing),
    )


@explain.register
def _inherited_field(f: failed.InheritedField, c: Resolver) -> Message:
    """Say that a class declares a field that it already has."""
    text = f"`{f.cls}` already has a field `{f.inherited.name}`, from `{f.inherited.owner}`"
    return Message(Code.DUPLICATE_DECLARATION, text, related=declared(f.inherited))


@explain.register
def _bad_initial_value(f: failed.BadInitialValue, c: Resolver) -> Message:
    text = f"`{f.field.name}` is declared `{f.field.type}`, but this {is_a(f.found)}"
    return Message(Code.TYPE_MISMATCH, text, label=f"expected `{f.field.type}`, found `{f.found}`")


@explain.register
def _duplicate_member(f: failed.DuplicateMember, c: Resolver) -> Message:
    name, advice = f.member.name, None
    if isinstance(f.first, Field):
        what = f"an attribute `{name}`" if f.first.is_attribute else f"a field `{name}`"
    elif f.first.is_constructor:
        what = "a constructor"
        advice = "keep one constructor, and turn the other into a static method that calls it"
    else:
        what, advice = f"a method `{name}`", "give this one another name, here and in its calls"
    text, related = f"`{f.member.owner}` already has {what}", declared(f.first, "first declared here")
    notes = (f"There is no overloading: {advice}.",) if advice else ()
    return Message(Code.DUPLICATE_DECLARATION, text, related=related, notes=notes)


@explain.register
def _override_signature(f: failed.OverrideSignature, c: Resolver) -> Message:
    """Say how a method's signature differs from that of the method that it overrides.

    If the two differ only in the loaders of their classes, the message is about the loaders.
    """
    text = f"`{f.method.name}` overrides `{f.above}`, {how_they_differ(f.difference, f.method, f.above, c)}"
    if pair := _twins_that_explain_difference(f.method, f.above, c):
        return twins_message(c, text, pair, f.method, f.above)
    related = declared(f.above, f"`{f.above}` is declared here")
    may_overload = f.difference in (Difference.ARITY, Difference.PARAMETER)
    note = "There is no overloading: if this is another method, give it another name."
    return Message(Code.OVERRIDE_SIGNATURE, text, related=related, notes=(note,) if may_overload else ())


def how_they_differ(difference: Difference, method: Method, above: Method, c: Resolver) -> str:
    """Give the clause that ends a sentence such as "`m` overrides `A.m`, …" by stating the difference."""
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
        case Difference.PARAMETER_STATE:
            position = position_of_other_state(method, above)
            assert position is not None
            name, of = method.parameters[position]
            wanted, written = [with_state(of, one.state_of(position)) for one in (above, method)]
            return f"so `{name}` must have the type `{wanted}`, not `{written}`"
        case Difference.RESULT_STATE:
            wanted, written = [with_state(one.result, one.result_state) for one in (above, method)]
            return f"so its result type must be `{wanted}`, not `{written}`"
        case Difference.PROMISE:
            pair = weakened_promise(method, above, c)
            assert pair
            weak, kept = pair
            if weak.decides or kept.decides or weak.subject != RECEIVER:
                return f"so it must promise `{kept.text(method)}` or subclasses, not `{weak.text(method)}`"
            return f"so it must promise `{kept.if_true}` or a subclass of it, not `{weak.if_true}`"
        case Difference.THROWS_MORE:
            return f"which does not throw {quoted(extra_exceptions(method, above, c), 'or')}"
        case Difference.THROWS_OTHERS:
            return f"so it must throw the same: {quoted(above.throws) or 'nothing'}"


def _twins_that_explain_difference(method: Method, above: Method, r: Resolver) -> Twins | None:
    """Give a pair of twins if the two signatures differ only in having one twin for another.

    Twins are classes of one name from different loaders. If anything else differs, the result is None.
    """
    ours, theirs = [[m.result, *m.parameter_types] for m in (method, above)]
    modifiers_clash = method.is_private or above.is_private or method.is_static != above.is_static
    if modifiers_clash or len(ours) != len(theirs):
        return None
    pairs = [twins(one, other) for one, other in zip(ours, theirs, strict=True) if differ(one, other)]
    for thrown in extra_exceptions(method, above, r):
        pairs.append(next((pair for cover in above.throws if (pair := twins_above(thrown, cover))), None))
    return pairs[0] if pairs and all(pairs) else None


@explain.register
def _override_effect(f: failed.OverrideEffect, c: Resolver) -> Message:
    """Say that a method has an effect that the method it overrides lacks, and offer to add it there."""
    above, excess = f.above, f.excess
    roots = quoted(gravest_roots(excess))
    written = str(above.declared_effect) if above.declared_effect else root_set(above.declared_phi or ())
    advice = f"{advice_to_grow_effect(above, excess)}, or remove its annotation."
    return Message(
        Code.OVERRIDE_EFFECT,
        f"`{f.method.name}` may {'re-classify' if excess.phi else 'use'} objects of {roots}, "
        f"but it overrides `{above}`, which may not",
        label=f"has the effect {f.effect}",
        related=(Related(above, f"`{above}` declares the effect {written}"),),
        notes=(f"Callers rely on the effect of `{above}`. {advice}",),
        trail=f.trail,
        remedy=GrowEffect(above, excess),
    )


@explain.register
def _outside_mcl(f: failed.OutsideMcl, c: Resolver) -> Message:
    """Name the construct that MCL lacks, and sum up what MCL has."""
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
    """Say that a loader lacks `loadClass`, and point at its method of that name if it has a wrong one."""
    text = f"the loader `{f.cls}` must declare `static class loadClass(cname c)`"
    if f.found:
        related = (Related(f.found, f"this is `{f.found.header()}`"),)
        return Message(Code.MISSING_LOAD_CLASS, text, related=related)
    return Message(Code.MISSING_LOAD_CLASS, text, notes=("Every class of a loader program is a loader.",))
