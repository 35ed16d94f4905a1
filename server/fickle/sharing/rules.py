"""The typing rules for statements and creations, which are the same in all three cores."""

from __future__ import annotations

from typing import NamedTuple, assert_never

from ..source.codes import Code
from ..source.diagnostic import Diagnostic, Related
from ..source.wording import a, closest, joined, quoted
from . import tree as t
from .entities import Entities, Entity, Field, Member, misspelt
from .expectations import OVERRIDDEN, Expectation, Use, uses
from .subtyping import Pair, Subtyping
from .tree import Node

_MOST_RELATED = 8


class LookedUp(NamedTuple):
    """A premise of a derivation: the last name of `path` was sought in `holder`, and `member` was found."""

    path: t.Path
    holder: Entity | None
    member: Member | None
    errors: list[Diagnostic]


class Fits(NamedTuple):
    """A premise of a derivation: a value of the type `given` must fit a field of the type `wanted`."""

    given: Entity
    wanted: Entity
    errors: list[Diagnostic]


class Rules:
    """Checks single statements and creations. The answers depend only on what the entities declare."""

    def __init__(self, entities: Entities) -> None:
        self._entities = entities
        self._subtyping = Subtyping()
        self.premises: list[LookedUp | Fits] | None = None
        """If a caller sets this to a list, `statement` adds to it each premise that it checks."""

    def creation(self, entity: Entity, missing: list[Expectation], place: Node, why: str) -> list[Diagnostic]:
        """Report the creation of `entity` at `place` if the entity still expects the members `missing`.

        `why` explains the creation of the main object, which is not written anywhere.
        """
        if not missing or entity.is_doubtful:
            return []
        message = f"`{entity}` is not concrete: it expects {joined([str(one) for one in missing])}"
        shown = missing[:_MOST_RELATED]
        related = tuple(Related(use.name, f"`{owner}` uses `{use.name.text}` here") for use, owner in shown)
        notes = [note for one in shown if (note := _near_miss_note(one, entity))]
        label = why if place is entity.decl.name else "so it cannot be created"
        advice = "Declare what is missing, or create a descendant that has it."
        return [Diagnostic(Code.NOT_CONCRETE, place, message, label, related=related, notes=(*notes, advice))]

    def top_level_name(self, use: Use, first: Entity | None) -> Diagnostic | None:
        """Report a member that a top-level statement uses, if the first entity does not have it."""
        span, name = use.name, use.name.text
        if first is None:
            message = f"`{name}` is unknown: top-level statements run on the first entity, and there is none"
            return Diagnostic(Code.UNKNOWN_NAME, span, message)
        if use.member_of(first) or first.is_doubtful:
            return None
        if use.kind == OVERRIDDEN:
            return Diagnostic(Code.UNKNOWN_NAME, span, f"no ancestor of `{first}` has a method `{name}`")
        message = f"`{first}`, on which the top-level statements run, has no {use.kind} `{name}`"
        return self._unknown_member(Code.UNKNOWN_NAME, use, first, message)

    def statement(self, statement: t.Statement, receiver: Entity, fitted: set[Pair]) -> list[Diagnostic]:
        """Give the errors of a statement whose receiver has the type `receiver`. A guessed one has none.

        For an assignment, the value's type and the field's type are added to `fitted` as a pair.
        """
        errors: list[Diagnostic] = []
        if isinstance(statement, t.MethodCall):
            self._look_up(statement.path, "method", receiver, errors)
        elif isinstance(statement, t.Assign):
            target, value = self._look_up(statement.target, "field", receiver, errors), statement.value
            given = self._type_of(value, receiver, errors) if value else None
            if value and given and isinstance(target, Field) and target.type:
                fitted.add((given, target.type))
                if obstacle := self._subtyping.obstacle(given, target.type):
                    message = f"{a(given)} does not fit the field `{target.name}`, which is {a(target.type)}"
                    label = f"this is {a(given)}"
                    errors.append(Diagnostic(Code.TYPE_MISMATCH, value, message, label, notes=(obstacle,)))
                if self.premises is not None:
                    self.premises.append(Fits(given, target.type, errors[-1:] if obstacle else []))
        elif not isinstance(statement, t.OverriddenCall):  # A missing overridden method is an expectation.
            assert_never(statement)
        return [] if statement.is_guessed else errors

    def _type_of(self, value: t.Value, receiver: Entity, errors: list[Diagnostic]) -> Entity | None:
        """Give the type of an assignment's right side, or None if it is unknown, and add to `errors`."""
        if isinstance(value, t.Path):
            member = self._look_up(value, "field", receiver, errors)
            return member.type if isinstance(member, Field) else None
        if isinstance(value, t.Create):
            return self._entities.named.get(value.entity.text)
        return receiver if isinstance(value, t.Receiver) else assert_never(value)

    def _look_up(self, path: t.Path, kind: str, receiver: Entity, errors: list[Diagnostic]) -> Member | None:
        """Find the field or method that a path names. If the `a` of `a.b` has no `b`, add to `errors`.

        A member that the receiver itself lacks is an expectation, and is not reported here.
        """
        use = Use(path.name, kind)
        holder = holder_type(path, receiver)
        member = use.member_of(holder) if holder else None
        reported = len(errors)
        if path.holder and holder and not (member or holder.is_doubtful):
            message = f"`{path.holder.text}` is {a(holder)}, which has no {kind} `{path.name.text}`"
            errors.append(self._unknown_member(Code.UNKNOWN_MEMBER, use, holder, message))
        if self.premises is not None:
            self.premises.append(LookedUp(path, holder, member, errors[reported:]))
        return member

    def _unknown_member(self, code: Code, use: Use, entity: Entity, message: str) -> Diagnostic:
        """Make the error for a member that `entity` lacks, with a likely spelling or what it does have."""
        names = [name for name, member in entity.members.items() if member.kind == use.kind]
        if other := entity.members.get(use.name.text):
            return misspelt(code, use.name, message, None, f"`{other.name}` is a {other.kind}.")
        note = f"Its {use.kind}s: {quoted(names) or 'none'}."
        return misspelt(code, use.name, message, closest(use.name.text, names), note)


def holder_type(path: t.Path, receiver: Entity) -> Entity | None:
    """Give the entity in which a path's last name is looked up, or None if the holder's type is unknown."""
    if path.holder is None:
        return receiver
    field = receiver.field(path.holder.text)
    return field.type if field else None


def depends_on_receiver(statement: t.Statement, entity: Entity) -> bool:
    """Whether a statement of `entity` may be typed differently for a descendant as the receiver.

    That is so if it assigns the receiver itself, or uses a field that `entity` only expects.
    """
    is_receiver = isinstance(statement, t.Assign) and isinstance(statement.value, t.Receiver)
    return is_receiver or expects_field(statement, entity)


def expects_field(statement: t.Statement, entity: Entity) -> bool:
    """Whether a statement uses a field of the receiver that `entity` does not have."""
    return any(use.kind == "field" and not use.member_of(entity) for use in uses(statement))


def _near_miss_note(expectation: Expectation, entity: Entity) -> str | None:
    """Give a note on a member of `entity` that may have been meant for the expected one, if any."""
    name, kind = expectation.use.name.text, expectation.use.kind
    if kind == OVERRIDDEN:
        return None
    if other := entity.members.get(name):
        return f"`{entity}` has `{name}`, but as a {other.kind}."
    meant = closest(name, [other for other, member in entity.members.items() if member.kind == kind])
    return meant and f"Is `{name}` a misspelling of `{meant}`?"
