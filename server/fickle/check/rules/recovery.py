"""Handles failed lookups: what to report, what to go on with, and when to keep quiet.

A failure that only follows from a mistake that is reported elsewhere gets no diagnostic.
"""

from __future__ import annotations

from typing import NamedTuple

from ...source.spelling import Spellings
from ...syntax import nodes as n
from ..failures import members as failed
from ..failures.expressions import Need, NoThis, WrongKind
from ..failures.typestate import VariableNotInState
from ..model.dependencies import ANY, BELOW
from ..model.symbols import Class, Field, Method
from ..model.types import ERROR, NEVER, VOID, Type
from .context import Context
from .known import is_this, variable_in


class Receiver(NamedTuple):
    """The expression before a dot, and its type. `node` is None for an implied `this`."""

    node: n.Node | None
    type: Type


def missing_member(
    c: Context, name: n.Name, cls: Class, receiver: Receiver, is_method: bool
) -> Field | Method | None:
    """Report that the receiver, looked up at `cls`, lacks a member.

    If another state under the same root has the member, give it so that checking can go on. The state that
    the receiver had earlier is preferred.
    """
    this = c.this if is_this(receiver.node) else None
    local = variable_in(c, receiver.node)
    known = c.known.get(local) if local else None
    if (
        not name.text
        or cls.may_have(name.text)
        or (this and this.follows_error)
        or (known and known.follows_error)
    ):
        return None
    elsewhere = in_other_states(c, cls, name.text, is_method)
    if not elsewhere:
        if not (cls.root and any(state.may_have(name.text) for state in c.root_and_states(cls.root))):
            c.fail(failed.UnknownMember(name, cls, is_method, is_bare=receiver.node is None))
        return None
    find = c.find_method if is_method else c.find_field
    earlier = (
        [this.cls_ignoring_calls, c.owner]
        if this
        else [_written_class(c, receiver), known and known.cls_ignoring_calls]
    )
    meant = next((found for was in earlier if was and (found := find(was, name.text))), None)
    owners = [member.owner for member in elsewhere]
    if this:
        c.fail(failed.ThisNotInState(name, this, owners, had_it=meant is not None))
    elif local and cls is (known.cls if known else local.type):
        c.fail(VariableNotInState(name, local=local, cls=cls, known=known, owners=owners))
    else:
        assert receiver.node
        written = _written_class(c, receiver)
        c.fail(failed.ObjectNotInState(name, receiver=receiver.node, cls=cls, written=written, owners=owners))
    return meant or elsewhere[0]


def in_other_states(c: Context, cls: Class, name: str, is_method: bool) -> list[Field | Method]:
    """Give the methods or fields called `name` that any class under the root of `cls` declares.

    Overriding methods are left out.
    """
    if cls.root is None:
        return []
    c.reads.add((cls.root, BELOW, name))
    found: list[Field | Method] = []
    for state in c.root_and_states(cls.root):
        member = state.members.methods.get(name) if is_method else state.members.fields.get(name)
        if member and not (isinstance(member, Method) and member.overridden()):
            found.append(member)
    return found


def _written_class(c: Context, receiver: Receiver) -> Class | None:
    """Give the class that a receiver had before an effect or another thread widened it for the lookup."""
    node = receiver.node and n.without_parens(receiver.node)
    written = c.targets.get(node.name) if isinstance(node, n.NewObject) else receiver.type
    return written if isinstance(written, Class) else None


def visible_names(c: Context, cls: Class, is_method: bool, only_static: bool = False) -> Spellings:
    """Give the names of a class's methods or fields that the current class may use, for suggestions."""
    c.reads.add((cls, ANY))
    known = cls.cached_spellings = cls.cached_spellings or {}
    key = is_method, only_static, c.owner if c.owner and cls.is_subclass_of(c.owner) else None
    if key not in known:
        members = cls.all_methods() if is_method else cls.all_fields()
        if only_static:
            members = {name: m for name, m in cls.all_methods().items() if m.is_static}
        known[key] = Spellings(
            name for name, m in members.items() if name and (not m.is_private or m.owner is c.owner)
        )
    return known[key]


def not_an_object(c: Context, receiver: n.Node, found: Type, name: n.Name) -> Type:
    """Report that a member `name` is asked of a value of the type `found`, which has no members.

    It gives the type to go on with. A receiver that is *never* or has been reported gets no diagnostic.
    """
    if found is VOID:
        c.fail(WrongKind(receiver, found, Need.OBJECT, name.text))
    elif found is not ERROR and found is not NEVER:
        c.fail(failed.MemberOfNonClass(name, found))
    return NEVER if found is NEVER else ERROR


def not_a_field(c: Context, name: n.Name, cls: Class | None) -> Type:
    """Report a bare name that is neither a local nor a field of `this`, and give the error type.

    `cls` is the class of `this`, or None where there is no `this`.
    """
    field = c.find_field(c.owner, name.text) if c.owner and cls is None else None
    if field:
        c.targets[name] = field
        if field.type is not ERROR:
            c.fail(NoThis(name, field))
    elif (
        name.text and not (c.this and c.this.follows_error) and not (c.owner and c.owner.may_have(name.text))
    ):
        c.reads.update((name.text, ANY))
        named = c.table.resolve(c.scope, name.text)
        is_skipped = named and not isinstance(named, Class) and named.code is None
        if not (is_skipped or (cls and cls.may_have(name.text))):
            if isinstance(named, Class):
                c.targets[name] = named
            c.fail(failed.UnknownName(name, cls))
    return ERROR


def field_of_class(c: Context, receiver: n.Name, name: n.Name) -> Type:
    """Report `C.f`, since only objects have fields, and give the error type."""
    cls = c.class_named(receiver)
    field = c.find_field(cls, name.text) if cls else None
    if field and field.type is ERROR:
        # Its declaration has a reported mistake, such as `static`.
        c.targets[name] = field
    elif cls and (field or not cls.may_have(name.text)):
        c.fail(failed.FieldOfClass(name, cls))
    return ERROR


def call_without_this(c: Context, name: n.Name, own: Method | None) -> Type:
    """Report a call `m(...)` where there is no `this` and no static m, and give the error type.

    `own` is the enclosing class's instance method of that name, if it has one.
    """
    if own:
        c.targets[name] = own
        c.fail(NoThis(name, own))
    elif c.owner is None:
        c.fail(failed.CallAtTopLevel(name))
    elif not c.owner.may_have(name.text):
        c.fail(failed.NoStaticMethod(name, c.owner, is_bare=True))
    return ERROR
