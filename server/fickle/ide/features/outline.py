"""The symbols of a file, and the search for a symbol across files. Both need only the syntax."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator

from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...source.place import Span
from ...source.text import decode
from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, Decl, FieldDecl, MethodDecl, StateDecl
from ..records import Entry, EntryKind, Match
from ..support.cursor import whole
from ..support.notation import type_text

MOST_MATCHES = 500


@deep_recursion()
def document_symbols(analysis: Analysis, path: str) -> list[Entry]:
    """Classes with their members, and the variables of the main program, in source order."""
    file = analysis.file(path)
    if file is None:
        return []
    found = [item for cls in file.classes for item in items_of(cls)]
    for statement in file.main.body.statements if file.main else ():
        if file.main and isinstance(statement, n.Declaration):
            span = file.main.place(statement).span
            found += _variables(file.main, statement.type, statement.declarators, span, EntryKind.VARIABLE)
    return sorted(_named(found), key=lambda item: item.span.start)


@deep_recursion()
def workspace_symbols(
    analysis: Analysis, paths: Iterable[str], query: str, others: Iterable[Entry] = ()
) -> list[Match]:
    """The classes and members whose names hold the letters of `query` in order, the best first.

    `others` are the symbols of `.sharing` files.
    """
    query = unicodedata.normalize("NFC", "".join(query.split()))
    letters = [re.escape(letter) for letter in query]
    pattern = re.compile("".join(letters[:1] + [rf"[^\W{c}]*+{c}" for c in letters[1:]]), re.IGNORECASE)
    classes = [cls for path in paths if (file := analysis.file(path)) for cls in file.classes]
    found = [Match(class_item(cls), None) for cls in classes if pattern.search(cls.name.text)]
    for cls in classes if query or len(found) < MOST_MATCHES else ():
        if pattern.search(unicodedata.normalize("NFC", decode(cls.text))):
            members = _descendants(items_of(cls)[0])
            found += [match for match in members if pattern.search(match.item.name)]
    for item in others:
        found += [
            match for match in (Match(item, None), *_descendants(item)) if pattern.search(match.item.name)
        ]
    wanted = query.lower()

    def rank(match: Match) -> tuple[bool, bool, bool, bool, str]:
        name = match.item.name.lower()
        return name != wanted, not name.startswith(wanted), wanted not in name, bool(match.container), name

    return sorted([match for match in found if match.item.name], key=rank)[:MOST_MATCHES]


def class_item(cls: ClassDecl) -> Entry:
    """Without its members."""
    words = [word.text for word in cls.modifiers if word.text == "abstract"]
    words += [cls.kind, "class"] if cls.kind else ["class"]
    words += ["extends", cls.superclass.text] if cls.superclass else []
    return _item(cls, cls.name, EntryKind.CLASS, " ".join(words))


def method_item(method: MethodDecl) -> Entry:
    parameters = ", ".join(f"{type_text(one.type)} {one.name.text}" for one in method.parameters)
    effect = " " + " ".join(method.place(method.annotation).span.text.split()) if method.annotation else ""
    result = f"{type_text(method.result)} " if method.result else ""
    kind = EntryKind.METHOD if method.result else EntryKind.CONSTRUCTOR
    return _item(method, method.name, kind, f"{result}({parameters}){effect}")


def items_of(decl: Decl) -> list[Entry]:
    if isinstance(decl, FieldDecl):
        return _variables(decl, decl.type, decl.declarators, whole(decl), EntryKind.FIELD)
    if isinstance(decl, MethodDecl):
        return [method_item(decl)]
    if isinstance(decl, StateDecl):
        inside = [
            Entry(
                p.name.text, EntryKind.FIELD, type_text(p.type), decl.place(p).span, decl.place(p.name).span
            )
            for p in decl.attributes
        ]
        inside += map(method_item, decl.methods)
        return [_item(decl, decl.name, EntryKind.STATE, "state")._replace(children=_named(inside))]
    assert isinstance(decl, ClassDecl)
    members = [item for member in decl.members for item in items_of(member)]
    return [class_item(decl)._replace(children=_named(members))]


def _item(decl: Decl, name: n.Name, kind: EntryKind, detail: str) -> Entry:
    return Entry(name.text, kind, detail, whole(decl), decl.place(name).span)


def _variables(
    decl: Decl, of: n.TypeName, names: list[n.Declarator], span: Span, kind: EntryKind
) -> list[Entry]:
    """A variable that shares its declaration with others has only its own part of it."""
    return [
        Entry(
            d.name.text,
            kind,
            type_text(of),
            decl.place(d).span if names[1:] else span,
            decl.place(d.name).span,
        )
        for d in names
    ]


def _named(items: list[Entry]) -> tuple[Entry, ...]:
    return tuple(item for item in items if item.name)


def _descendants(parent: Entry) -> Iterator[Match]:
    for child in parent.children:
        yield Match(child, parent.name)
        yield from _descendants(child)
