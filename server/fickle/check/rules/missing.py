"""What to say about a member that a class lacks, and which member to go on with."""

from __future__ import annotations

from typing import NamedTuple

from ...source.codes import Code
from ...source.diagnostic import Related, Trail
from ...source.place import Place
from ...source.wording import a, closest, quoted
from ...syntax import nodes as n
from ..messages.causes import steps_to
from ..model.dependencies import ANY, BELOW
from ..model.effects import reclassifying
from ..model.result import Change, This
from ..model.symbols import Class, Field, Method
from ..model.types import ERROR, NEVER, VOID, ArrayType, Type
from .context import Context
from .values import wrong_kind


class Receiver(NamedTuple):
    """`node` is None for an implied `this`."""

    node: n.Node | None
    type: Type


def missing_member(
    c: Context, name: n.Name, is_method: bool, cls: Class, receiver: Receiver
) -> Field | Method | None:
    """Report that `cls` lacks a member. If another state has it, that is the one to go on with."""
    is_this = receiver.node is None or type(n.without_parens(receiver.node)) is n.This
    this = c.this if is_this else None
    if not name.text or cls.may_have(name.text) or (this and this.is_unsure):
        return None
    elsewhere = in_other_states(c, cls, name.text, is_method)
    if not elsewhere:
        if not (cls.root and any(state.may_have(name.text) for state in c.family(cls.root))):
            _report_unknown_member(c, name, is_method, cls, is_bare=receiver.node is None)
        return None
    find = c.find_method if is_method else c.find_field
    earlier = [this.meant, c.owner] if this else [_written_class(c, receiver)]
    meant = next((found for was in earlier if was and (found := find(was, name.text))), None)
    owners = [member.owner for member in elsewhere]
    if this:
        _report_this_not_in_state(c, name, this, owners, had_it=meant is not None)
    else:
        _report_other_not_in_state(c, name, cls, receiver, owners)
    return meant or elsewhere[0]


def in_other_states(c: Context, cls: Class, name: str, is_method: bool) -> list[Field | Method]:
    """The topmost declarations of a member in the state classes under the root of `cls`."""
    if cls.root is None:
        return []
    c.reads.add((cls.root, BELOW, name))
    found: list[Field | Method] = []
    for state in c.family(cls.root):
        member = state.members.methods.get(name) if is_method else state.members.fields.get(name)
        if member and not (isinstance(member, Method) and member.overridden()):
            found.append(member)
    return found


def report_super_not_in_state(c: Context, at: n.Node, what: str, this: This, needed: Class) -> None:
    related, trail = _causes(c, this)
    message = f"`this` may no longer be {a(needed)}, so {what} cannot run on it"
    notes = (f"{what} runs code of `{needed}`. Call it before `this` changes class.",)
    c.report(Code.MEMBER_NOT_IN_STATE, at, message, f"`this` is {a(this.cls)} here", related, notes, trail)


def _causes(c: Context, this: This) -> tuple[tuple[Related, ...], Trail | None]:
    steps = steps_to(this)
    related = tuple([Related(Place(c.anchor, step.start, step.end), step.text) for step in steps])
    call = next((step.state for step in steps if step.state.callee), None)
    return related, c.effects.trail(call.callee, reclassifying([call.cls])) if call and call.callee else None


def _report_this_not_in_state(
    c: Context, name: n.Name, this: This, owners: list[Class], had_it: bool
) -> None:
    related, trail = _causes(c, this)
    is_exact = this.change in (None, Change.RECLASSIFICATION)
    if not (is_exact or had_it):
        message = f"all that is known of `this` here is that it is {a(this.cls)}, which has no `{name.text}`"
    elif is_exact:
        message = f"`this` is {a(this.cls)} here, which has no `{name.text}`"
    else:
        was = next((owner for owner in owners if this.meant.is_subclass_of(owner)), None)
        was = was or next((owner for owner in owners if c.owner and c.owner.is_subclass_of(owner)), owners[0])
        message = f"`this` may no longer be {a(was)}, so it may have no `{name.text}`"
    if had_it and this.change:
        event = {Change.RECLASSIFICATION: "the `⇓`", Change.CALL: "the call"}.get(
            this.change, "`this` changes"
        )
        advice = f"Use it before {event}"
    else:
        advice = f"Re-classify first, with `this⇓{owners[0].name}`"
    _report(c, name, message, f"`this` is {a(this.cls)} here", related, owners, advice, trail)


