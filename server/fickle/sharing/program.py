"""What checking a file finds out, kept up to date while only its statements change."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ..check.model.remedies import Respell
from ..source.codes import Code
from ..source.diagnostic import Diagnostic, Related
from ..source.wording import a, joined
from . import tree as t
from .cores import Core, cores_with, decide
from .entities import Entities, Entity, Field
from .expectations import Expectation, expectations, uses
from .file import SharingFile
from .rules import Rules, depends_on_receiver, expects_field
from .subtyping import Pair
from .tree import Name, Node

Owner = Entity | None
"""Whose statements they are. None stands for the top level."""
_UNKNOWN = (Code.UNKNOWN_CLASS, Code.UNKNOWN_NAME)


class _Creation(NamedTuple):
    entity: Entity
    place: Node
    why: str


class Program:
    def __init__(self, file: SharingFile) -> None:
        self.file = file
        self.entities = Entities(file)
        self.first = next(iter(self.entities.written), None)
        self.core = Core.INHERITANCE
        self.expected: dict[Entity, list[Expectation]] = {}
        """Empty for a concrete entity."""
        self.created: dict[Entity, dict[Owner, _Creation]] = {}
        """Each with the first place in each owner that creates it."""
        self._decls = file.entities
        self._entity_of = {entity.decl: entity for entity in self.entities.written}
        self._rules = Rules(self.entities)
        self._creations: dict[Owner, list[_Creation]] = {}
        self._deferred: dict[Entity, list[t.Statement]] = {}
        """The statements that are judged for each descendant that is created."""
        self._errors: dict[Owner, list[Diagnostic]] = {}
        self._fitted: dict[Owner, tuple[set[Pair], set[Pair]]] = {}
        """What holds always, and what holds once the owner or a descendant is created."""
        self._mixed_words: list[Diagnostic] = []
        self._check([*self.entities.top_down, None])

    def updated(self) -> Program:
        """After the file's `update`: this program if only statements have changed, and else a new one."""
        if self.file.entities is not self._decls or self.first is None:
            return Program(self.file)
        owners = [self._entity_of[decl] if decl else None for decl in self.file.edited]
        self._check(sorted(owners, key=lambda owner: owner.subtree.start if owner else -1))
        return self

    @property
    def errors(self) -> list[Diagnostic]:
        """All but the syntax errors."""
        in_bodies = [error for owner in sorted(self._errors, key=_position) for error in self._errors[owner]]
        skipped = self.file.skipped_names
        return [
            error
            for error in [*self.entities.errors, *self._mixed_words, *in_bodies]
            if not (error.code in _UNKNOWN and isinstance(error.at, Name) and error.at.text in skipped)
        ]

    @property
    def fitted(self) -> set[Pair]:
        """The types of values, each with the type of a field that it is assigned to."""
        live = _with_ancestors(self.created)
        pairs: set[Pair] = set()
        for owner, (always, if_live) in self._fitted.items():
            pairs |= always | if_live if owner in live else always
        return pairs

    def first_creation(self, entity: Entity) -> Related:
        _, place, why = min(self.created[entity].values(), key=_order)
        return Related(place.span, why)

    def is_shared(self, field: Field, seen_from: Entity) -> bool:
        """Whether the objects made from an entity have one value of the field between them."""
        if self.core is not Core.DELEGATION:
            return field.decl.marker is not None
        return field.owner is not seen_from or bool(seen_from.children and seen_from not in self.created)

    def _check(self, edited: list[Owner]) -> None:
        """Parents come before their children."""
        self.file.edited.clear()
        self._settle_core()
        affected = set(edited)
        recreated = [entity for owner in edited for entity in self._note_creations(owner)]
        affected.update(_with_ancestors(recreated) & self._deferred.keys() if self._deferred else ())
        for entity in self._settle_expectations([owner for owner in edited if owner]):
            affected.update(self.created.get(entity, ()))
        for owner in affected:
            self._fitted[owner] = set(), set()
            self._errors[owner] = self._check_creations(owner)
            self._errors[owner] += self._check_bodies(owner) if owner else self._check_main()
            if not self._errors[owner]:
                del self._errors[owner]

    def _settle_core(self) -> None:
        if self.first is None:
            return
        head, self._mixed_words = self.first.decl.head, []
        self.core, _ = decide(head.text, list(self.file.words))
        if any(word not in self.core.words for word in self.file.words):
            keywords = self.file.keywords
            core, index = decide(head.text, [keyword.text for keyword in keywords])
            self.core, deciding = core, head if index is None else keywords[index]
            self._mixed_words = [
                self._mixed(one, core, deciding) for one in keywords if one.text not in core.words
            ]

    def _mixed(self, keyword: Name, core: Core, deciding: Name) -> Diagnostic:
        owners = joined([str(owner) for owner in cores_with(keyword.text)])
        message = f"`{keyword.text}` belongs to {owners}, but this file uses {core}"
        related = (Related(deciding, f"this makes it {core}"),)
        word = core.word_for(keyword.text)
        # `super.m()` and `delegated m()` differ by more than the word.
        is_one_word = word and "super" not in (word, keyword.text)
        note = (
            f"In {core} it is `{word}`." if word else "A field is shared by all that delegate to its object."
        )
        remedy = Respell(word) if is_one_word else None
        return Diagnostic(Code.MIXED_CORES, keyword, message, "", related, (note,), remedy=remedy)

    def _settle_expectations(self, edited: list[Entity]) -> set[Entity]:
        """Gives the entities whose expectations have changed."""
        changed: set[Entity] = set()
        for top in edited:
            pending = [] if top in changed else [top]
            for entity in pending:
                missing = expectations(entity, self.expected[entity.parent] if entity.parent else [])
                if missing != self.expected.get(entity):
                    self.expected[entity] = missing
                    changed.add(entity)
                    pending += entity.children
        return changed

    def _new_objects(self, owner: Owner) -> list[t.Create]:
        return [
            one.value
            for one in (owner.statements() if owner else self.file.main)
            if isinstance(one, t.Assign) and isinstance(one.value, t.Create) and not one.is_guessed
        ]

    def _note_creations(self, owner: Owner) -> set[Entity]:
        """Gives the entities that the owner creates, or did before."""
        first, new = self.first, []
        if owner is None and first and not all(statement.is_guessed for statement in self.file.main):
            new.append(_Creation(first, first.decl.name, f"the top-level statements run on {a(first)}"))
        for value in self._new_objects(owner):
            if entity := self.entities.named.get(value.entity.text):
                new.append(_Creation(entity, value, f"`{entity}` is created here"))
        before = {one.entity for one in self._creations.get(owner, ())}
        for entity in before:
            del self.created[entity][owner]
            if not self.created[entity]:
                del self.created[entity]
        self._creations[owner] = new
        for one in new:
            self.created.setdefault(one.entity, {}).setdefault(owner, one)
        return before | {one.entity for one in new}

    def _check_creations(self, owner: Owner) -> list[Diagnostic]:
        errors: list[Diagnostic] = []
        for value in self._new_objects(owner):
            self.entities.resolve(value.entity, errors)
        for entity, place, why in self._creations[owner]:
            errors += self._rules.creation(entity, self.expected[entity], place, why)
        return errors

    def _check_bodies(self, entity: Entity) -> list[Diagnostic]:
        """A statement whose typing depends on the receiver is judged for each entity that is created.

        A descendant only adds members, so what is right for the entity itself is right for them all.
        """
        (always, if_live), errors, deferred = self._fitted[entity], [], []
        for statement in entity.statements():
            fitted: set[Pair] = set()
            if not depends_on_receiver(statement, entity):
                errors += self._rules.statement(statement, entity, always)
            elif expects_field(statement, entity) or self._rules.statement(statement, entity, fitted):
                deferred.append(statement)
            else:
                if_live |= fitted
        self._deferred.pop(entity, None)
        if deferred:
            self._deferred[entity] = deferred
            errors += self._check_deferred(entity)
        return errors

    def _check_deferred(self, entity: Entity) -> list[Diagnostic]:
        """Each is blamed for the first creation that makes it wrong."""
        made = [self.created[one] for one in (entity, *entity.descendants()) if one in self.created]
        creations = sorted((min(one.values(), key=_order) for one in made), key=_order)
        errors: list[Diagnostic] = []
        for statement in self._deferred[entity]:
            for receiver, place, why in creations:
                if found := self._rules.statement(statement, receiver, self._fitted[entity][0]):
                    errors += [replace(one, related=(*one.related, Related(place, why))) for one in found]
                    break
        return errors

    def _check_main(self) -> list[Diagnostic]:
        first, errors = self.first, list[Diagnostic]()
        for statement in self.file.main if first or not self.file.errors else ():
            if not statement.is_guessed:
                errors += filter(None, [self._rules.top_level_name(use, first) for use in uses(statement)])
            errors += self._rules.statement(statement, first, self._fitted[None][0]) if first else []
        return errors


def _position(owner: Owner) -> float:
    return owner.decl.start if owner else float("inf")


def _order(creation: _Creation) -> int:
    """The main object's place is the first entity's name, so it comes before the others."""
    return creation.place.start


def _with_ancestors(entities: Iterable[Entity]) -> set[Entity]:
    found: set[Entity] = set()
    for start in entities:
        for entity in start.chain():
            if entity in found:
                break
            found.add(entity)
    return found
