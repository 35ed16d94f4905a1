"""Checks a `.sharing` file, and keeps the result up to date while only its statements change.

Results are kept by owner, which is the entity whose methods hold a statement, or the top level. Most
statements are typed once. One that may be right for some receivers and wrong for others is deferred: it is
typed again for each entity at or below its owner that the program creates.

Take `class A { m() { x = this } }` and `class B extends A { B x }`. The assignment is deferred, since `A`
only expects `x`. An edit that adds `new B` to another entity rechecks that entity and also `A`, whose
assignment is then typed with a `B` as the receiver.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ..check.model.remedies import Respell
from ..source.codes import Code
from ..source.diagnostic import Diagnostic, Related
from ..source.wording import a, joined
from . import tree as t
from .cores import Core, cores_with, decide_core
from .entities import Entities, Entity, Field
from .expectations import Expectation, expectations, uses
from .file import SharingFile
from .rules import Rules, depends_on_receiver, expects_field
from .subtyping import Pair
from .tree import Name, Node

Owner = Entity | None
"""The entity whose methods hold some statements, or None for the top-level statements."""
_UNKNOWN = (Code.UNKNOWN_CLASS, Code.UNKNOWN_NAME)


class _Creation(NamedTuple):
    """A place at which an entity is created, with the words that explain it in a message."""

    entity: Entity
    place: Node
    why: str


class Program:
    """A checked `.sharing` file: its entities, its core, what is expected and created, and its errors."""

    def __init__(self, file: SharingFile) -> None:
        self.file = file
        self.entities = Entities(file)
        self.first = next(iter(self.entities.written), None)
        """The first entity, on a new object of which the top-level statements run."""
        self.core = Core.INHERITANCE
        self.expected: dict[Entity, list[Expectation]] = {}
        """The members that each entity expects. The list is empty for a concrete entity."""
        self.created: dict[Entity, dict[Owner, _Creation]] = {}
        """The entities that are created, each with its first creation in each owner."""
        self._declarations = file.entities
        self._entity_of = {entity.decl: entity for entity in self.entities.written}
        self._rules = Rules(self.entities)
        self._creations: dict[Owner, list[_Creation]] = {}
        self._deferred: dict[Entity, list[t.Statement]] = {}
        """Each entity's statements that are typed again for every descendant that is created."""
        self._errors: dict[Owner, list[Diagnostic]] = {}
        self._fitted: dict[Owner, tuple[set[Pair], set[Pair]]] = {}
        """Each owner's share of `fitted`, as two sets of pairs.

        The first always counts. The second counts only if the owner or a descendant is created.
        """
        self._mixed_core_errors: list[Diagnostic] = []
        self._check([*self.entities.top_down, None])

    def updated(self) -> Program:
        """Bring the result up to date after the file's `update`.

        If only statements have changed, this program is rechecked in part and returned. Otherwise a new one
        is made.
        """
        if self.file.entities is not self._declarations or self.first is None:
            return Program(self.file)
        owners = [self._entity_of[decl] if decl else None for decl in self.file.edited]
        self._check(sorted(owners, key=lambda owner: owner.subtree.start if owner else -1))
        return self

    @property
    def errors(self) -> list[Diagnostic]:
        """Every error but the syntax errors. A name that broken text may declare is not called unknown."""
        in_bodies = [one for owner in sorted(self._errors, key=_owner_offset) for one in self._errors[owner]]
        skipped = self.file.skipped_names
        return [
            error
            for error in [*self.entities.errors, *self._mixed_core_errors, *in_bodies]
            if not (error.code in _UNKNOWN and isinstance(error.at, Name) and error.at.text in skipped)
        ]

    @property
    def fitted(self) -> set[Pair]:
        """The pairs of types that assignments relate: a value's type, and that of the field it is put in."""
        live = _with_ancestors(self.created)
        pairs: set[Pair] = set()
        for owner, (always, if_created) in self._fitted.items():
            pairs |= always | if_created if owner in live else always
        return pairs

    def first_creation(self, entity: Entity) -> Related:
        """Point at the first place that creates an entity, which must be among the `created`."""
        _, place, why = min(self.created[entity].values(), key=_creation_offset)
        return Related(place.span, why)

    def is_shared(self, field: Field, seen_from: Entity) -> bool:
        """Whether all objects made from the entity `seen_from` have one value of the field between them."""
        if self.core is not Core.DELEGATION:
            return field.decl.marker is not None
        return field.owner is not seen_from or bool(seen_from.children and seen_from not in self.created)

    def _check(self, edited: list[Owner]) -> None:
        """Recheck the owners in `edited`, which lists parents before children, and all that they affect.

        An entity with deferred statements is affected if an edited owner creates it or a descendant, or did
        before. An owner is affected if it creates an entity whose expectations have changed.
        """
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
        """Decide the file's core, and report each keyword that belongs to another."""
        if self.first is None:
            return
        head, self._mixed_core_errors = self.first.decl.head, []
        self.core, _ = decide_core(head.text, list(self.file.keyword_counts))
        if any(word not in self.core.words for word in self.file.keyword_counts):
            keywords = self.file.keywords
            core, index = decide_core(head.text, [keyword.text for keyword in keywords])
            self.core, deciding = core, head if index is None else keywords[index]
            foreign = [keyword for keyword in keywords if keyword.text not in core.words]
            self._mixed_core_errors = [self._mixed_core_error(one, core, deciding) for one in foreign]

    def _mixed_core_error(self, keyword: Name, core: Core, deciding: Name) -> Diagnostic:
        """Make the error for a keyword that `core` lacks. `deciding` is what settled the core."""
        owners = joined([str(owner) for owner in cores_with(keyword.text)])
        message = f"`{keyword.text}` belongs to {owners}, but this file uses {core}"
        related = (Related(deciding, f"this makes it {core}"),)
        word = core.word_for(keyword.text)
        # `super.m()` and `delegated m()` differ by more than the word.
        is_one_word = word and "super" not in (word, keyword.text)
        wordless = "A field is shared by all that delegate to its object."
        note = f"In {core} it is `{word}`." if word else wordless
        remedy = Respell(word) if is_one_word else None
        return Diagnostic(Code.MIXED_CORES, keyword, message, related=related, notes=(note,), remedy=remedy)

    def _settle_expectations(self, edited: list[Entity]) -> set[Entity]:
        """Work out again what the edited entities and their descendants expect.

        Give the entities whose expectations have changed.
        """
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

    def _create_expressions(self, owner: Owner) -> list[t.Create]:
        """List each `new` or `clone` in an owner's statements, except in those that are guessed."""
        return [
            one.value
            for one in (owner.statements() if owner else self.file.main)
            if isinstance(one, t.Assign) and isinstance(one.value, t.Create) and not one.is_guessed
        ]

    def _note_creations(self, owner: Owner) -> set[Entity]:
        """Update `created` with what an owner creates. Give those entities, and any it created before."""
        first, new = self.first, []
        if owner is None and first and not all(statement.is_guessed for statement in self.file.main):
            new.append(_Creation(first, first.decl.name, f"the top-level statements run on {a(first)}"))
        for value in self._create_expressions(owner):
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
        """Report an owner's creations of entities that do not exist or are not concrete."""
        errors: list[Diagnostic] = []
        for value in self._create_expressions(owner):
            self.entities.resolve(value.entity, errors)
        for entity, place, why in self._creations[owner]:
            errors += self._rules.creation(entity, self.expected[entity], place, why)
        return errors

    def _check_bodies(self, entity: Entity) -> list[Diagnostic]:
        """Give the errors in an entity's methods, and note which of its statements are deferred.

        A descendant only adds members, so a statement that is right for the entity itself need not be
        deferred.
        """
        (always, if_created), errors, deferred = self._fitted[entity], [], []
        for statement in entity.statements():
            fitted: set[Pair] = set()
            if not depends_on_receiver(statement, entity):
                errors += self._rules.statement(statement, entity, always)
            elif expects_field(statement, entity) or self._rules.statement(statement, entity, fitted):
                deferred.append(statement)
            else:
                if_created |= fitted
        self._deferred.pop(entity, None)
        if deferred:
            self._deferred[entity] = deferred
            errors += self._check_deferred(entity, always)
        return errors

    def _check_deferred(self, entity: Entity, fitted: set[Pair]) -> list[Diagnostic]:
        """Type an entity's deferred statements for each created entity at or below it, adding to `fitted`.

        A statement is reported once, for the first creation that makes it wrong.
        """
        made = [self.created[one] for one in (entity, *entity.descendants()) if one in self.created]
        creations = sorted((min(one.values(), key=_creation_offset) for one in made), key=_creation_offset)
        errors: list[Diagnostic] = []
        for statement in self._deferred[entity]:
            for receiver, place, why in creations:
                if found := self._rules.statement(statement, receiver, fitted):
                    errors += [replace(one, related=(*one.related, Related(place, why))) for one in found]
                    break
        return errors

    def _check_main(self) -> list[Diagnostic]:
        """Give the errors in the top-level statements, where a missing member is no mere expectation."""
        first, errors, (always, _) = self.first, list[Diagnostic](), self._fitted[None]
        for statement in self.file.main if first or not self.file.errors else ():
            if not statement.is_guessed:
                errors += filter(None, [self._rules.top_level_name(use, first) for use in uses(statement)])
            errors += self._rules.statement(statement, first, always) if first else []
        return errors


def _owner_offset(owner: Owner) -> float:
    """Give the key that sorts owners in source order, with the top level last."""
    return owner.decl.start if owner else float("inf")


def _creation_offset(creation: _Creation) -> int:
    """Give the key that sorts creations in source order. The main object's comes first."""
    return creation.place.start


def _with_ancestors(entities: Iterable[Entity]) -> set[Entity]:
    """Give the entities together with all their ancestors."""
    found: set[Entity] = set()
    for start in entities:
        for entity in start.chain():
            if entity in found:
                break
            found.add(entity)
    return found
