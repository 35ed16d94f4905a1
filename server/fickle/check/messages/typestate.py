"""What the rules for `instanceof`, `var` and promises say."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import a
from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..failures import typestate as failed
from ..model.dependencies import ANY
from ..model.result import KnownClass
from ..model.symbols import Class, Method
from ..model.types import NEVER, NULL
from ..rules.context import Context
from ..rules.threads import is_among_threads
from .causes import causes_of, steps_to, trail_of
from .message import Message, cannot_become, declared, explain, is_a
from .ways import AMONG_THREADS, belongs, reclassify, way_to


@explain.register
def _only_in_fickle(f: failed.OnlyInFickle, c: Resolver) -> Message:
    if isinstance(f.at, n.InstanceOf):
        what, note = "`instanceof`", "Call a method that each class or state answers in its own way."
    elif isinstance(f.at, n.Promise):
        what, note = "a promise", "In StateJ the states in which a method ends are always inferred."
    else:
        what, note = "`var`", "Write the variable's type."
    return Message(Code.WRONG_DIALECT, f"{what} belongs to Fickle", notes=(note,))


@explain.register
def _never_an_instance(f: failed.NeverAnInstance, c: Context) -> Message:
    note = f"Neither `{f.found.root or f.found}` nor `{f.cls}` is a subclass of the other."
    return Message(Code.TYPE_MISMATCH, f"{a(f.found)} is never {a(f.cls)}", notes=(note,))


@explain.register
def _nothing_to_infer(f: failed.NothingToInfer, c: Context) -> Message:
    what = "never gives one" if f.found is NEVER else is_a(f.found)
    notes = (f"Write the type of `{f.name}` in place of `var`.",) if f.found is NULL else ()
    text = f"`var` takes the type of `{f.name}` from its value, but this {what}"
    return Message(Code.TYPE_MISMATCH, text, notes=notes)


@explain.register
def _bad_promise(f: failed.BadPromise, c: Resolver) -> Message:
    owner, cls = f.method.owner, f.cls
    if f.method.is_static:
        text = f"`{f.method.name}` is static, so it has no receiver to promise anything of"
    else:
        text = cannot_become(owner, cls)
    note = "A promise names the state in which a method leaves its own receiver."
    return Message(Code.BAD_RECLASSIFICATION, text, notes=(note,))


@explain.register
def _broken_promise(f: failed.BrokenPromise, c: Context) -> Message:
    cls, this = f.promiser.promise, f.this
    assert cls
    is_return = isinstance(f.exit, n.Return)
    where = "at this `return`" if is_return else "at the end"
    related = (
        Related(c.anchor.place(f.exit), f"`this` is {a(this.cls)} {where}"),
        *causes_of(this, c.anchor),
    )
    advice = reclassify(c, cls, "Let every way through it do `this⇓{}`")
    if f.promiser is f.method:
        note = f"{advice}, or remove the promise."
    else:
        related += declared(f.promiser, f"it inherits the promise of `{f.promiser}`")
        note = f"{advice}, or remove the promise of `{f.promiser}`."
    found = f"may be any `{this.cls}`" if cls.is_subclass_of(this.cls) else f"is {a(this.cls)}"
    text = f"`{f.method.name}` promises {a(cls)}, but `this` {found} when it returns"
    return Message(Code.BROKEN_PROMISE, text, f"must leave `this` {a(cls)}", related, (note,))


@explain.register
def _variable_not_in_state(f: failed.VariableNotInState, c: Context) -> Message:
    name, x, cls, known = f.at.text, f.local.name, f.cls, f.known
    loss = known and _loss(known, f.owners)
    was = next((owner for owner in f.owners if known and known.meant.is_subclass_of(owner)), None)
    if not any(owner.is_subclass_of(cls) for owner in f.owners):
        text = f"`{x}` is {a(cls)} here, which has no `{name}`"
    elif was:
        text = f"`{x}` may no longer be {a(was)}, so it may have no `{name}`"
    else:
        text = f"`{x}` may be in any state of `{cls}`, so it may have no `{name}`"
    related = causes_of(known, c.anchor) if known else ()
    if known and loss and all(step.state.node is not loss.node for step in steps_to(known)):
        related = causes_of(loss, c.anchor)[:1] + related
    trail = trail_of(known, c.effects) if known else None
    owner = was or f.owners[0]
    if is_among_threads(c):
        advice = AMONG_THREADS
    # If it may be in the state already, entering it again would reset its fields.
    elif not owner.is_subclass_of(cls) and (way_in := _way_in(c, cls, f.owners)):
        advice = f"Call `{x}.{way_in.name}({'…' if way_in.parameters else ''})` first"
    else:
        advice = way_to(c, owner, cls, f.local)
    notes = (belongs(name, f.owners, advice),)
    return Message(Code.MEMBER_NOT_IN_STATE, text, f"`{x}` is {a(cls)} here", related, notes, trail)


def _way_in(c: Context, cls: Class, owners: list[Class]) -> Method | None:
    """A method of `cls` that promises a state with the member."""
    c.reads.add((cls, ANY))
    for method in cls.all_methods().values():
        promised = (method.promiser() or method).promise
        if promised and not method.is_private and any(c.fits(promised, owner) for owner in owners):
            return method
    return None


def _loss(known: KnownClass, owners: list[Class]) -> KnownClass | None:
    """The change that took the member away, if no join lies between it and here."""
    while len(known.earlier) == 1:
        before = known.earlier[0]
        if any(before.cls.is_subclass_of(owner) for owner in owners):
            return known
        known = before
    return None
