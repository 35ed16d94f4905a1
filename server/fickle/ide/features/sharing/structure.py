"""The structure of a `.sharing` file: its outline, selection ranges, colours of names, and diagram."""

from __future__ import annotations

from functools import partial

from ....sharing import tree as t
from ....sharing.entities import Entity, Field, Member
from ....sharing.occurrences import Role, occurrences
from ....sharing.program import Program
from ....source.place import Span
from ...graphs import Graph
from ...records import Entry, EntryKind, Modifier, SemanticToken, TokenType

_ROLE_MODIFIERS = {Role.DECLARATION: Modifier.DECLARATION, Role.READ: 0, Role.WRITE: Modifier.MODIFICATION}
_TOKEN_TYPES = {"entity": TokenType.CLASS, "field": TokenType.PROPERTY}


def document_symbols(program: Program) -> list[Entry]:
    """List the file's entities with their members, in source order."""
    return [_entry(entity) for entity in program.file.entities if entity.name.text]


def _entry(decl: t.EntityDecl | t.FieldDecl | t.MethodDecl) -> Entry:
    """Make the outline's entry for a member, or for an entity with its members as children."""
    entry = partial(Entry, name=decl.name.text, span=decl.span, name_span=decl.name.span)
    if isinstance(decl, t.FieldDecl):
        return entry(kind=EntryKind.FIELD, detail=decl.type.text)
    if isinstance(decl, t.MethodDecl):
        return entry(kind=EntryKind.METHOD, detail="()")
    members = tuple(_entry(member) for member in decl.members if member.name.text)
    link = Span(decl.span.source, decl.name.end, decl.parent.end).text if decl.parent else ""
    return entry(kind=EntryKind.CLASS, detail=" ".join(link.split()) or decl.head.text, children=members)


def selection_ranges(program: Program, offset: int) -> list[Span]:
    """List the name, statement, body, member, entity and file around `offset`, smallest first."""
    file = program.file
    methods = [one for entity in file.entities for one in entity.members if isinstance(one, t.MethodDecl)]
    nodes: list[t.Node] = [one.name for one in occurrences(program)]
    nodes += [*file.main, *[part for method in methods for part in (method.body, *method.statements)]]
    nodes += [part for entity in file.entities for part in (entity, *entity.members)]
    around = {Span(file, node.start, node.end) for node in nodes if node.start <= offset < node.end}
    return sorted({*around, Span(file, 0, len(file.text.data))}, key=lambda span: span.end - span.start)


def semantic_tokens(program: Program, start: int, end: int) -> list[SemanticToken]:
    """Give a token for each name that touches a range, in source order."""
    tokens = []
    for one in occurrences(program):
        if one.name.text and start <= one.name.end and one.name.start <= end:
            meanings = one.meanings(program)
            modifiers = _ROLE_MODIFIERS[one.role] | (_modifier_of(program, meanings[0]) if meanings else 0)
            kind = _TOKEN_TYPES.get(one.kind, TokenType.METHOD)
            tokens.append(SemanticToken(one.name.start, one.name.end, kind, modifiers))
    return sorted(tokens)


def _modifier_of(program: Program, symbol: Entity | Member) -> int:
    """Give `ABSTRACT` for an entity that is not concrete, `STATIC` for a shared field, and otherwise 0."""
    if isinstance(symbol, Entity):
        return Modifier.ABSTRACT if program.expected[symbol] else 0
    heir = next(iter(symbol.owner.children), symbol.owner)
    return Modifier.STATIC if isinstance(symbol, Field) and program.is_shared(symbol, heir) else 0


def entity_hierarchy(program: Program) -> Graph:
    """Draw the file's entities, with an edge from each to its parent."""
    graph = Graph("hierarchy", f"Sharing by {program.core}")
    nodes = {one: graph.node(one, one.name, "class", one.decl.name.span) for one in program.entities.written}
    for entity, number in nodes.items():
        if entity.parent and entity.decl.parent:
            graph.edge(number, nodes[entity.parent], program.core.words.link, entity.decl.parent.span)
    return graph