def _report_other_not_in_state(
    c: Context, name: n.Name, cls: Class, receiver: Receiver, owners: list[Class]
) -> None:
    assert receiver.node
    written, related, trail = _written_class(c, receiver), [], None
    advice = "Reach it through a method of the root"
    if written and written is not cls:
        change = next((part for part in reversed(c.contributions) if cls in part.effect.phi), None)
        if change and change.node.start >= receiver.node.start:
            related.append(Related(c.anchor.place(change.node), f"may re-classify any `{cls}`"))
            trail = c.effects.trail(change.callee, reclassifying([cls])) if change.callee else None
        else:
            why = "another thread may reach this object and re-classify it"
            related.append(Related(c.anchor.place(receiver.node), why))
        message = f"this object may no longer be {a(written)}, so it may have no `{name.text}`"
    elif cls.is_state:
        message = f"{a(cls)} has no `{name.text}`"
    else:
        message = f"this object may be in any state of `{cls}`, so it may have no `{name.text}`"
    _report(c, name, message, f"the receiver is {a(cls)} here", tuple(related), owners, advice, trail)


def _report(
    c: Context,
    name: n.Name,
    message: str,
    label: str,
    related: tuple[Related, ...],
    owners: list[Class],
    advice: str,
    trail: Trail | None,
) -> None:
    note = f"`{name.text}` belongs to {quoted(owners)}. {advice}, or move it up to `{owners[0].root}`."
    c.report(Code.MEMBER_NOT_IN_STATE, name, message, label, related, (note,), trail)


def _written_class(c: Context, receiver: Receiver) -> Class | None:
    """The receiver's class before any effect widened it."""
    node = receiver.node and n.without_parens(receiver.node)
    written = c.targets.get(node.name) if isinstance(node, n.NewObject) else receiver.type
    return written if isinstance(written, Class) else None


def visible_names(c: Context, cls: Class, is_method: bool) -> list[str]:
    c.reads.add((cls, ANY))
    members = cls.all_methods() if is_method else cls.all_fields()
    return sorted(name for name, m in members.items() if name and (not m.is_private or m.owner is c.owner))


def _report_unknown_member(c: Context, name: n.Name, is_method: bool, cls: Class, is_bare: bool) -> None:
    kind = "method" if is_method else "field"
    available = visible_names(c, cls, is_method)
    meant = closest(name.text, [*available, "print"] if is_method and is_bare else available)
    if name.text in visible_names(c, cls, not is_method):
        meant = None
        note = (
            f"`{name.text}` is a field: leave out the `(…)`." if is_method else f"Call it: `{name.text}(…)`."
        )
    else:
        note = f"Its {kind}s: {quoted(available)}." if available else f"It has no {kind}s."
    c.report_misspelt(Code.UNKNOWN_MEMBER, name, f"`{cls}` has no {kind} `{name.text}`", meant, (note,))


def not_an_object(c: Context, receiver: n.Node, found: Type, name: n.Name) -> None:
    if found is VOID:
        wrong_kind(c, receiver, found, f"`{name.text}` needs an object before the dot")
    elif found is not ERROR and found is not NEVER:
        notes = ("All that an array has is the field `length`.",) if isinstance(found, ArrayType) else ()
        meant = closest(name.text, ["length"]) if notes else None
        c.report_misspelt(Code.UNKNOWN_MEMBER, name, f"`{found}` has no member `{name.text}`", meant, notes)


def check_access(c: Context, name: n.Node, member: Field | Method) -> None:
    if member.is_private and member.owner is not c.owner:
        what = (
            "the constructor" if isinstance(member, Method) and member.is_constructor else f"`{member.name}`"
        )
        declared = Related(member, "declared `private` here")
        c.report(Code.PRIVATE_ACCESS, name, f"{what} is private to `{member.owner}`", related=(declared,))
