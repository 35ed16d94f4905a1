"""Renaming in `.sharing` files.

Types are structural, so a member is renamed in every entity that must go on matching the one that has it.
"""

from __future__ import annotations

import unicodedata

from ....sharing.occurrences import (
    Occurrence,
    has_or_expects,
    namesakes,
    occurrence_at,
    occurrences,
    tied_entities,
)
from ....sharing.program import Program
from ....sharing.tree import Name
from ....source.place import Span
from ....syntax.grammar import SHARING
from ...records import Edit, RefusedError
from ..rename import check_spelling


def prepare_rename(program: Program, offset: int) -> Span:
    """Give the span of the name at `offset`, or raise `RefusedError` if it cannot be renamed."""
    return _name_to_rename(program, offset).name.span


def rename(program: Program, offset: int, new_name: str) -> list[Edit]:
    """Give the edits that rename what is named at `offset`, or raise `RefusedError` to say why not."""
    subject = _name_to_rename(program, offset)
    old, new = subject.name.text, unicodedata.normalize("NFC", new_name.strip())
    check_spelling(new, SHARING.keywords)
    if new == old:
        return []
    if clash := _describe_clash(program, subject, new):
        raise RefusedError(f"Cannot rename `{old}` to `{new}`: {clash}.")
    return [Edit(one.name.span, new) for one in namesakes(program, subject)]


def _name_to_rename(program: Program, offset: int) -> Occurrence:
    """Give the occurrence at `offset`, or raise `RefusedError` if there is none that is safe to rename.

    It is unsafe if a syntax error hides a use of the name, or if it is an unknown entity or an unknown member
    after a dot.
    """
    subject = occurrence_at(program, offset)
    if subject is None:
        raise RefusedError("Only an entity, a field or a method can be renamed.")
    name = subject.name.text
    if name in program.file.skipped_names:
        raise RefusedError(f"Cannot tell what `{name}` means everywhere: mend the syntax errors first.")
    if (subject.holder or subject.kind == "entity") and not subject.meanings(program):
        raise RefusedError(f"`{name}` cannot be renamed, since it is not known what it names.")
    return subject


def _describe_clash(program: Program, subject: Occurrence, new: str) -> str | None:
    """Say why `subject` cannot be called `new`, or give None if it can.

    An entity cannot take a name that is declared or used as an entity's. A member cannot take one that a
    related entity has or expects.
    """
    if subject.kind == "entity":
        if other := program.entities.named.get(new):
            return f"there is already an entity of that name, on {_line_text(other.decl.name)}"
        is_used = any(one.kind == "entity" and one.name.text == new for one in occurrences(program))
        return f"other uses of `{new}` would come to mean it" if is_used else None
    related = tied_entities(program, subject)
    for entity in program.entities.written:
        if entity in related and has_or_expects(program, entity, new):
            if member := entity.members.get(new):
                where = _line_text(member.decl.name)
                return f"`{entity}` already has the {member.kind} `{member.owner}.{new}`, on {where}"
            return f"`{entity}` already expects a member `{new}` ({_line_text(entity.decl.name)})"
    return None


def _line_text(name: Name) -> str:
    """Say where a name stands, as in `line 3`."""
    return f"line {name.span.line_number}"
