"""The messages for failures of StateJ's own rules, and of the analysis of the states of `this`."""

from __future__ import annotations

from dataclasses import replace

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import a, closest, count, quoted
from ..classes.resolver import Resolver
from ..failures import statej as failed
from ..model.symbols import Class, Method
from ..statej.follow import UNSET
from ..statej.selection import states_of
from .causes import causes_of
from .classes import how_they_differ
from .message import Message, declared, explain, misspelt


@explain.register
def _reclassification_in_statej(f: failed.ReclassificationInStateJ, c: Resolver) -> Message:
    notes = (f"A transition is written `this!!{f.at.target.text}`.",)
    return Message(Code.WRONG_DIALECT, f"`{f.at.operator}` belongs to Fickle", notes=notes)


@explain.register
def _unknown_state(f: failed.UnknownState, c: Resolver) -> Message:
    name, states = f.at.text, states_of(f.cls)
    notes = (f"Its states: {quoted(states)}." if states else "Only a `state class` has states.",)
    text = f"`{f.cls}` has no state `{name}`"
    return misspelt(Code.UNKNOWN_STATE, f.at, text, closest(name, states), notes)


@explain.register
def _attribute_count(f: failed.AttributeCount, c: Resolver) -> Message:
    """Say that a transition gives the wrong number of values for its state's attributes."""
    wanted = count(len(f.state.attributes), "attribute")
    text = f"`{f.state.name}` has {wanted}, but is given {f.given or 'none'}"
    label = f"expected `{f.state.header()}`"
    return Message(Code.ARGUMENT_COUNT, text, label=label, related=declared(f.state))


@explain.register
def _spawn_of_sequence(f: failed.SpawnOfSequence, c: Resolver) -> Message:
    """Say that StateJ's `spawn` takes one object to run, rather than statements."""
    notes = ("Put the statements in a method `run()`, and spawn an object of its class.",)
    return Message(Code.WRONG_DIALECT, "in StateJ `spawn` takes one expression", notes=notes)


@explain.register
def _no_run_method(f: failed.NoRunMethod, c: Resolver) -> Message:
    notes = ("The new thread calls `run()` on the object: an instance method without parameters.",)
    return Message(Code.UNKNOWN_MEMBER, f"`{f.found}` has no method `run()`", notes=notes)


@explain.register
def _annotation_in_statej(f: failed.AnnotationInStateJ, c: Resolver) -> Message:
    notes = ("In StateJ what a method may do to states is always inferred.",)
    return Message(Code.WRONG_DIALECT, "an effect annotation belongs to Fickle", notes=notes)


@explain.register
def _root_in_statej(f: failed.RootInStateJ, c: Resolver) -> Message:
    notes = ("In StateJ a `state class` holds its own states.",)
    return Message(Code.WRONG_DIALECT, "a root class belongs to Fickle", notes=notes)


@explain.register
def _not_a_state_class(f: failed.NotAStateClass, c: Resolver) -> Message:
    """Say that a class must be a `state class` to have states or to extend a class that has them."""
    what = "have states" if f.cls.members.states else f"extend the state class `{f.cls.superclass}`"
    notes = (f"Declare `state class {f.cls.name}`.",)
    return Message(Code.BAD_HIERARCHY, f"only a state class can {what}", notes=notes)


@explain.register
def _no_states(f: failed.NoStates, c: Resolver) -> Message:
    notes = ("Add one, as in `state IDLE { … }`, or make it an ordinary class.",)
    return Message(Code.BAD_HIERARCHY, f"the state class `{f.cls}` has no state", notes=notes)


@explain.register
def _first_state_unfilled(f: failed.FirstStateUnfilled, c: Resolver) -> Message:
    """Say that a class needs a constructor, since its first state has attributes."""
    return Message(
        Code.CONSTRUCTOR_SETS_NO_STATE,
        f"`{f.cls}` has no constructor, so nothing fills the attributes of its first state, `{f.first.name}`",
        related=declared(f.first, "its first state"),
        notes=(f"Write a constructor that does `this!!{f.first.name}(…)`.",),
    )


@explain.register
def _duplicate_state(f: failed.DuplicateState, c: Resolver) -> Message:
    text = f"`{f.first.owner}` already has a state `{f.first.name}`"
    return Message(Code.DUPLICATE_DECLARATION, text, related=declared(f.first, "first declared here"))


@explain.register
def _static_in_state(f: failed.StaticInState, c: Resolver) -> Message:
    notes = (f"It could not depend on the state: move it out of `{f.state.name}`.",)
    return Message(Code.BAD_MODIFIER, "a method in a state cannot be `static`", notes=notes)


