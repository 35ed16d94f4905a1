"""Hover: an entity's structural type and what it expects, and where a member comes from."""

from __future__ import annotations

from ....sharing.cores import Core
from ....sharing.entities import Entity, Field, Member
from ....sharing.expectations import OVERRIDDEN
from ....sharing.occurrences import Occurrence, entity_at, occurrence_at
from ....sharing.program import Program
from ....source.place import Span
from ....source.wording import joined, quoted
from ...records import Hover
from ...support.doc_comments import comment_on
from ...support.markdown import code_block, prose

_MOST_MEMBERS = 60


def hover(program: Program, offset: int) -> Hover | None:
    occurrence = occurrence_at(program, offset)
    if occurrence is None:
        return _receiver(program, offset)
    meanings = occurrence.meanings(program)
    paragraphs = [*_expectation(occurrence, meanings)]
    if len(meanings) == 1:
        paragraphs = [*describe(program, meanings[0]), *paragraphs, *documentation(program, meanings[0])]
    return Hover("\n\n".join(paragraphs), occurrence.name.span) if paragraphs else None


def header(program: Program, entity: Entity) -> str:
    words = program.core.words
    return f"{words.entity} {entity}" + (f" {words.link} {entity.parent}" if entity.parent else "")


def concreteness(program: Program, entity: Entity) -> str:
    missing = [str(one) for one in program.expected[entity]]
    if entity.is_doubtful:
        return f"An error may hide members of `{entity}`."
    return (
        f"`{entity}` expects {joined(missing)}, so it cannot be created."
        if missing
        else f"`{entity}` is concrete."
    )


def describe(program: Program, symbol: Entity | Member) -> list[str]:
    if isinstance(symbol, Entity):
        return [_code(f"{header(program, symbol)}\n{_structure(symbol)}"), concreteness(program, symbol)]
    if isinstance(symbol, Field):
        marker = f"{symbol.decl.marker.text} " if symbol.decl.marker else ""
        return [_code(f"{marker}{symbol}"), f"Field of `{symbol.owner}`. {_sharing(program, symbol)}"]
    above = symbol.overridden()
    overriding = f", overriding that of `{above.owner}`" if above else ""
    return [_code(str(symbol)), f"Method of `{symbol.owner}`{overriding}."]


def documentation(program: Program, symbol: Entity | Member) -> list[str]:
    comment = comment_on(symbol.decl.span, may_trail=isinstance(symbol, Field))
    return ["---", prose(comment)] if comment else []


def _structure(entity: Entity) -> str:
    members = [str(member) for _, member in sorted(entity.members.items())]
    if len(members) > _MOST_MEMBERS:
        members[_MOST_MEMBERS:] = [f"// and {len(members) - _MOST_MEMBERS} more"]
    if sum(map(len, members)) < _MOST_MEMBERS:
        return f"{{ {'; '.join(members)}{' ' * bool(members)}}}"
    return "{\n  " + ";\n  ".join(members) + "\n}"


def _sharing(program: Program, field: Field) -> str:
    if program.core is Core.DELEGATION:
        shared = f"All that delegate to `{field.owner}` share it. " if field.owner.children else ""
        return f"{shared}Each clone of `{field.owner}` has its own."
    if field.decl.marker is None:
        return "Each object has its own."
    if program.core is Core.INHERITANCE:
        return "It is one cell, in the class."
    return f"Each object has a copy, and a write updates the whole clone family of `{field.owner}`."


def _expectation(occurrence: Occurrence, meanings: list[Entity | Member]) -> list[str]:
    entity, name = occurrence.within, occurrence.name.text
    owners = [one.owner for one in meanings if not isinstance(one, Entity)]
    if occurrence.kind == OVERRIDDEN and not meanings:
        return [f"`{entity}` expects a method `{name}` above it, and no ancestor has one."]
    if occurrence.holder:
        return [f"Declared by {quoted(owners)}."] if len(owners) > 1 else []
    if occurrence.kind in ("entity", OVERRIDDEN) or any(one is entity.members.get(name) for one in meanings):
        return []
    if any(member.decl.name is occurrence.name for member in entity.declared):
        return []
    suppliers = f"It is supplied by {quoted(owners)}." if owners else "No descendant supplies it."
    return [f"`{entity}` expects the {occurrence.kind} `{name}`. {suppliers}"]


def _receiver(program: Program, offset: int) -> Hover | None:
    words = [one for one in program.file.keywords if one.start <= offset <= one.end]
    entity = entity_at(program, offset)
    if not words or words[0].text not in ("this", "self") or program.first is None:
        return None
    made = [one for one in (entity, *entity.descendants()) if one in program.created] if entity else []
    typed = f"Typed once for each entity that is created: {quoted(made) or 'none is'}."
    paragraphs = [
        _code(f"{words[0].text}: {entity or program.first}"),
        typed if entity else "The main object.",
    ]
    return Hover("\n\n".join(paragraphs), Span(program.file, words[0].start, words[0].end))


def _code(text: str) -> str:
    return code_block(text, "sharing")
