"""Rename, across files and overrides. It is tried out first, and refused if any name would change meaning."""

from __future__ import annotations

import unicodedata
from collections.abc import Container
from contextlib import suppress

from ...check.classes.built_ins import BUILT_IN_CLASS_NAMES
from ...check.model.symbols import Class, Local, Symbol
from ...project.analysis import Analysis
from ...project.groups import View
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
from ..support.families import kin, name_owner
from ..support.name_search import NameSearch
from ..support.occurrences import has_place, identity, occurrences
from .rename_trial import verified

_CLASS_KINDS = ("root", "state")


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
            return verified(analysis, path, edits + constants, old, new, is_local)
    in_manifest = [Edit(span, new) for span in mentions_in_manifest(analysis, path, symbols[0])]
    return verified(analysis, path, edits, old, new, is_local) + in_manifest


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
        start, end = 0, len(file.text.data)
        if isinstance(symbol, Local):
            start, end = symbol.anchor.base + symbol.start, symbol.anchor.base + symbol.end
        read = {
            one.span.start for decl in decls if search.may_be_in(decl.text) for one in occurrences(view, decl)
        }
        for token in scan(file.text.data, start, end):
            if token.start not in read and unicodedata.normalize("NFC", token.text) == symbol.name:
                where = Span(file, token.start, token.end).file_and_line
                raise RefusedError(
                    f"Cannot tell what `{symbol.name}` means at {where}: mend the syntax errors first."
                )
