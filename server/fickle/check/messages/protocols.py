"""The messages for failures of the rules for promises, and for the states of parameters and results."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import a, closest, did_you_mean, quoted
from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..failures import protocols as failed
from ..model.result import KnownClass
from ..model.symbols import Class, Field, Local
from ..rules.context import Context
from ..rules.known import is_this
from ..rules.targets import first_loss, followed_origins
from ..rules.threads import is_among_threads
from .aliases import why_the_same
from .causes import causes_of, trail_of
from .message import Message, cannot_become, declared, explain, title
from .possible_classes import states_worth_testing
from .ways import AMONG_THREADS, advice_to_reach, advice_to_reclassify, other_ways, remedy_of_testing


@explain.register
def _not_a_state_of(f: failed.NotAStateOf, c: Resolver) -> Message:
    """Say that in `T⇓C` the type is no root class, or the class is not one of its states."""
    if not (isinstance(f.declared, Class) and f.declared.root):
        text = f"`{f.declared}` is not a root class, so it has no state `{f.cls}`"
    else:
        text = f"`{f.cls}` is not a state class of `{f.declared}`"
    if f.cls.is_state:
        note = f"`{f.cls}` is a state of `{f.cls.root}`, so it is written `{f.cls.root}⇓{f.cls}`."
    else:
        note = (
            f"After `⇓` a type names one of its state classes. To allow any state, write just `{f.declared}`."
        )
    return Message(Code.BAD_RECLASSIFICATION, text, notes=(note,))


@explain.register
def _wrong_state(f: failed.WrongState, c: Context) -> Message:
    """Say that an argument or result may not be in the required state, show why, and give advice."""
    value, method = n.without_parens(f.at), f.method
    target = c.targets.get(value)
    local = target if isinstance(target, Local) else None
    who = f"`{local.name}`" if local else "`this`" if is_this(value) else "this value"
    known, related = _history(f, c, value, local)
    if f.position is None:
        what = f"the result of {title(method)}"
    else:
        what = f"the argument `{method.parameters[f.position][0]}` of {title(method)}"
    meant = known.cls_ignoring_calls if known else f.written
    can_be_there = f.wanted.is_subclass_of(f.found)
    if f.written.is_subclass_of(f.wanted) or meant.is_subclass_of(f.wanted):
        but = "may no longer be one"
    elif can_be_there:
        but = f"may be any `{f.found}`"
    else:
        but = f"is {a(f.found)}"
    remedy = None
    if f.position is not None and is_among_threads(c):
        advice = AMONG_THREADS
    elif f.written is not f.found and f.written.is_subclass_of(f.wanted):
        advice = (
            f"Evaluate the later arguments into locals first, and then make sure that {who} is {a(f.wanted)}"
        )
    elif local or is_this(value):
        testable = states_worth_testing(c, value, value, f.found, [f.wanted])
        advice = advice_to_reach(c, f.wanted, bool(testable), local)
        remedy = remedy_of_testing(c, testable, local, known)
    elif isinstance(value, n.FieldAccess | n.Index) or isinstance(target, Field):
        advice = "Fields and elements have no known state, so copy it to a local and test that"
    elif can_be_there:
        advice = f"Put the object in a local, and test that with `instanceof {f.wanted.name}`"
    else:
        advice = f"Put the object in a `var`, and call a method that promises to leave it {a(f.wanted)}"
    return Message(
        Code.WRONG_STATE,
        f"{what} must be {a(f.wanted)}, but {who} {but}",
        label=f"{who} is {a(f.found)} here",
        related=(*related, *declared(method, f"declared as `{method.header()}`")),
        notes=(f"{advice}.", *why_the_same(known), *other_ways(remedy, known)),
        trail=trail_of(known, c.effects) if known else None,
        remedy=remedy,
    )


def _history(
    f: failed.WrongState, c: Context, value: n.Node, local: Local | None
) -> tuple[KnownClass | None, tuple[Related, ...]]:
    """Give what is known of a value in the wrong state, and the places that explain it.

    The first is None unless the checker has kept the changes that led to the value's class.
    """
    if f.found is f.written:
        known = c.known_at_use.get(value) if isinstance(value, n.Name) else c.this if is_this(value) else None
        return (known, causes_of(known, c.anchor)) if known and known.cls is f.found else (None, ())
    origins = followed_origins(c, value)
    if origins is None:
        if part := next((one for one in c.contributions[f.mark :] if f.found in one.effect.phi), None):
            return None, (
                Related(c.anchor.place(part.node), f"runs later, and may re-classify any `{f.found}`"),
            )
    elif loss := first_loss(c, origins, f.found, f.mark):
        known = loss.as_known(local, f.found)
        return known, causes_of(known, c.anchor)
    shared = Related(c.anchor.place(value), "another thread may reach this object and re-classify it")
    return None, (shared, *[Related(decl.place(at), "a thread starts here") for decl, at in c.spawns or ()])


@explain.register
def _promise_outside_root(f: failed.PromiseOutsideRoot, c: Resolver) -> Message:
    """Say that a method is static, or promises a class that the subject cannot become."""
    if f.subject is None:
        text = f"`{f.method.name}` is static, so it has no receiver to promise anything of"
    else:
        text = cannot_become(f.subject, f.cls)
    note = "A promise names the state in which a method leaves its receiver, or the parameter before the `⇓`."
    return Message(Code.BAD_RECLASSIFICATION, text, notes=(note,))


@explain.register
def _promise_of_no_parameter(f: failed.PromiseOfNoParameter, c: Resolver) -> Message:
    names = [name for name, _ in f.method.parameters]
    meant = closest(f.name.text, names)
    note = (
        f"A promise is about {quoted(names, 'or')}, or without a name"
        if names
        else "Without a name, a promise is"
    )
    notes = (did_you_mean(f.name.text, meant) if meant else f"{note} about the receiver.",)
    return Message(Code.BAD_PROMISE, f"`{f.method.name}` has no parameter `{f.name.text}`", notes=notes)


@explain.register
def _promise_of_no_root(f: failed.PromiseOfNoRoot, c: Resolver) -> Message:
    text = f"no state can be promised of `{f.name}`, since its type `{f.declared}` is not a root class"
    return Message(Code.BAD_PROMISE, text, notes=("Declare the parameter with the root class of the state.",))


@explain.register
def _second_promise(f: failed.SecondPromise, c: Resolver) -> Message:
    who = f"`{f.first.subject.text}`" if f.first.subject else "the receiver"
    first = Related(c.anchor.place(f.first), "first promised here")
    notes = ("Keep one. If the state depends on a `bool` result, write `⇓C else D`.",)
    return Message(Code.BAD_PROMISE, f"there is already a promise about {who}", related=(first,), notes=notes)


@explain.register
def _decides_without_bool(f: failed.DecidesWithoutBool, c: Resolver) -> Message:
    text = (
        f"a promise with `else` needs a `bool` result, but that of `{f.method.name}` is `{f.method.result}`"
    )
    notes = ("`⇓C else D` promises a `C` if the method returns `true`, and a `D` if it returns `false`.",)
    return Message(Code.BAD_PROMISE, text, notes=notes)


@explain.register
def _subject_assigned(f: failed.SubjectAssigned, c: Context) -> Message:
    """Say that a body assigns a parameter that it makes or inherits a promise about."""
    related: tuple[Related, ...] = (Related(c.anchor.place(f.assignment), f"`{f.name}` is assigned here"),)
    if f.promiser is not f.method:
        related += declared(f.promiser, f"it inherits the promise of `{f.promiser}`")
    text = f"`{f.method.name}` promises a state of `{f.name}`, so it cannot assign `{f.name}`"
    notes = ("The promise is about the object that the caller passed. Put the other object in a new local.",)
    return Message(Code.BAD_PROMISE, text, related=related, notes=notes)


@explain.register
def _broken_promise(f: failed.BrokenPromise, c: Context) -> Message:
    """Say that a method may return with a subject in another class than it promises, and show why."""
    cls, known, local = f.wanted, f.known, f.known.variable
    who, result = (
        f"`{local.name}`" if local else "`this`",
        f" `{str(f.result).lower()}`" * (f.result is not None),
    )
    if f.result is None:
        where = "at this `return`" if isinstance(f.exit, n.Return) else "at the end"
    else:
        where = "here" if isinstance(f.exit, n.Literal) else f"where this is{result}"
    related = (
        Related(c.anchor.place(f.exit), f"{who} is {a(known.cls)} {where}"),
        *causes_of(known, c.anchor),
    )
    if f.result is not None and not isinstance(f.exit, n.Literal):
        advice = "Branch with `if`, and end each branch in `true` or `false` once the state is known"
    elif local:
        advice = f"Let every such way through it call a method that promises to leave {who} {a(cls)}"
    else:
        advice = advice_to_reclassify(
            c, cls, opening=f"Let every way {f'to{result}' if result else 'through it'} do"
        )
    if f.promiser is f.method:
        note = f"{advice}, or remove the promise."
    else:
        related += declared(f.promiser, f"it inherits the promise of `{f.promiser}`")
        note = f"{advice}, or remove the promise of `{f.promiser}`."
    found = f"may be any `{known.cls}`" if cls.is_subclass_of(known.cls) else f"is {a(known.cls)}"
    text = f"`{f.method.name}` promises {a(cls)}, but {who} {found} when it returns{result}"
    label = f"must leave {who} {a(cls)}" + (result and f" if it returns{result}")
    return Message(
        Code.BROKEN_PROMISE, text, label=label, related=related, notes=(note, *why_the_same(known))
    )
