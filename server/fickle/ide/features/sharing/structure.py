"""Symbols, selection ranges, the colours of names, and who shares with whom."""

from __future__ import annotations

from ....sharing import tree as t
from ....sharing.entities import Entity, Field, Member
from ....sharing.occurrences import Role, occurrences
from ....sharing.program import Program
from ....source.place import Span
from ...graphs import Graph
from ...records import Entry, EntryKind, Modifier, Token, TokenType

_ROLES = {Role.DECLARATION: Modifier.DECLARATION, Role.READ: 0, Role.WRITE: Modifier.MODIFICATION}
_TYPES = {"entity": TokenType.CLASS, "field": TokenType.PROPERTY}


def document_symbols(program: Program) -> list[Entry]:
    file = program.file
    return [_item(entity) for entity in file.entities if entity.name.text]


def _item(decl: t.EntityDecl | t.FieldDecl | t.MethodDecl) -> Entry:
    places = decl.span, decl.name.span
    if isinstance(decl, t.FieldDecl):
        return Entry(decl.name.text, EntryKind.FIELD, decl.type.text, *places)
    if isinstance(decl, t.MethodDecl):
        return Entry(decl.name.text, EntryKind.METHOD, "()", *places)
    members = tuple(_item(member) for member in decl.members if member.name.text)
    detail = (
        " ".join(Span(decl.span.source, decl.name.end, decl.parent.end).text.split()) if decl.parent else ""
    )
    return Entry(decl.name.text, EntryKind.CLASS, detail or decl.head.text, *places, members)


def selection_ranges(program: Program, offset: int) -> list[Span]:
    file = program.file
    methods = [
        member for entity in file.entities for member in entity.members if isinstance(member, t.MethodDecl)
    ]
    nodes: list[t.Node] = [one.name for one in occurrences(program)]
    nodes += [*file.main, *[part for method in methods for part in (method.body, *method.statements)]]
    nodes += [part for entity in file.entities for part in (entity, *entity.members)]
    around = {(node.start, node.end) for node in nodes if node.start <= offset < node.end}
    return [
        Span(file, *ends) for ends in sorted({*around, (0, len(file.text.data))}, key=lambda e: e[1] - e[0])
    ]


def semantic_tokens(program: Program, start: int, end: int) -> list[Token]:
    """A shared field looks static, and an entity that is not concrete looks abstract."""
    tokens = []
    for one in occurrences(program):
        if one.name.text and start <= one.name.end and one.name.start <= end:
            looks = [_look(program, meaning) for meaning in one.meanings(program)[:1]]
            kind = _TYPES.get(one.kind, TokenType.METHOD)
            tokens.append(Token(one.name.start, one.name.end, kind, _ROLES[one.role] | sum(looks)))
    return sorted(tokens)


def _look(program: Program, symbol: Entity | Member) -> int:
    if isinstance(symbol, Entity):
        return Modifier.ABSTRACT if program.expected[symbol] else 0
    heir = next(iter(symbol.owner.children), symbol.owner)
    return Modifier.STATIC if isinstance(symbol, Field) and program.is_shared(symbol, heir) else 0


def entity_hierarchy(program: Program) -> Graph:
    graph = Graph("hierarchy", f"Sharing by {program.core}")
    nodes = {one: graph.node(one, one.name, "class", one.decl.name.span) for one in program.entities.written}
    for entity, number in nodes.items():
        if entity.parent and entity.decl.parent:
            graph.edge(number, nodes[entity.parent], program.core.words.link, entity.decl.parent.span)
    return graph
