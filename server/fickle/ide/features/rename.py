"""Rename, across files and overrides. It is tried out first, and refused if any name would change meaning."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...check.classes.built_ins import BUILT_IN_CLASS_NAMES
from ...check.model.symbols import Class, Field, Local, Method, State, Symbol
from ...project.analysis import Analysis
from ...project.groups import View
from ...source.codes import Code
from ...source.diagnostic import Diagnostic
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.place import Span
from ...source.wording import describe_character
from ...syntax import nodes as n
from ...syntax.declarations import Decl
from ...syntax.grammar import KEYWORDS
from ...syntax.tokens import scan
from ..records import Edit, RefusedError
from ..support.class_constants import classes_of_constant, constants_for, mentions_in_manifest
from ..support.cursor import cursors
from ..support.draft import Draft, Origin, drafting
from ..support.families import kin, name_owner
from ..support.name_search import NameSearch
from ..support.occurrences import has_place, identity, occurrences

_CLASS_KINDS = ("root", "state")


class _Meaning(NamedTuple):
    declared_at: Origin | str
    """The name, for what is built in."""
    description: str


class _Problem(NamedTuple):
    at: Origin
    reason: str
    involved: Sequence[Origin | str] = ()
    """Declarations, of which one that is not being renamed is the one that clashes."""


_Meanings = dict[tuple[Origin, str | None, str], _Meaning]
"""By place, loader, and whether it is what the name there means or what it overrides."""


@deep_recursion()
def prepare_rename(analysis: Analysis, path: str, offset: int) -> Span:
    """The name at `offset`, if it can be renamed."""
    return _subject(analysis, path, offset)[0]


@deep_recursion()
def rename(analysis: Analysis, path: str, offset: int, new_name: str) -> list[Edit]:
    _, symbols = _subject(analysis, path, offset)
    old, new = symbols[0].name, unicodedata.normalize("NFC", new_name.strip())
    is_class = isinstance(symbols[0], Class)
    check_spelling(new, {*KEYWORDS, *_CLASS_KINDS} if is_class else KEYWORDS)
    if is_class and new in BUILT_IN_CLASS_NAMES:
        raise RefusedError(f"`{new}` is the name of a built-in type.")
    if new == old:
        return []
    is_local = isinstance(symbols[0], Local)
    views = analysis.views(path) if is_local else analysis.related_views(path)
    edits = [Edit(span, new) for span in _places(views, symbols)]
    _check_nothing_is_hidden(views, symbols[0])
    constants = [Edit(span, new) for span in constants_for(views, symbols[0])]
    if constants:
        # A constant also stands for the class's namesakes, which may need it to stay as it is.
        with suppress(RefusedError):
            return _verified(analysis, path, edits + constants, old, new, is_local)
    in_manifest = [Edit(span, new) for span in mentions_in_manifest(analysis, path, symbols[0])]
    return _verified(analysis, path, edits, old, new, is_local) + in_manifest


def _verified(
    analysis: Analysis, path: str, edits: list[Edit], old: str, new: str, is_local: bool
) -> list[Edit]:
    """Tries the edits out, and refuses them if they add an error or change what any name means."""
    views = analysis.views(path) if is_local else analysis.related_views(path)
    # A name can change its meaning only if it is one of the two. An old one that stays can, under loaders.
    searches = NameSearch(old), NameSearch(new)
    watched = {view.file.path for view in views for one in searches if one.may_be_in(view.file.text.data)}
    watched |= {edit.span.source.path for edit in edits}

    renamed = {Origin(edit.span.source.path, edit.span.start) for edit in edits}

    def watched_views() -> list[View]:
        return [view for one in sorted(watched) for view in analysis.views(one)]

    with drafting(analysis, watched) as draft:
        mistaken = {draft.origin(error.span) for error in draft.errors()}
        before = _meanings(draft, watched_views(), old, new)
        draft.apply(edits)
        errors = draft.new_errors()
        clashes = [error for error in errors if error.code is Code.DUPLICATE_DECLARATION]
        # The most telling reason first: other errors follow from a clash or a capture.
        problems = [
            *[_problem(draft, error) for error in clashes],
            *_mergers(draft, watched_views(), new, renamed),
            *_captures(before, _meanings(draft, watched_views(), old, new), mistaken),
            *[_Problem(draft.origin(error.span), error.message) for error in errors],
        ]
    if problems:
        origin, reason, involved = problems[0]
        message = f"Cannot rename `{old}` to `{new}`: {reason} ({_where(analysis, origin)})."
        other = next((one for one in involved if isinstance(one, Origin) and one not in renamed), None)
        if other and _where(analysis, other) != _where(analysis, origin):
            message += f" `{new}` is already declared at {_where(analysis, other)}."
        raise RefusedError(message)
    return edits


def _problem(draft: Draft, clash: Diagnostic) -> _Problem:
    places = [draft.origin(span) for span in (clash.span, *[step.at.span for step in clash.related])]
    return _Problem(places[0], clash.message, places)


def _mergers(draft: Draft, views: list[View], new: str, renamed: set[Origin]) -> Iterator[_Problem]:
    """In StateJ, namesakes in other states and classes are one member, though no name resolves anew."""
    seen: set[Symbol] = set()
    for view, decl in NameSearch(new).declarations(views):
        if view.file.dialect is not Dialect.STATEJ:
            continue
        for one in occurrences(view, decl, with_body=False):
            if one.is_declaration and one.name.text == new and one.symbol not in seen:
                joined = kin(one.symbol)
                seen.update(joined)
                meanings = [_meaning(draft, symbol) for symbol in joined]
                others = [meaning for meaning in meanings if meaning.declared_at not in renamed]
                if others and len(others) < len(meanings):
                    reason = f"it would become one with {others[0].description}"
                    at = min(place for place, _ in meanings if isinstance(place, Origin) and place in renamed)
                    yield _Problem(at, reason, [others[0].declared_at])


def _subject(analysis: Analysis, path: str, offset: int) -> tuple[Span, list[Symbol]]:
    """The name, and all that must be renamed with it."""
    here = cursors(analysis, path, offset)
    name = here[0].node if here else None
    if not isinstance(name, n.Name) or not name.text:
        raise RefusedError("Only a class, field, method, parameter or local can be renamed.")
    symbols: list[Symbol] = []
    for cursor in here:
        symbols += classes_of_constant(analysis, cursor)
        if symbol := cursor.symbol():
            symbols += kin(name_owner(symbol))
    is_built_in = name.text in KEYWORDS or name.text in ("String", "print", "length")
    if not symbols and not is_built_in:
        raise RefusedError(f"`{name.text}` cannot be renamed, since it is not known what it names.")
    if not symbols or not all(map(has_place, symbols)):
        what = "overrides a method that is" if any(map(has_place, symbols)) else "is"
        raise RefusedError(f"`{name.text}` {what} built in, so it cannot be renamed.")
    return here[0].span(name), symbols


def check_spelling(name: str, keywords: Container[str]) -> None:
    if not name:
        raise RefusedError("A name cannot be empty.")
    if name in keywords:
        raise RefusedError(f"`{name}` is a keyword.")
    for index, character in enumerate(name):
        category = unicodedata.category(character)
        if not (
            character == "_" or category[0] == "L" or (index and (category[0] == "M" or category == "Nd"))
        ):
            verb = "hold" if index else "begin with"
            raise RefusedError(
                f"`{name}` is not a name: a name cannot {verb} {describe_character(character)}."
            )


def _places(views: list[View], symbols: list[Symbol]) -> list[Span]:
    wanted = {identity(symbol) for symbol in symbols}
    found = [
        one.span
        for view, decl in NameSearch(symbols[0].name).declarations(views)
        for one in occurrences(view, decl)
        if identity(name_owner(one.symbol)) in wanted
    ]
    return list(dict.fromkeys(found))


def _check_nothing_is_hidden(views: list[View], symbol: Symbol) -> None:
    """Text that a syntax error kept from the checker may use the name."""
    search = NameSearch(symbol.name)
    for view in views:
        file = view.file
        if not (search.may_be_in(file.text.data) and file.syntax_errors()):
            continue
        decls: list[Decl] = [symbol.anchor] if isinstance(symbol, Local) else file.declarations()
        start, end = (0, len(file.text.data))
        if isinstance(symbol, Local):
            start, end = symbol.anchor.base + symbol.start, symbol.anchor.base + symbol.end
        read = {
            one.span.start for decl in decls if search.may_be_in(decl.text) for one in occurrences(view, decl)
        }
        for token in scan(file.text.data, start, end):
            if token.start not in read and unicodedata.normalize("NFC", token.text) == symbol.name:
                where = f"{os.path.basename(file.path)}:{file.text.line_of(token.start) + 1}"
                raise RefusedError(
                    f"Cannot tell what `{symbol.name}` means at {where}: mend the syntax errors first."
                )


def _meanings(draft: Draft, views: list[View], *names: str) -> _Meanings:
    found: _Meanings = {}
    mentions = dict.fromkeys(pair for name in names for pair in NameSearch(name).declarations(views))
    for view, decl in mentions:
        for one in occurrences(view, decl):
            if one.name.text not in names:
                continue
            origin = draft.origin(one.span)
            found[origin, view.scope.tag, "mean"] = _meaning(draft, one.symbol)
            if one.is_declaration and isinstance(one.symbol, Method) and (above := one.symbol.overridden()):
                found[origin, view.scope.tag, "override"] = _meaning(draft, above)
    return found


def _meaning(draft: Draft, symbol: Symbol) -> _Meaning:
    if isinstance(symbol, Local):
        description = f"the {'parameter' if symbol.is_parameter else 'local'} `{symbol.name}`"
    elif isinstance(symbol, State):
        description = f"the state `{symbol.name}` of `{symbol.owner}`"
    elif isinstance(symbol, Method) and symbol.state:
        description = f"the method `{symbol}` of the state `{symbol.state}`"
    elif isinstance(symbol, Field) and symbol.is_attribute:
        description = f"the attribute `{symbol}`"
    else:
        kind = "field" if isinstance(symbol, Field) else "class" if isinstance(symbol, Class) else "method"
        description = f"the {kind} `{symbol}`"
    return _Meaning(draft.origin(symbol.span) if has_place(symbol) else str(symbol), description)


def _captures(before: _Meanings, after: _Meanings, mistaken: set[Origin]) -> Iterator[_Problem]:
    """A name that was an error may come to mean something: that mends it."""
    for key, now in after.items():
        (origin, _, verb), was = key, before.get(key)
        if was is None and verb == "override":
            yield _Problem(origin, f"the name would make it override {now.description}", [now.declared_at])
        elif was is None and origin not in mistaken:
            reason = f"the name there would mean {now.description}, and no longer the built-in one"
            yield _Problem(origin, reason)
        elif was and was.declared_at != now.declared_at:
            reason = f"the name there would {verb} {now.description} instead of {was.description}"
            yield _Problem(origin, reason, [now.declared_at, was.declared_at])
    for key in sorted(before.keys() - after.keys(), key=lambda key: key[0]):
        yield _Problem(key[0], f"the name there would no longer {key[2]} {before[key].description}")


def _where(analysis: Analysis, origin: Origin) -> str:
    line = analysis.files.text(origin.path).line_of(origin.offset) + 1
    return f"{os.path.basename(origin.path)}:{line}"
