"""The messages for failures of the rules for names, members and calls."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.dialect import Dialect
from ...source.wording import a, closest, count, quoted
from ...syntax import nodes as n
from ..failures import members as failed
from ..model.dependencies import BELOW
from ..model.effects import reclassifying
from ..model.origins import Kind
from ..model.remedies import CreateInstead
from ..model.result import Change, Contribution, KnownClass
from ..model.symbols import CONSTRUCTOR, Class, Field
from ..model.types import ArrayType
from ..rules.context import Context
from ..rules.known import variable_in
from ..rules.recovery import visible_names
from ..rules.targets import first_loss, followed_origins
from ..rules.threads import is_among_threads
from .aliases import why_the_same
from .causes import causes_of, trail_of
from .message import Message, declared, explain, misspelt, title
from .possible_classes import states_worth_testing
from .tags import can_write, twin_with_member, twins_message
from .ways import (
    AMONG_THREADS,
    advice_to_reach,
    nearest_concrete,
    note_on_owners,
    other_ways,
    owner_above,
    remedy_of_testing,
)


@explain.register
def _unknown_name(f: failed.UnknownName, c: Context) -> Message:
    """Say that a bare name means nothing here, and suggest the variable, field, method or class that was
    meant.
    """
    name, cls = f.at.text, f.cls
    fields = visible_names(c, cls, is_method=False).near(name) if cls else []
    meant = closest(name, [*c.locals, *fields, "true", "false", "null", *(["this"] if cls else [])])
    notes: tuple[str, ...] = ()
    if isinstance(c.table.resolve(c.scope, name), Class):
        notes = (f"`{name}` is a class: `new {name}` makes an object of it.",)
    elif cls and c.find_method(cls, name):
        notes = (f"`{name}` is a method: call it with `{name}(…)`.",)
    elif meant is None and name[0].isupper() and c.anchor.text[f.at.end :].lstrip().startswith(b"."):
        meant = c.table.similar_name(name)
    text = f"there is no local, parameter or field called `{name}` here"
    return misspelt(Code.UNKNOWN_NAME, f.at, text, meant, notes)


@explain.register
def _unknown_member(f: failed.UnknownMember, c: Context) -> Message:
    """Say that a class has no such field or method, list those that it has, and suggest a spelling."""
    name = f.at.text
    kind, kinds = ("method", "methods") if f.is_method else ("field", "fields")
    visible = visible_names(c, f.cls, f.is_method)
    near = visible.near(name)
    meant = closest(name, [*near, "print"] if f.is_method and f.is_bare else near)
    if name in visible_names(c, f.cls, not f.is_method).names:
        meant = None
        note = f"`{name}` is a field: leave out the `(…)`." if f.is_method else f"Call it: `{name}(…)`."
    else:
        note = f"Its {kinds}: {quoted(visible.names)}." if visible.names else f"It has no {kinds}."
    if twin := twin_with_member(c, f.cls, name, f.is_method):
        said = twins_message(c, f"`{f.cls}` has no {kind} `{name}`, though `{twin}` has", (f.cls, twin))
        return said._replace(code=Code.UNKNOWN_MEMBER)
    notes = (note, *_join_note(name, c)) if f.is_method and f.is_bare else (note,)
    return misspelt(Code.UNKNOWN_MEMBER, f.at, f"`{f.cls}` has no {kind} `{name}`", meant, notes)


@explain.register
def _no_members(f: failed.MemberOfNonClass, c: Context) -> Message:
    """Say that a type that is no class has no such member. An array has only `length`."""
    name, text = f.at.text, f"`{f.found}` has no member `{f.at.text}`"
    if not isinstance(f.found, ArrayType):
        return Message(Code.UNKNOWN_MEMBER, text)
    if name == "length":
        return Message(Code.UNKNOWN_MEMBER, "`length` is a field of an array: leave out the `(…)`")
    notes = ("All that an array has is the field `length`.",)
    return misspelt(Code.UNKNOWN_MEMBER, f.at, text, closest(name, ["length"]), notes)


@explain.register
def _field_of_class(f: failed.FieldOfClass, c: Context) -> Message:
    """Say that `C.f` is wrong, since only objects have fields."""
    text = f"the class `{f.cls}` has no field `{f.at.text}`: only objects have fields"
    return Message(Code.UNKNOWN_MEMBER, text)


@explain.register
def _length_assigned(f: failed.LengthAssigned, c: Context) -> Message:
    return Message(Code.TYPE_MISMATCH, "the `length` of an array cannot be changed")


@explain.register
def _this_not_in_state(f: failed.ThisNotInState, c: Context) -> Message:
    """Say that `this` may lack a member of another state, show what changed its class, and give advice."""
    name, this, owners = f.at.text, f.this, f.owners
    testable = states_worth_testing(c, f.at, None, this.cls, owners)
    if this.change in (None, Change.RECLASSIFICATION):
        text = f"`this` is {a(this.cls)} here, which has no `{name}`"
    elif not f.had_it:
        text = f"all that is known of `this` here is that it is {a(this.cls)}, which has no `{name}`"
    else:
        was = owner_above(this.cls_ignoring_calls, owners) or owner_above(c.owner, owners) or owners[0]
        text = f"`this` may no longer be {a(was)}, so it may have no `{name}`"
    if f.had_it and this.change:
        events = {Change.RECLASSIFICATION: "the `⇓`", Change.CALL: "the call"}
        advice = f"Use it before {events.get(this.change, '`this` changes')}"
        if testable:
            advice += f", test for it with `this instanceof {testable[0].name}`"
    elif (
        this.change is Change.RECLASSIFICATION and not testable and (target := nearest_concrete(c, owners[0]))
    ):
        advice = f"Re-classify to `{target.name}` instead"
    else:
        advice = advice_to_reach(c, (testable or owners)[0], bool(testable))
    message = _message_about_this(c, this, text, note_on_owners(name, owners, advice))
    remedy = remedy_of_testing(c, testable, None, this)
    return message._replace(notes=(*message.notes, *other_ways(remedy, this)), remedy=remedy)


@explain.register
def _object_not_in_state(f: failed.ObjectNotInState, c: Context) -> Message:
    """Say that a receiver other than `this` may lack a member of some state, and give advice.

    If the receiver's class was widened to its root, the message points at the cause: later code that may
    re-classify it, or another thread.
    """
    name, cls, trail = f.at.text, f.cls, None
    related: tuple[Related, ...] = ()
    lost = None
    if f.written and f.written is not cls:
        change = next((part for part in reversed(c.contributions) if cls in part.effect.phi), None)
        if lost := _loss_after(c, f.receiver, cls):
            related, trail = causes_of(lost, c.anchor), trail_of(lost, c.effects)
        elif change and change.node.start >= f.receiver.start and followed_origins(c, f.receiver) is None:
            related = (Related(c.anchor.place(change.node), f"may re-classify any `{cls}`"),)
            trail = c.effects.trail(change.callee, reclassifying([cls])) if change.callee else None
        else:
            why = "another thread may reach this object and re-classify it"
            spawns = [Related(decl.place(at), "a thread starts here") for decl, at in c.spawns or ()]
            related = (Related(c.anchor.place(f.receiver), why), *spawns)
        text = f"this object may no longer be {a(f.written)}, so it may have no `{name}`"
    elif cls.is_state:
        text = f"{a(cls)} has no `{name}`"
    else:
        text = f"this object may be in any state of `{cls}`, so it may have no `{name}`"
    label, note = f"the receiver is {a(cls)} here", note_on_owners(name, f.owners, _advice_on_object(f, c))
    notes = (note, *why_the_same(lost))
    return Message(Code.MEMBER_NOT_IN_STATE, text, label=label, related=related, notes=notes, trail=trail)


def _loss_after(c: Context, receiver: n.Node, root: Class) -> KnownClass | None:
    """Give what is known of a receiver after the first later code that may re-classify it.

    Give None if no such code has been typed, or if the checker does not follow where the receiver came from.
    """
    origins, mark = followed_origins(c, receiver), len(c.contributions)
    while mark and c.contributions[mark - 1].node.start >= receiver.end:
        mark -= 1
    loss = first_loss(c, origins, root, mark) if origins else None
    return loss.as_known(variable_in(c, receiver), root) if loss else None


def _advice_on_object(f: failed.ObjectNotInState, c: Context) -> str:
    """Give advice, without a full stop, on how to reach a state's member through this receiver."""
    receiver = n.without_parens(f.receiver)
    if isinstance(receiver, n.SuperCall) or not any(owner.is_subclass_of(f.cls) for owner in f.owners):
        return "Reach it through a method of the root"
    if is_among_threads(c):
        return AMONG_THREADS
    if not states_worth_testing(c, f.at, receiver, f.cls, f.owners):
        return "Use it while the object is in such a state"
    if isinstance(receiver, n.FieldAccess) or isinstance(c.targets.get(receiver), Field):
        return "Only variables are followed, so copy the field to a local and test that with `instanceof`"
    if f.written and f.written is not f.cls and not isinstance(receiver, n.NewObject):
        return "Put the later value in a local first, and then test the object with `instanceof`"
    return "Put the object in a local and test that with `instanceof`"


