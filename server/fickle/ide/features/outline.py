"""The outline of a file, and the search for a symbol across files. Both need only the syntax."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator

from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...source.place import Span
from ...source.text import decode
from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, Decl, FieldDecl, Member, MethodDecl, StateDecl
from ..records import Entry, EntryKind, SymbolMatch
from ..support.cursor import span_of
from ..support.notation import type_text

_MOST_MATCHES = 500


@deep_recursion()
def document_symbols(analysis: Analysis, path: str) -> list[Entry]:
    """List a file's classes with their members, and the variables of its main program, in source order."""
    file = analysis.class_file(path)
    if file is None:
        return []
    found = [entry for cls in file.classes for entry in _entries_of(cls)]
    for statement in file.main.body.statements if file.main else ():
        if file.main and isinstance(statement, n.Declaration):
            found += _variable_entries(file.main, statement, file.main.place(statement).span)
    return sorted(_with_names(found), key=lambda entry: entry.span.start)


@deep_recursion()
def workspace_symbols(
    analysis: Analysis, paths: Iterable[str], query: str, others: Iterable[Entry] = ()
) -> list[SymbolMatch]:
    """Find the classes and members whose names hold the letters of `query` in order, best match first.

    `others` are further entries to search, with their children: those of `.sharing` files.
    """
    query = unicodedata.normalize("NFC", "".join(query.split()))
    letters = [re.escape(letter) for letter in query]
    pattern = re.compile("".join(letters[:1] + [rf"[^\W{c}]*+{c}" for c in letters[1:]]), re.IGNORECASE)
    classes = [cls for path in paths if (file := analysis.class_file(path)) for cls in file.classes]
    found = [SymbolMatch(class_entry(cls), None) for cls in classes if pattern.search(cls.name.text)]
    # An empty query matches every class, and classes rank first, so members may have no room in the answer.
    for cls in classes if query or len(found) < _MOST_MATCHES else ():
        if pattern.search(unicodedata.normalize("NFC", decode(cls.text))):
            members = _descendants(_entries_of(cls)[0])
            found += [match for match in members if pattern.search(match.entry.name)]
    for entry in others:
        found += [
            one for one in (SymbolMatch(entry, None), *_descendants(entry)) if pattern.search(one.entry.name)
        ]
    wanted = query.lower()

    def rank(match: SymbolMatch) -> tuple[bool, bool, bool, bool, str]:
        """Sort exact matches first, then prefixes, then substrings, with classes before members in each."""
        name = match.entry.name.lower()
        return name != wanted, not name.startswith(wanted), wanted not in name, bool(match.container), name

    return sorted([match for match in found if match.entry.name], key=rank)[:_MOST_MATCHES]


def class_entry(cls: ClassDecl) -> Entry:
    """Make the entry for a class, without children."""
    words = [word.text for word in cls.modifiers if word.text == "abstract"]
    words += [cls.kind, "class"] if cls.kind else ["class"]
    words += ["extends", cls.superclass.text] if cls.superclass else []
    return _entry(cls, cls.name, EntryKind.CLASS, " ".join(words))


def method_entry(method: MethodDecl) -> Entry:
    """Make the entry for a method or constructor, whose detail is its signature as written."""
    parameters = ", ".join(f"{type_text(one.type)} {one.name.text}" for one in method.parameters)
    effect = " " + " ".join(method.place(method.annotation).span.text.split()) if method.annotation else ""
    result = f"{type_text(method.result)} " if method.result else ""
    kind = EntryKind.METHOD if method.result else EntryKind.CONSTRUCTOR
    return _entry(method, method.name, kind, f"{result}({parameters}){effect}")


def _entries_of(decl: ClassDecl | Member) -> list[Entry]:
    """Make the entries for a declaration, with their children. Only `int a, b;` and the like give several."""
    if isinstance(decl, FieldDecl):
        return _variable_entries(decl, decl, span_of(decl))
    if isinstance(decl, MethodDecl):
        return [method_entry(decl)]
    if isinstance(decl, StateDecl):
        inside = [
            _entry(decl, one.name, EntryKind.FIELD, type_text(one.type))._replace(span=decl.place(one).span)
            for one in decl.attributes
        ]
        inside += map(method_entry, decl.methods)
        return [_entry(decl, decl.name, EntryKind.STATE, "state")._replace(children=_with_names(inside))]
    members = [entry for member in decl.members for entry in _entries_of(member)]
    return [class_entry(decl)._replace(children=_with_names(members))]


def _entry(decl: Decl, name: n.Name, kind: EntryKind, detail: str) -> Entry:
    """Make an entry without children that spans all of `decl`."""
    return Entry(
        name=name.text, kind=kind, detail=detail, span=span_of(decl), name_span=decl.place(name).span
    )


def _variable_entries(anchor: Decl, declaration: FieldDecl | n.Declaration, span: Span) -> list[Entry]:
    """Make an entry for each field or variable of a declaration, whose offsets count from `anchor`.

    A lone one spans the whole declaration, which is `span`. If there are several, each spans its own part.
    """
    kind = EntryKind.FIELD if isinstance(declaration, FieldDecl) else EntryKind.VARIABLE
    declarators, detail = declaration.declarators, type_text(declaration.type)
    spans = [span] if len(declarators) == 1 else [anchor.place(one).span for one in declarators]
    entries = [_entry(anchor, one.name, kind, detail) for one in declarators]
    return [entry._replace(span=own) for entry, own in zip(entries, spans, strict=True)]


def _with_names(entries: list[Entry]) -> tuple[Entry, ...]:
    """Drop the entries whose name has not been typed yet."""
    return tuple(entry for entry in entries if entry.name)


def _descendants(parent: Entry) -> Iterator[SymbolMatch]:
    """Give every entry below `parent`, at any depth, each with the name of the entry that holds it."""
    for child in parent.children:
        yield SymbolMatch(child, parent.name)
        yield from _descendants(child)
