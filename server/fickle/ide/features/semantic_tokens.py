"""Telling what each name means, so that the editor can colour it.

Keywords, literals and comments are left to the editor's own grammar.
"""

from __future__ import annotations

from ...check.model.result import Details
from ...check.model.symbols import Class, Field, Local, State, Symbol
from ...check.model.types import ERROR
from ...project.analysis import Analysis
from ...project.groups import View
from ...source.limits import MAX_FILE_BYTES, deep_recursion
from ...syntax import nodes as n
from ...syntax.declarations import Decl
from ..records import Modifier, SemanticToken, TokenType
from ..support.cursor import declarations_between
from ..support.families import overridden_chain
from ..support.occurrences import assigned_names, details_of, is_in_source, occurrences


@deep_recursion()
def semantic_tokens(
    analysis: Analysis, path: str, start: int = 0, end: int = MAX_FILE_BYTES
) -> list[SemanticToken]:
    """Give a token for each name that overlaps a range, in order. If views differ, the first decides."""
    found: dict[int, SemanticToken] = {}
    for view in analysis.views(path):
        for decl in declarations_between(view.file, start, end):
            for token in _tokens_in(view, decl):
                if start < token.end and token.start < end:
                    found.setdefault(token.start, token)
    return sorted(found.values())


def _tokens_in(view: View, decl: Decl) -> list[SemanticToken]:
    """Give a token for each name in one declaration, without its members."""
    base, written = decl.base, assigned_names(decl)
    tokens = []
    for _, name, symbol, is_declaration in occurrences(view, decl):
        kind, modifiers = _classify(symbol)
        if is_declaration:
            modifiers += Modifier.DECLARATION
        elif name in written:
            modifiers += Modifier.MODIFICATION
        tokens.append(SemanticToken(base + name.start, base + name.end, kind, modifiers))
    details = details_of(view, decl)
    return tokens + _built_in_tokens(details, base) if details else tokens


def _built_in_tokens(details: Details, base: int) -> list[SemanticToken]:
    """Give tokens for the uses of `print`, `join` and an array's `length` in a body that starts at `base`.

    These have no symbol, so they are recognised as the members that are well typed without one.
    """
    tokens = []
    for node, fact in details.facts.items():
        if isinstance(node, n.Call | n.FieldAccess) and node.name not in details.targets:
            is_call = isinstance(node, n.Call)
            kind = TokenType.FUNCTION if is_call else TokenType.PROPERTY
            modifiers = Modifier.DEFAULT_LIBRARY + Modifier.READONLY * (not is_call)
            if fact.type is not ERROR and node.name.text:
                tokens.append(SemanticToken(base + node.name.start, base + node.name.end, kind, modifiers))
    return tokens


def _classify(symbol: Symbol) -> tuple[TokenType, int]:
    """Give the token type for a symbol, and the sum of the modifiers that hold wherever it is named."""
    if isinstance(symbol, Local):
        return TokenType.PARAMETER if symbol.is_parameter else TokenType.VARIABLE, 0
    if isinstance(symbol, State):
        return TokenType.ENUM_MEMBER, 0
    if isinstance(symbol, Field):
        return TokenType.PROPERTY, Modifier.STATE_ONLY * (symbol.owner.is_state or symbol.is_attribute)
    modifiers = Modifier.ABSTRACT * symbol.is_abstract + Modifier.DEFAULT_LIBRARY * (not is_in_source(symbol))
    if isinstance(symbol, Class):
        role = Modifier.STATE if symbol.kind == "state" else Modifier.ROOT * (symbol.kind == "root")
        return TokenType.CLASS, modifiers + role
    if symbol.is_constructor:
        return _classify(symbol.owner)
    if symbol.is_static:
        return TokenType.METHOD, modifiers + Modifier.STATIC
    return TokenType.METHOD, modifiers + Modifier.STATE_ONLY * overridden_chain(symbol)[-1].owner.is_state