@explain.register
def _super_not_in_state(f: failed.SuperNotInState, c: Context) -> Message:
    """Say that `this` may have left the class whose code a `super` call would run."""
    what = "`super(…)`" if f.method.is_constructor else f"`super.{f.method.name}`"
    text = f"`this` may no longer be {a(f.needed)}, so {what} cannot run on it"
    note = f"{what} runs code of `{f.needed}`. Call it before `this` changes class."
    return _message_about_this(c, f.this, text, note)


def _message_about_this(c: Context, this: KnownClass, text: str, note: str) -> Message:
    """Build a `member-not-in-state` message that shows the class of `this` and the changes that led to it."""
    label = f"`this` is {a(this.cls)} here"
    related, trail, notes = causes_of(this, c.anchor), trail_of(this, c.effects), [note]
    call = next((part for part in reversed(c.contributions) if part.node is this.changed_at), None)
    if this.change is Change.CALL and call and _changes_only_new_objects(call, this.cls):
        related = (Related(c.anchor.place(call.node), f"may re-classify {a(this.cls)}"), *related[1:])
        notes.append(
            f"The call changes another object, but `this` loses its state whenever any `{this.cls}` may be "
            "re-classified. Only for variables does the checker tell objects apart."
        )
    return Message(Code.MEMBER_NOT_IN_STATE, text, label, related, tuple(notes), trail)


