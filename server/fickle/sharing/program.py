"""The type system, which is the same in all three cores, and what checking a file finds out."""

from __future__ import annotations

from dataclasses import replace

from ..check.model.remedies import Respell
from ..source.codes import Code
from ..source.diagnostic import Diagnostic, Related
from ..source.wording import a, closest, joined, quoted
from ..syntax.nodes import Name, Node
from . import tree as t
from .cores import Core, cores_with, decide
from .entities import Entities, Entity, Field, Member, misspelt
from .expectations import OVERRIDDEN, Expectation, Use, expectations, uses
from .file import SharingFile
from .subtyping import Pair, Subtyping

_MOST_RELATED = 8


class Program:
    def __init__(self, file: SharingFile) -> None:
        self.file = file
        self.entities = Entities(file)
        self.errors = self.entities.errors
        """All but the syntax errors."""
        self.first = next(iter(self.entities.written), None)
        self.core = self._settle_core()
        self.expected: dict[Entity, list[Expectation]] = {}
        """Empty for a concrete entity."""
        self.created: dict[Entity, Related] = {}
        """Each with the first place that creates it."""
        self.fitted: set[Pair] = set()
        """The types of values, each with the type of a field that it is assigned to."""
        self._subtyping = Subtyping()
        for entity in self.entities.top_down:
            self.expected[entity] = expectations(
                entity, self.expected[entity.parent] if entity.parent else []
            )
        self._check_creations()
        self._check_bodies()
        self._check_main()

    def is_shared(self, field: Field, seen_from: Entity) -> bool:
        """Whether the objects made from an entity have one value of the field between them."""
        return field.owner is not seen_from if self.core is Core.DELEGATION else field.decl.marker is not None

    def _settle_core(self) -> Core:
        if self.first is None:
            return Core.INHERITANCE
        keywords = self.file.keywords
        core, index = decide(self.first.decl.head.text, [keyword.text for keyword in keywords])
        deciding = self.first.decl.head if index is None else keywords[index]
        for keyword in keywords:
            if keyword.text not in core.words:
                self.errors.append(self._mixed(keyword, core, deciding))
        return core

    def _mixed(self, keyword: Name, core: Core, deciding: Name) -> Diagnostic:
        owners = joined([str(owner) for owner in cores_with(keyword.text)])
        message = f"`{keyword.text}` belongs to {owners}, but this file uses {core}"
        related = (Related(self.file.span(deciding), f"this makes it {core}"),)
        word = core.word_for(keyword.text)
        # `super.m()` and `delegated m()` differ by more than the word.
        is_one_word = word and "super" not in (word, keyword.text)
        note = (
            f"In {core} it is `{word}`." if word else "A field is shared by all that delegate to its object."
        )
        remedy = Respell(word) if is_one_word else None
        return Diagnostic(
            Code.MIXED_CORES, self.file.span(keyword), message, "", related, (note,), remedy=remedy
        )

    def _check_creations(self) -> None:
        file = self.file
        if self.first and not all(statement.is_guessed for statement in file.main):
            self._create(self.first, self.first.decl.name, f"the top-level statements run on {a(self.first)}")
        for statement in self.entities.statements():
            if isinstance(statement, t.Assign) and isinstance(statement.value, t.Create):
                entity = self.entities.resolve(statement.value.entity, statement.is_guessed)
                if entity and not statement.is_guessed:
                    self._create(entity, statement.value, f"`{entity}` is created here")

    def _create(self, entity: Entity, place: Node, why: str) -> None:
        self.created.setdefault(entity, Related(self.file.span(place), why))
        missing = self.expected[entity]
        if not missing or entity.is_doubtful:
            return
        message = f"`{entity}` is not concrete: it expects {joined([str(one) for one in missing])}"
        related = tuple(
            Related(self.file.span(one.use.name), f"`{one.owner}` uses `{one.use.name.text}` here")
            for one in missing[:_MOST_RELATED]
        )
        notes = [note for one in missing[:_MOST_RELATED] if (note := _near_miss(one, entity))]
        label = why if place is entity.decl.name else "so it cannot be created"
        advice = "Declare what is missing, or create a descendant that has it."
        self.errors.append(
            Diagnostic(Code.NOT_CONCRETE, self.file.span(place), message, label, related, (*notes, advice))
        )

    def _check_bodies(self) -> None:
        """A statement whose typing depends on the receiver is judged for each entity that is created."""
        deferred: dict[Entity, list[t.Statement]] = {}
        for entity in self.entities.written:
            for statement in entity.statements():
                if _depends_on_receiver(statement, entity):
                    deferred.setdefault(entity, []).append(statement)
                else:
                    self.errors += self._statement(statement, entity)
        reported: set[t.Statement] = set()
        for receiver, creation in self.created.items():
            for statement in [one for entity in receiver.chain() for one in deferred.get(entity, ())]:
                if statement not in reported and (errors := self._statement(statement, receiver)):
                    reported.add(statement)
                    self.errors += [replace(one, related=(*one.related, creation)) for one in errors]

    def _check_main(self) -> None:
        for statement in self.file.main:
            if not statement.is_guessed:
                self.errors += filter(None, [self._top_level_name(use) for use in uses(statement)])
            self.errors += self._statement(statement, self.first) if self.first else []

    def _top_level_name(self, use: Use) -> Diagnostic | None:
        first, span, name = self.first, self.file.span(use.name), use.name.text
        if first is None:
            message = f"`{name}` is unknown: top-level statements run on the first entity, and there is none"
            return None if self.file.errors else Diagnostic(Code.UNKNOWN_NAME, span, message)
        if use.member_of(first) or first.is_doubtful:
            return None
        if use.kind == OVERRIDDEN:
            return Diagnostic(Code.UNKNOWN_NAME, span, f"no ancestor of `{first}` has a method `{name}`")
        message = f"`{first}`, on which the top-level statements run, has no {use.kind} `{name}`"
        return self._lacking(Code.UNKNOWN_NAME, use, first, message)

    def _statement(self, statement: t.Statement, receiver: Entity) -> list[Diagnostic]:
        errors: list[Diagnostic] = []
        if isinstance(statement, t.Call):
            self._path(statement.path, "method", receiver, errors)
        elif isinstance(statement, t.Assign):
            target, value = self._path(statement.target, "field", receiver, errors), statement.value
            given = self._value(value, receiver, errors) if value else None
            if value and given and isinstance(target, Field) and target.type:
                self.fitted.add((given, target.type))
                if obstacle := self._subtyping.obstacle(given, target.type):
                    message = f"{a(given)} does not fit the field `{target.name}`, which is {a(target.type)}"
                    span, label = self.file.span(value), f"this is {a(given)}"
                    errors.append(Diagnostic(Code.TYPE_MISMATCH, span, message, label, notes=(obstacle,)))
        return [] if statement.is_guessed else errors

    def _value(
        self, value: t.Create | t.Receiver | t.Path, receiver: Entity, errors: list[Diagnostic]
    ) -> Entity | None:
        if isinstance(value, t.Path):
            member = self._path(value, "field", receiver, errors)
            return member.type if isinstance(member, Field) else None
        return self.entities.named.get(value.entity.text) if isinstance(value, t.Create) else receiver

    def _path(self, path: t.Path, kind: str, receiver: Entity, errors: list[Diagnostic]) -> Member | None:
        """What the receiver itself lacks is an expectation, and is not reported here."""
        use = Use(path.name, kind)
        holder = holder_type(path, receiver)
        member = use.member_of(holder) if holder else None
        if path.holder and holder and not (member or holder.is_doubtful):
            message = f"`{path.holder.text}` is {a(holder)}, which has no {kind} `{path.name.text}`"
            errors.append(self._lacking(Code.UNKNOWN_MEMBER, use, holder, message))
        return member

    def _lacking(self, code: Code, use: Use, entity: Entity, message: str) -> Diagnostic:
        names = [name for name, member in entity.members.items() if member.kind == use.kind]
        other = entity.members.get(use.name.text)
        note = (
            f"`{other.name}` is a {other.kind}." if other else f"Its {use.kind}s: {quoted(names) or 'none'}."
        )
        meant = None if other else closest(use.name.text, names)
        return misspelt(code, self.file.span(use.name), message, meant, note)


def holder_type(path: t.Path, receiver: Entity) -> Entity | None:
    """The entity in which a path's last name is looked up."""
    if path.holder is None:
        return receiver
    field = receiver.field(path.holder.text)
    return field.type if field else None


def _depends_on_receiver(statement: t.Statement, entity: Entity) -> bool:
    if isinstance(statement, t.Assign) and isinstance(statement.value, t.Receiver):
        return True
    return any(use.kind == "field" and not use.member_of(entity) for use in uses(statement))


def _near_miss(expectation: Expectation, entity: Entity) -> str | None:
    name, kind = expectation.use.name.text, expectation.use.kind
    if kind == OVERRIDDEN:
        return None
    if other := entity.members.get(name):
        return f"`{entity}` has `{name}`, but as a {other.kind}."
    meant = closest(name, [other for other, member in entity.members.items() if member.kind == kind])
    return meant and f"Is `{name}` a misspelling of `{meant}`?"
