"""Going from a name in a `.sharing` file to its declarations, implementations, type and uses."""

from __future__ import annotations

from collections.abc import Iterable

from ....sharing.entities import Entity, Field, Member, Method
from ....sharing.occurrences import Role, namesakes, occurrence_at
from ....sharing.program import Program
from ....source.place import Span
from ...records import Access, Highlight

_ACCESS = {Role.DECLARATION: Access.MENTION, Role.READ: Access.READ, Role.WRITE: Access.WRITE}


def definitions(program: Program, offset: int) -> list[Span]:
    """Find where the name at `offset` is declared. An expected member leads to each that a descendant
    supplies.
    """
    return _name_spans(meanings_at(program, offset))


def declarations(program: Program, offset: int) -> list[Span]:
    """Find where the name at `offset` is declared, but for a method the topmost one that it overrides."""
    return _name_spans(map(_topmost, meanings_at(program, offset)))


def type_definitions(program: Program, offset: int) -> list[Span]:
    """Find the entity that is named at `offset`, or that is the type of the field there."""
    types = [one.type if isinstance(one, Field) else one for one in meanings_at(program, offset)]
    return _name_spans([one for one in types if isinstance(one, Entity)])


def implementations(program: Program, offset: int) -> list[Span]:
    """Find the descendants of the entity at `offset`, or the overrides of the method there.

    A method that nothing overrides is its own implementation.
    """
    found: list[Entity | Member] = []
    for one in meanings_at(program, offset):
        if isinstance(one, Entity):
            found += one.descendants()
        elif isinstance(one, Method):
            below = [entity.method(one.name) for entity in one.owner.descendants()]
            found += [method for method in below if method and method is not one] or [one]
    return _name_spans(found)


def references(program: Program, offset: int, with_declarations: bool = False) -> list[Span]:
    """Find the uses of the name at `offset`, and if wanted its declarations."""
    found = highlights(program, offset)
    return [span for span, access in found if with_declarations or access is not Access.MENTION]


def highlights(program: Program, offset: int) -> list[Highlight]:
    """Find every name that must stay the same as the one at `offset`, and say whether it reads or writes."""
    occurrence = occurrence_at(program, offset)
    found = namesakes(program, occurrence) if occurrence else []
    return [Highlight(one.name.span, _ACCESS[one.role]) for one in found]


def meanings_at(program: Program, offset: int) -> list[Entity | Member]:
    """List what the name at `offset` means. An expected member has a meaning for each descendant's supply of
    it.
    """
    occurrence = occurrence_at(program, offset)
    return occurrence.meanings(program) if occurrence else []


def _topmost(symbol: Entity | Member) -> Entity | Member:
    """Give the topmost method that a method overrides. Any other symbol is given back as it is."""
    while isinstance(symbol, Method) and (above := symbol.overridden()):
        symbol = above
    return symbol


def _name_spans(symbols: Iterable[Entity | Member]) -> list[Span]:
    """Give the places of the symbols' declared names, each once and in source order."""
    return sorted({one.decl.name.span for one in symbols}, key=lambda span: span.start)
