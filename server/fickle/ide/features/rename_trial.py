"""Trying a rename out, and saying why it is refused if it would add an error or change what a name means."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...check.model.symbols import Class, Field, Local, Method, State, Symbol
from ...project.analysis import Analysis
from ...project.groups import View
from ...source.codes import Code
from ...source.diagnostic import Diagnostic
from ...source.dialect import Dialect
from ..records import Edit, RefusedError
from ..support.draft import Draft, Origin, drafting
from ..support.families import kin
from ..support.name_search import NameSearch
from ..support.occurrences import has_place, occurrences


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


def verified(
    analysis: Analysis, path: str, edits: list[Edit], old: str, new: str, is_local: bool
) -> list[Edit]:
    """The same edits, unless it raises `RefusedError`."""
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