@explain.register
def _attributes_differ(f: failed.AttributesDiffer, c: Resolver) -> Message:
    """Say that a state that a subclass declares again must repeat the attributes that it inherits."""
    text = f"`{f.above.name}` must repeat its attributes from `{f.above.owner}`: `{f.above.header()}`"
    return Message(Code.STATE_ATTRIBUTES_DIFFER, text, related=declared(f.above))


@explain.register
def _attribute_type_differs(f: failed.AttributeTypeDiffers, c: Resolver) -> Message:
    """Say that attributes of one name must have one type in all states."""
    text = f"the attribute `{f.first.name}` has the type `{f.first.type}` in another state, and must here too"
    return Message(Code.STATE_ATTRIBUTES_DIFFER, text, related=declared(f.first))


@explain.register
def _signatures_differ(f: failed.SignaturesDiffer, c: Resolver) -> Message:
    """Say how a method's signature differs from that of another method of its name."""
    where = f" in `{f.first.state}`" if f.first.state else ""
    how = how_they_differ(f.difference, f.method, f.first, c)
    text = f"`{f.method.name}` shares its name with `{f.first}`{where}, {how}"
    return Message(Code.OVERRIDE_SIGNATURE, text, related=declared(f.first))


@explain.register
def _attribute_not_in_state(f: failed.AttributeNotInState, c: Resolver) -> Message:
    """Say that `this` may be in a state that lacks an attribute, and show how it may get there."""
    name, possible = f.at.text, sorted((f.this.states or frozenset()) - {UNSET})
    having = [state.name for state in states_of(f.cls).values() if name in dict(state.attributes)]
    lacking = [state for state in possible if state not in having]
    where = f"`this` {'is' if len(possible) == 1 else 'may be'} in {quoted(possible, 'or')} here"
    lack = f"and {quoted(lacking)} {'has' if len(lacking) == 1 else 'have'} no `{name}`"
    if len(possible) == len(lacking) == 1:
        lack = f"which has no `{name}`"
    advice = "Use or copy it before `this` moves" if f.this.change else "Use it in a method of such a state"
    return Message(
        Code.ATTRIBUTE_NOT_IN_STATE,
        f"{_in_subclass(f.cls, f.body)}{where}, {lack}",
        label=f"this: {replace(f.this, cls=f.cls)}",
        related=causes_of(f.this, c.anchor),
        notes=(
            f"`{name}` is an attribute of {quoted(having)}.",
            f"{advice}, or make it a field, which transitions keep.",
        ),
    )


@explain.register
def _abstract_in_state(f: failed.AbstractInState, c: Resolver) -> Message:
    """Say that a `super` call may run in a state in which the method is abstract."""
    how = "`this` may be in" if f.state in (f.this.states or ()) else "this call may wait, and go on in"
    return Message(
        Code.ABSTRACT_NOT_IMPLEMENTED,
        f"{_in_subclass(f.cls, f.body)}{how} `{f.state}`, "
        f"where `{f.method}` is abstract, so `super` has no body of it to run",
        related=(*causes_of(f.this, c.anchor), Related(f.method, "declared without a body here")),
    )


def _in_subclass(cls: Class, body: Method) -> str:
    """Give the opening "in a `Sub`, " if `cls` only inherits `body`, and otherwise the empty string."""
    return f"in {a(cls)}, " if cls is not body.owner else ""


@explain.register
def _no_state_set(f: failed.NoStateSet, c: Resolver) -> Message:
    """Say that a constructor uses `this` before it has set a state, or may never set one."""
    early = f.early_use
    fault = "uses `this` before it has set a state" if early else "may end without having set a state"
    related = (Related(c.anchor.place(early), "only fields can be used until then"),) if early else ()
    first = next(iter(states_of(f.cls).values()))
    when = "first" if early else "on every way through it"
    notes = (f"Set one {when}, as in `this!!{first.name}{'(…)' if first.attributes else ''}`.",)
    return Message(Code.CONSTRUCTOR_SETS_NO_STATE, f"this constructor {fault}", related=related, notes=notes)


@explain.register
def _unreachable_state(f: failed.UnreachableState, c: Resolver) -> Message:
    return Message(Code.UNREACHABLE_STATE, f"nothing enters the state `{f.at.text}`")


@explain.register
def _dead_end_state(f: failed.DeadEndState, c: Resolver) -> Message:
    """Say that nothing leaves a state, so that calls of the methods that it lacks wait for ever."""
    text = f"nothing leaves `{f.at.text}`, where a call of {quoted(f.waiting, 'or')} waits for ever"
    return Message(Code.DEAD_END_STATE, text)
