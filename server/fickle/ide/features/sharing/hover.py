"""Hover in `.sharing` files: an entity's type and what it expects, and where a member comes from."""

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
_LONGEST_LINE = 60


def hover(program: Program, offset: int) -> Hover | None:
    """Describe the name, `this` or `self` at `offset`. If a name has several meanings, list their owners."""
    occurrence = occurrence_at(program, offset)
    if occurrence is None:
        return _receiver_hover(program, offset)
    meanings = occurrence.meanings(program)
    paragraphs = _expectation_note(occurrence, meanings)
    if len(meanings) == 1:
        [symbol] = meanings
        paragraphs = [_sharing_code(_declaration(program, symbol)), role(program, symbol), *paragraphs]
        if comment := comment_on(symbol.decl.span, may_trail=isinstance(symbol, Field)):
            paragraphs += ["---", prose(comment)]
    return Hover("\n\n".join(paragraphs), occurrence.name.span) if paragraphs else None


def header(program: Program, entity: Entity) -> str:
    """Write an entity's header in the words of the file's core, such as `class B extends A`."""
    words = program.core.words
    return f"{words.entity} {entity}" + (f" {words.link} {entity.parent}" if entity.parent else "")


def _concreteness(program: Program, entity: Entity) -> str:
    """Say that an entity is concrete, or which members it expects, or that an error leaves this open."""
    if entity.is_doubtful:
        return f"An error may hide members of `{entity}`."
    if missing := [str(one) for one in program.expected[entity]]:
        return f"`{entity}` expects {joined(missing)}, so it cannot be created."
    return f"`{entity}` is concrete."


def role(program: Program, symbol: Entity | Member) -> str:
    """Say whether an entity is concrete, or whose a member is and who shares it or what it overrides."""
    if isinstance(symbol, Entity):
        return _concreteness(program, symbol)
    if isinstance(symbol, Field):
        return f"Field of `{symbol.owner}`. {_who_shares(program, symbol)}"
    above = symbol.overridden()
    overriding = f", overriding that of `{above.owner}`" if above else ""
    return f"Method of `{symbol.owner}`{overriding}."


def _declaration(program: Program, symbol: Entity | Member) -> str:
    """Write a member as it is declared, or an entity's header and its structural type."""
    if isinstance(symbol, Entity):
        return f"{header(program, symbol)}\n{_structural_type(symbol)}"
    marker = symbol.decl.marker if isinstance(symbol, Field) else None
    return f"{marker.text} {symbol}" if marker else str(symbol)


def _structural_type(entity: Entity) -> str:
    """Write an entity's members in braces, in order of name, on one line if they fit. A long list is cut."""
    members = [str(member) for _, member in sorted(entity.members.items())]
    if len(members) > _MOST_MEMBERS:
        members[_MOST_MEMBERS:] = [f"// and {len(members) - _MOST_MEMBERS} more"]
    if sum(map(len, members)) < _LONGEST_LINE:
        return f"{{ {'; '.join(members)}{' ' * bool(members)}}}"
    return "{\n  " + ";\n  ".join(members) + "\n}"


def _who_shares(program: Program, field: Field) -> str:
    """Say which objects share one value of a field, under the file's core."""
    if program.core is Core.DELEGATION:
        shared = f"All that delegate to `{field.owner}` share it. " if field.owner.children else ""
        return f"{shared}Each clone of `{field.owner}` has its own."
    if field.decl.marker is None:
        return "Each object has its own."
    if program.core is Core.INHERITANCE:
        return "It is one cell, in the class."
    return f"Each object has a copy, and a write updates the whole clone family of `{field.owner}`."


def _expectation_note(occurrence: Occurrence, meanings: list[Entity | Member]) -> list[str]:
    """Give a paragraph for a use of a member that its entity only expects, saying who supplies it.

    After a dot, it names the owners if there are several. A name that needs no such note gives an empty list.
    """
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


def _receiver_hover(program: Program, offset: int) -> Hover | None:
    """Describe the `this` or `self` at `offset`, with the created entities that it may stand for, or give
    None.
    """
    word = next((one for one in program.file.keywords if one.start <= offset <= one.end), None)
    entity = entity_at(program, offset)
    if word is None or word.text not in ("this", "self") or program.first is None:
        return None
    made = [one for one in (entity, *entity.descendants()) if one in program.created] if entity else []
    typed = f"Typed once for each entity that is created: {quoted(made) or 'none is'}."
    code = _sharing_code(f"{word.text}: {entity or program.first}")
    note = typed if entity else "The main object."
    return Hover(f"{code}\n\n{note}", Span(program.file, word.start, word.end))


def _sharing_code(text: str) -> str:
    """Put text in a Markdown block of code that is coloured as `.sharing`."""
    return code_block(text, "sharing")
