"""The paper's three translations, which form a ring, and their compositions."""

from __future__ import annotations

from ..source.codes import Code
from ..source.diagnostic import Diagnostic, Related
from ..source.text import Text, decode
from ..source.wording import quoted
from ..syntax.format import Change, apply_changes, format_changes
from .cores import Core
from .entities import Entity, Field
from .file import SharingFile
from .program import Program
from .rewording import Rewording
from .traits import Splitting


class NotTranslatableError(Exception):
    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics[0].message)
        self.diagnostics = diagnostics


def translate(program: Program, goal: Core) -> str:
    """A program without errors, in another core. Raises `NotTranslatableError`."""
    ring = list(Core)
    core, text = program.core, str(program.file.text)
    while core is not goal:
        text = _STEPS[core](program)
        core = ring[(ring.index(core) + 1) % len(ring)]
        # The core is not read back: a program that shares nothing does not show which it is in.
        program = program if core is goal else Program(SharingFile(program.file.path, Text.of(text)))
    return text


def inheritance_to_delegation(program: Program) -> str:
    file = SharingFile(program.file.path, Text.of(Splitting(program).text()))
    return decode(apply_changes(file.text.data, format_changes(file)))


def delegation_to_concatenation(program: Program) -> str:
    delegates = [entity for entity in program.entities.written if entity.children]
    both = [entity for entity in delegates if entity in program.created and _own_fields(entity)]
    if both:
        raise NotTranslatableError([_plays_both_roles(program, entity) for entity in both])
    fields = [field.decl.start for entity in delegates for field in _own_fields(entity)]
    return Rewording(
        program, Core.CONCATENATION, [Change(start, start, b"shared ") for start in fields]
    ).text()


def concatenation_to_inheritance(program: Program) -> str:
    return Rewording(program, Core.INHERITANCE).text()


_STEPS = {
    Core.INHERITANCE: inheritance_to_delegation,
    Core.DELEGATION: delegation_to_concatenation,
    Core.CONCATENATION: concatenation_to_inheritance,
}


def _own_fields(entity: Entity) -> list[Field]:
    return [member for member in entity.declared if isinstance(member, Field)]


def _plays_both_roles(program: Program, entity: Entity) -> Diagnostic:
    file, heir = program.file, entity.children[0]
    names = quoted(field.name for field in _own_fields(entity))
    message = f"`{entity}` has fields, and is both created and delegated to, which no other core can express"
    related = (
        program.created[entity],
        Related(file.span(heir.decl.parent or heir.decl.name), f"`{heir}` delegates to it here"),
    )
    notes = (
        f"Each clone has its own {names}, while all that delegate to `{entity}` share the prototype's.",
        "Move the fields that are meant to be shared into an object that is never cloned.",
    )
    return Diagnostic(Code.NOT_TRANSLATABLE, file.span(entity.decl.name), message, "", related, notes)