def _changes_only_new_objects(call: Contribution, root: Class) -> bool:
    """Tell whether a call has targets under `root`, and the calling body has made all of them itself."""
    return {one.origin.kind for one in call.targets if one.root is root} == {Kind.PLACE}


@explain.register
def _private(f: failed.PrivateAccess, c: Context) -> Message:
    """Say that a private member is used outside its class."""
    what = "the constructor" if f.member.name == CONSTRUCTOR else f"`{f.member.name}`"
    related = declared(f.member, "declared `private` here")
    return Message(Code.PRIVATE_ACCESS, f"{what} is private to `{f.member.owner}`", related=related)


@explain.register
def _field_of_other_state_object(f: failed.FieldOfOtherStateObject, c: Context) -> Message:
    """Say that in StateJ only `this` can reach the fields of a state class."""
    text = f"`{f.field.name}` belongs to the state class `{f.field.owner}`, so only `this` can reach it"
    notes = ("Other objects must call a method, which takes the lock.",)
    return Message(Code.PRIVATE_ACCESS, text, notes=notes)


@explain.register
def _static_on_object(f: failed.StaticOnObject, c: Context) -> Message:
    name, cls = f.method.name, f.method.owner.name
    text = f"`{name}` is static, so it is called on its class: `{cls}.{name}(…)`"
    return Message(Code.UNKNOWN_MEMBER, text)


@explain.register
def _no_static_method(f: failed.NoStaticMethod, c: Context) -> Message:
    name, static = f.at.text, visible_names(c, f.cls, is_method=True, only_static=True)
    notes: tuple[str, ...] = (f"Its static methods: {quoted(static.names)}.",) if static.names else ()
    if name in visible_names(c, f.cls, is_method=True).names:
        notes = (f"`{name}` is an instance method: call it on an object.",)
    if f.is_bare:
        notes += _join_note(name, c)
    near = static.near(name)
    meant = closest(name, [*near, "print"] if f.is_bare else near)
    return misspelt(Code.UNKNOWN_MEMBER, f.at, f"`{f.cls}` has no static method `{name}`", meant, notes)


