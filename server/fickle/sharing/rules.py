"""The type system, which is the same in all three cores."""

from __future__ import annotations

from typing import NamedTuple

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
    """A premise: the last name of a path, in the type of its holder."""

    path: t.Path
    holder: Entity | None
    member: Member | None
    errors: list[Diagnostic]


class Fits(NamedTuple):
    """A premise: `given` <: `wanted`."""

    given: Entity
    wanted: Entity
    errors: list[Diagnostic]


class Rules:
    """Their answers depend only on what the entities declare."""

    def __init__(self, entities: Entities) -> None:
        self._entities = entities
        self._subtyping = Subtyping()
        self.premises: list[LookedUp | Fits] | None = None
        """Where `statement` notes them, if a derivation is asked for."""

    def creation(self, entity: Entity, missing: list[Expectation], place: Node, why: str) -> list[Diagnostic]:
        if not missing or entity.is_doubtful:
            return []
        message = f"`{entity}` is not concrete: it expects {joined([str(one) for one in missing])}"
        related = tuple(
            Related(one.use.name, f"`{one.owner}` uses `{one.use.name.text}` here")
            for one in missing[:_MOST_RELATED]
        )
        notes = [note for one in missing[:_MOST_RELATED] if (note := _near_miss(one, entity))]
        label = why if place is entity.decl.name else "so it cannot be created"
        advice = "Declare what is missing, or create a descendant that has it."
        return [Diagnostic(Code.NOT_CONCRETE, place, message, label, related, (*notes, advice))]

    def top_level_name(self, use: Use, first: Entity | None) -> Diagnostic | None:
        span, name = use.name, use.name.text
        if first is None:
            message = f"`{name}` is unknown: top-level statements run on the first entity, and there is none"
            return Diagnostic(Code.UNKNOWN_NAME, span, message)
        if use.member_of(first) or first.is_doubtful:
            return None
        if use.kind == OVERRIDDEN:
            return Diagnostic(Code.UNKNOWN_NAME, span, f"no ancestor of `{first}` has a method `{name}`")
        message = f"`{first}`, on which the top-level statements run, has no {use.kind} `{name}`"
        return self._lacking(Code.UNKNOWN_NAME, use, first, message)

    def statement(self, statement: t.Statement, receiver: Entity, fitted: set[Pair]) -> list[Diagnostic]:
        errors: list[Diagnostic] = []
        if isinstance(statement, t.Call):
            self._path(statement.path, "method", receiver, errors)
        elif isinstance(statement, t.Assign):
            target, value = self._path(statement.target, "field", receiver, errors), statement.value
            given = self._value(value, receiver, errors) if value else None
            if value and given and isinstance(target, Field) and target.type:
                fitted.add((given, target.type))
                if obstacle := self._subtyping.obstacle(given, target.type):
                    message = f"{a(given)} does not fit the field `{target.name}`, which is {a(target.type)}"
                    span, label = value, f"this is {a(given)}"
                    errors.append(Diagnostic(Code.TYPE_MISMATCH, span, message, label, notes=(obstacle,)))
                if self.premises is not None:
                    self.premises.append(Fits(given, target.type, errors[-1:] if obstacle else []))
        return [] if statement.is_guessed else errors

    def _value(
        self, value: t.Create | t.Receiver | t.Path, receiver: Entity, errors: list[Diagnostic]
    ) -> Entity | None:
        if isinstance(value, t.Path):
            member = self._path(value, "field", receiver, errors)
            return member.type if isinstance(member, Field) else None
        return self._entities.named.get(value.entity.text) if isinstance(value, t.Create) else receiver

    def _path(self, path: t.Path, kind: str, receiver: Entity, errors: list[Diagnostic]) -> Member | None:
        """What the receiver itself lacks is an expectation, and is not reported here."""
        use = Use(path.name, kind)
        holder = holder_type(path, receiver)
        member = use.member_of(holder) if holder else None
        reported = len(errors)
        if path.holder and holder and not (member or holder.is_doubtful):
            message = f"`{path.holder.text}` is {a(holder)}, which has no {kind} `{path.name.text}`"
            errors.append(self._lacking(Code.UNKNOWN_MEMBER, use, holder, message))
        if self.premises is not None:
            self.premises.append(LookedUp(path, holder, member, errors[reported:]))
        return member

    def _lacking(self, code: Code, use: Use, entity: Entity, message: str) -> Diagnostic:
        names = [name for name, member in entity.members.items() if member.kind == use.kind]
        other = entity.members.get(use.name.text)
        note = (
            f"`{other.name}` is a {other.kind}." if other else f"Its {use.kind}s: {quoted(names) or 'none'}."
        )
        meant = None if other else closest(use.name.text, names)
        return misspelt(code, use.name, message, meant, note)


def holder_type(path: t.Path, receiver: Entity) -> Entity | None:
    """The entity in which a path's last name is looked up."""
    if path.holder is None:
        return receiver
    field = receiver.field(path.holder.text)
    return field.type if field else None


def depends_on_receiver(statement: t.Statement, entity: Entity) -> bool:
    is_receiver = isinstance(statement, t.Assign) and isinstance(statement.value, t.Receiver)
    return is_receiver or expects_field(statement, entity)


def expects_field(statement: t.Statement, entity: Entity) -> bool:
    return any(use.kind == "field" and not use.member_of(entity) for use in uses(statement))


def _near_miss(expectation: Expectation, entity: Entity) -> str | None:
    name, kind = expectation.use.name.text, expectation.use.kind
    if kind == OVERRIDDEN:
        return None
    if other := entity.members.get(name):
        return f"`{entity}` has `{name}`, but as a {other.kind}."
    meant = closest(name, [other for other, member in entity.members.items() if member.kind == kind])
    return meant and f"Is `{name}` a misspelling of `{meant}`?"
