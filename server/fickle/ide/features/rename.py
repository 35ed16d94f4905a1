"""Renaming a class, member or local, across files and overrides.

The edits are tried out first, and the rename is refused if any name would change its meaning.
"""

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
from ..support.cursor import cursors, is_on_join
from ..support.families import linked_symbols, name_owner
from ..support.name_search import NameSearch
from ..support.occurrences import identity, is_in_source, occurrences
from .rename_trial import checked_edits

_CLASS_KINDS = ("root", "state")


@deep_recursion()
def prepare_rename(analysis: Analysis, path: str, offset: int) -> Span:
    """Give the span of the name at `offset`, or raise `RefusedError` if it cannot be renamed."""
    span, _ = _name_to_rename(analysis, path, offset)
    return span


@deep_recursion()
def rename(analysis: Analysis, path: str, offset: int, new_name: str) -> list[Edit]:
    """Give the edits that rename what is named at `offset`, or raise `RefusedError` with the reason not to.

    Renaming a loaded class also changes the class constants that name it, if that is safe. Renaming a loader
    also changes the manifest.
    """
    _, symbols = _name_to_rename(analysis, path, offset)
    old, new = symbols[0].name, unicodedata.normalize("NFC", new_name.strip())
    is_class = isinstance(symbols[0], Class)
    check_spelling(new, {*KEYWORDS, *_CLASS_KINDS} if is_class else KEYWORDS)
    if is_class and new in BUILT_IN_CLASS_NAMES:
        raise RefusedError(f"`{new}` is the name of a built-in type.")
    if new == old:
        return []
    is_local = isinstance(symbols[0], Local)
    views = analysis.views(path) if is_local else analysis.related_views(path)
    edits = [Edit(span, new) for span in _mentions(views, symbols)]
    _check_all_uses_are_understood(views, symbols[0])
    constants = [Edit(span, new) for span in constants_for(views, symbols[0])]
    if constants:
        # A constant also stands for the class's namesakes, which may need it to stay as it is.
        with suppress(RefusedError):
            return checked_edits(analysis, path, edits + constants, old, new, is_local)
    in_manifest = [Edit(span, new) for span in mentions_in_manifest(analysis, path, symbols[0])]
    return checked_edits(analysis, path, edits, old, new, is_local) + in_manifest


def _name_to_rename(analysis: Analysis, path: str, offset: int) -> tuple[Span, list[Symbol]]:
    """Give the span of the name at `offset`, and all the symbols that must be renamed together.

    This raises `RefusedError` if there is no name, if its meaning is unknown, or if one of the symbols is
    built in.
    """
    here = cursors(analysis, path, offset)
    name = here[0].node if here else None
    if not isinstance(name, n.Name) or not name.text:
        raise RefusedError("Only a class, field, method, parameter or local can be renamed.")
    symbols: list[Symbol] = []
    for cursor in here:
        symbols += classes_of_constant(analysis, cursor)
        if symbol := cursor.symbol():
            symbols += linked_symbols(name_owner(symbol))
    is_built_in = (
        name.text in KEYWORDS or name.text in ("String", "print", "length") or any(map(is_on_join, here))
    )
    if not symbols and not is_built_in:
        raise RefusedError(f"`{name.text}` cannot be renamed, since it is not known what it names.")
    if not symbols or not all(map(is_in_source, symbols)):
        what = "overrides a method that is" if any(map(is_in_source, symbols)) else "is"
        raise RefusedError(f"`{name.text}` {what} built in, so it cannot be renamed.")
    return here[0].span(name), symbols


def check_spelling(name: str, keywords: Container[str]) -> None:
    """Raise `RefusedError` unless `name` is a well-formed identifier and none of `keywords`."""
    if not name:
        raise RefusedError("A name cannot be empty.")
    if name in keywords:
        raise RefusedError(f"`{name}` is a keyword.")
    for index, character in enumerate(name):
        category = unicodedata.category(character)
        is_letter = character == "_" or category.startswith("L")
        is_mark_or_digit = category.startswith(("M", "Nd"))
        if not (is_letter or (index > 0 and is_mark_or_digit)):
            fault = f"{'hold' if index else 'begin with'} {describe_character(character)}"
            raise RefusedError(f"`{name}` is not a name: a name cannot {fault}.")


def _mentions(views: list[View], symbols: list[Symbol]) -> list[Span]:
    """Find every name in `views` that declares or means one of `symbols`, each place once."""
    wanted = {identity(symbol) for symbol in symbols}
    found = [
        one.span
        for view, decl in NameSearch(symbols[0].name).declarations(views)
        for one in occurrences(view, decl)
        if identity(name_owner(one.symbol)) in wanted
    ]
    return list(dict.fromkeys(found))


def _check_all_uses_are_understood(views: list[View], symbol: Symbol) -> None:
    """Raise `RefusedError` if a file with syntax errors has the symbol's name where it has no known meaning.

    Such a word may be a use that the rename would miss. For a local, only its scope is searched.
    """
    search = NameSearch(symbol.name)
    for view in views:
        file = view.file
        if not (search.may_be_in(file.text.data) and file.syntax_errors()):
            continue
        decls: list[Decl] = [symbol.anchor] if isinstance(symbol, Local) else file.declarations()
        start, end = 0, len(file.text.data)
        if isinstance(symbol, Local):
            start, end = symbol.anchor.base + symbol.start, symbol.anchor.base + symbol.end
        understood = {
            one.span.start for decl in decls if search.may_be_in(decl.text) for one in occurrences(view, decl)
        }
        for token in scan(file.text.data, start, end):
            if token.start not in understood and unicodedata.normalize("NFC", token.text) == symbol.name:
                where = Span(file, token.start, token.end).file_and_line
                raise RefusedError(
                    f"Cannot tell what `{symbol.name}` means at {where}: mend the syntax errors first."
                )