@explain.register
def _call_at_top_level(f: failed.CallAtTopLevel, c: Context) -> Message:
    """Say that a call in top-level code needs a receiver or a class, unless a built-in one was meant."""
    built_in = ["print"] if c.anchor.source.dialect is Dialect.MCL else ["print", "join"]
    name, meant = f.at.text, closest(f.at.text, built_in)
    notes = () if meant else (f"Write `object.{name}(…)` or `Class.{name}(…)`.",)
    text = f"there is no `this` at top level to call `{name}` on"
    return misspelt(Code.THIS_UNAVAILABLE, f.at, text, meant, notes)


@explain.register
def _argument_count(f: failed.ArgumentCount, c: Context) -> Message:
    text = _wrong_count(title(f.method), len(f.method.parameters), f.given)
    label = f"expected `{f.method.header()}`"
    return Message(Code.ARGUMENT_COUNT, text, label=label, related=declared(f.method))


@explain.register
def _print_count(f: failed.PrintArgumentCount, c: Context) -> Message:
    """Say that `print` takes exactly one argument."""
    notes = ('Join the parts into one string, as in `a + " " + b`.',) if f.given else ()
    return Message(Code.ARGUMENT_COUNT, _wrong_count("`print`", 1, f.given), notes=notes)


@explain.register
def _join_count(f: failed.JoinArgumentCount, c: Context) -> Message:
    """Say that `join` takes no arguments."""
    notes = ("`join()` waits for all the other threads. There is no way to wait for just one.",)
    return Message(Code.ARGUMENT_COUNT, _wrong_count("`join`", 0, f.given), notes=notes)


@explain.register
def _join_in_spawn(f: failed.JoinInSpawn, c: Context) -> Message:
    """Say that only the main thread can wait for the others."""
    notes = ("Only the main thread can wait for all the others. Write `join()` after the `spawn`.",)
    return Message(Code.MISPLACED_STATEMENT, "`join()` cannot stand inside a `spawn`", notes=notes)


def _join_note(name: str, c: Context) -> tuple[str, ...]:
    """Give a note for a call without a receiver in a class, if the built-in `join()` may have been meant."""
    if name != "join" or c.anchor.source.dialect is Dialect.MCL:
        return ()
    return ("The `join()` that waits for the other threads can only stand in the main program.",)


def _wrong_count(what: str, wanted: int, given: int) -> str:
    """Say that `what` takes `wanted` arguments but is given another number."""
    return f"{what} takes {count(wanted, 'argument')}, but is given {given or 'none'}"


@explain.register
def _abstract_super(f: failed.AbstractSuper, c: Context) -> Message:
    """Say that `super.m(…)` names a method that has no body."""
    text = f"`{f.method}` is abstract, so `super` has no body of it to run"
    related = declared(f.method, "declared without a body here")
    return Message(Code.ABSTRACT_NOT_IMPLEMENTED, text, related=related)


@explain.register
def _late_super(f: failed.LateSuper, c: Context) -> Message:
    """Say that `super(…)` must come first in a constructor."""
    return Message(Code.MISPLACED_STATEMENT, "`super(…)` can only be the first statement of a constructor")


@explain.register
def _implied_super_needs_arguments(f: failed.ImpliedSuperNeedsArguments, c: Context) -> Message:
    wanted = count(len(f.constructor.parameters), "argument")
    text = f"{title(f.constructor)} takes {wanted}, but the implied `super()` gives none"
    note = f"Begin a constructor of `{f.at.text}` with `super(…)`, to match `{f.constructor.header()}`."
    return Message(Code.ARGUMENT_COUNT, text, related=declared(f.constructor), notes=(note,))


@explain.register
def _abstract_class(f: failed.AbstractInstantiation, c: Context) -> Message:
    """Say that `new` names an abstract class, and list the subclasses that can be created."""
    below = f.cls.descendants()
    c.reads.update(((f.cls, BELOW), *below))
    concrete = [other.name for other in below if not other.is_abstract and can_write(c, other)]
    notes = (f"Create {quoted(concrete, 'or')} instead.",) if concrete else ()
    remedy = CreateInstead(tuple(concrete)) if concrete else None
    text = f"`{f.cls}` is abstract, so it has no objects of its own"
    return Message(Code.ABSTRACT_INSTANTIATION, text, notes=notes, remedy=remedy)
