"""From a name to its declarations, implementations, type and uses."""

from __future__ import annotations

from collections.abc import Iterable

from ....sharing.entities import Entity, Field, Member, Method
from ....sharing.occurrences import Role, namesakes, occurrence_at
from ....sharing.program import Program
from ....source.place import Span
from ...records import Access, Highlight

_ACCESS = {Role.DECLARATION: Access.MENTION, Role.READ: Access.READ, Role.WRITE: Access.WRITE}


def definitions(program: Program, offset: int) -> list[Span]:
    """Of an expected member, each one that a descendant supplies."""
    return _places(program, _meanings(program, offset))


def declarations(program: Program, offset: int) -> list[Span]:
    return _places(program, map(_topmost, _meanings(program, offset)))


def type_definitions(program: Program, offset: int) -> list[Span]:
    types = [one.type if isinstance(one, Field) else one for one in _meanings(program, offset)]
    return _places(program, [one for one in types if isinstance(one, Entity)])


def implementations(program: Program, offset: int) -> list[Span]:
    """An entity's descendants, or the methods that override one."""
    found: list[Entity | Member] = []
    for one in _meanings(program, offset):
        if isinstance(one, Entity):
            found += one.descendants()
        elif isinstance(one, Method):
            below = [entity.method(one.name) for entity in one.owner.descendants()]
            found += [method for method in below if method and method is not one] or [one]
    return _places(program, found)


def references(program: Program, offset: int, with_declarations: bool = False) -> list[Span]:
    return [
        span
        for span, access in highlights(program, offset)
        if with_declarations or access is not Access.MENTION
    ]


def highlights(program: Program, offset: int) -> list[Highlight]:
    occurrence = occurrence_at(program, offset)
    found = namesakes(program, occurrence) if occurrence else []
    return [Highlight(one.name.span, _ACCESS[one.role]) for one in found]


def _meanings(program: Program, offset: int) -> list[Entity | Member]:
    occurrence = occurrence_at(program, offset)
    return occurrence.meanings(program) if occurrence else []


def _topmost(symbol: Entity | Member) -> Entity | Member:
    while isinstance(symbol, Method) and (above := symbol.overridden()):
        symbol = above
    return symbol


def _places(program: Program, symbols: Iterable[Entity | Member]) -> list[Span]:
    return sorted({one.decl.name.span for one in symbols}, key=lambda span: span.start)
