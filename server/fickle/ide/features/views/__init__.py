"""Solmi's three views of an entity, as a Markdown document. Classes of every dialect have them."""

from __future__ import annotations

from typing import NamedTuple

from ....check.model.symbols import Class
from ....project.analysis import Analysis
from ....sharing.entities import Entity
from ....sharing.occurrences import entity_at, occurrence_at
from ....source.limits import deep_recursion
from ...support.cursor import cursors
from .classes import class_subject
from .entities import entity_subject
from .page import render


class Views(NamedTuple):
    name: str
    """Asks for the same document again after an edit."""
    markdown: str


@deep_recursion()
def views_at(analysis: Analysis, path: str, offset: int) -> Views | None:
    """Of the class that is named at the offset, or else the one around it."""
    if program := analysis.sharing(path):
        occurrence = occurrence_at(program, offset)
        meant = [one for one in occurrence.meanings(program) if isinstance(one, Entity)] if occurrence else []
        entity = meant[0] if meant else entity_at(program, offset)
        return Views(entity.name, render(entity_subject(program, entity))) if entity else None
    for cursor in cursors(analysis, path, offset)[:1]:
        if isinstance(symbol := cursor.symbol(), Class) and symbol.decl:
            return Views(symbol.name, render(class_subject(cursor.view.program, symbol)))
        for decl in cursor.view.file.classes:
            if decl.base <= offset <= decl.base + len(decl.text):
                return views_named(analysis, path, decl.name.text)
    return None


@deep_recursion()
def views_named(analysis: Analysis, path: str, name: str) -> Views | None:
    """Of the class that a name means in a file."""
    if sharing := analysis.sharing(path):
        entity = sharing.entities.named.get(name)
        return Views(name, render(entity_subject(sharing, entity))) if entity else None
    for program, scope, file in analysis.views(path)[:1]:
        own = [cls for cls in program.table.classes_in(scope, file) if cls.name == name]
        if isinstance(cls := own[0] if own else scope.resolve(name), Class):
            return Views(name, render(class_subject(program, cls)))
    return None
