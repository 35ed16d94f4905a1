"""Trying a rename out, and saying why it is refused if it would add an error or change what a name means.

The trial notes where each occurrence of the old and the new name is declared, applies the edits to a draft,
and looks again. Places are compared by their origin, which is where they were before the edits. Besides a new
error, three things refuse a rename:

- A *clash* is two declarations of one name, which the checker reports.
- A *merger* is two StateJ members that become one, because states share the members of a name.
- A *capture* is a name that comes to mean, or to override, another declaration.

For example, renaming `step` to `total` in this class adds no error:

    class Sum { int total; void add(int step) { total += step; } }

But the `total` in the body would mean the parameter instead of the field, so that is a capture.
"""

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
from ..support.families import linked_symbols
from ..support.name_search import NameSearch
from ..support.occurrences import is_in_source, occurrences


class _Mention(NamedTuple):
    """One occurrence of a name, as one loader reads it."""

    at: Origin
    loader: str | None
    is_override: bool
    """Whether this is about the method that the one declared here overrides, not about the name itself."""

    @property
    def verb(self) -> str:
        """The word for what the name does to its `_Meaning`, for use in a reason."""
        return "override" if self.is_override else "mean"


class _Meaning(NamedTuple):
    """The declaration that a name stands for, in a form that outlasts the edits."""

    declared_at: Origin | str
    """What is built in has no place, so its name stands here."""
    description: str


class _Problem(NamedTuple):
    """One reason to refuse the rename, and the place that it is about."""

    at: Origin
    reason: str
    involved: Sequence[Origin | str] = ()
    """The declarations concerned. The first that is not being renamed is reported as being in the way."""


_Meanings = dict[_Mention, _Meaning]


def checked_edits(
    analysis: Analysis, path: str, edits: list[Edit], old: str, new: str, is_local: bool
) -> list[Edit]:
    """Try out the edits that rename `old` to `new`, and give them back if nothing is wrong with them.

    Otherwise this raises `RefusedError` with the most telling problem. For a local, only its own file is
    looked at.
    """
    views = analysis.views(path) if is_local else analysis.related_views(path)
    # Only these two names can change their meaning. Under loaders, even an `old` that is not edited can.
    searches = NameSearch(old), NameSearch(new)
    watched = {view.file.path for view in views for one in searches if one.may_be_in(view.file.text.data)}
    watched |= {edit.span.source.path for edit in edits}
    renamed = {Origin(edit.span.source.path, edit.span.start) for edit in edits}

    def watched_views() -> list[View]:
        return [view for one in sorted(watched) for view in analysis.views(one)]

    with drafting(analysis, watched) as draft:
        old_errors = {draft.origin(error.span) for error in draft.errors()}
        before = _meanings(draft, watched_views(), old, new)
        draft.apply(edits)
        errors = draft.new_errors()
        clashes = [error for error in errors if error.code is Code.DUPLICATE_DECLARATION]
        # The most telling reason first: other errors follow from a clash or a capture.
        problems = [
            *[_clash_problem(draft, error) for error in clashes],
            *_mergers(draft, watched_views(), new, renamed),
            *_captures(before, _meanings(draft, watched_views(), old, new), old_errors),
            *[_Problem(draft.origin(error.span), error.message) for error in errors],
        ]
    if problems:
        origin, reason, involved = problems[0]
        message = f"Cannot rename `{old}` to `{new}`: {reason} ({_file_and_line(analysis, origin)})."
        other = next((one for one in involved if isinstance(one, Origin) and one not in renamed), None)
        if other and _file_and_line(analysis, other) != _file_and_line(analysis, origin):
            message += f" `{new}` is already declared at {_file_and_line(analysis, other)}."
        raise RefusedError(message)
    return edits


def _clash_problem(draft: Draft, clash: Diagnostic) -> _Problem:
    """Turn the checker's error about a duplicate into a problem that involves both declarations."""
    places = [draft.origin(span) for span in (clash.span, *[step.at.span for step in clash.related])]
    return _Problem(places[0], clash.message, places)


def _mergers(draft: Draft, views: list[View], new: str, renamed: set[Origin]) -> Iterator[_Problem]:
    """Find where the applied rename has made a renamed StateJ member one with a member that was not renamed.

    No name comes to resolve differently there, so looking for captures would miss it. `renamed` holds the
    places of the edits.
    """
    seen: set[Symbol] = set()
    for view, decl in NameSearch(new).declarations(views):
        if view.file.dialect is not Dialect.STATEJ:
            continue
        for one in occurrences(view, decl, with_body=False):
            if one.is_declaration and one.name.text == new and one.symbol not in seen:
                joined = linked_symbols(one.symbol)
                seen.update(joined)
                meanings = [_meaning(draft, symbol) for symbol in joined]
                others = [meaning for meaning in meanings if meaning.declared_at not in renamed]
                if others and len(others) < len(meanings):
                    reason = f"it would become one with {others[0].description}"
                    at = min(place for place, _ in meanings if isinstance(place, Origin) and place in renamed)
                    yield _Problem(at, reason, [others[0].declared_at])


def _meanings(draft: Draft, views: list[View], *names: str) -> _Meanings:
    """Note what each occurrence of `names` means as the draft now stands, and what each such method
    overrides.
    """
    found: _Meanings = {}
    for view, decl in dict.fromkeys(pair for name in names for pair in NameSearch(name).declarations(views)):
        for one in occurrences(view, decl):
            if one.name.text not in names:
                continue
            mention = _Mention(draft.origin(one.span), view.scope.tag, is_override=False)
            found[mention] = _meaning(draft, one.symbol)
            if one.is_declaration and isinstance(one.symbol, Method) and (above := one.symbol.overridden()):
                found[mention._replace(is_override=True)] = _meaning(draft, above)
    return found


def _meaning(draft: Draft, symbol: Symbol) -> _Meaning:
    """Give the origin of a symbol's declaration, and words for the symbol such as "the field `Sum.total`"."""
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
    return _Meaning(draft.origin(symbol.span) if is_in_source(symbol) else str(symbol), description)


def _captures(before: _Meanings, after: _Meanings, old_errors: set[Origin]) -> Iterator[_Problem]:
    """Find the names that gain, lose or change what they mean or override between `before` and `after`.

    A name at one of `old_errors` may gain a meaning, since the rename then mends that error.
    """
    for mention, now in after.items():
        origin, was = mention.at, before.get(mention)
        if was is None and mention.is_override:
            yield _Problem(origin, f"the name would make it override {now.description}", [now.declared_at])
        elif was is None and origin not in old_errors:
            reason = f"the name there would mean {now.description}, and no longer the built-in one"
            yield _Problem(origin, reason)
        elif was and was.declared_at != now.declared_at:
            reason = f"the name there would {mention.verb} {now.description} instead of {was.description}"
            yield _Problem(origin, reason, [now.declared_at, was.declared_at])
    for lost in sorted((one for one in before if one not in after), key=lambda one: one.at):
        yield _Problem(lost.at, f"the name there would no longer {lost.verb} {before[lost].description}")


def _file_and_line(analysis: Analysis, origin: Origin) -> str:
    """Write an origin as in `door.fickle:3`. The draft must have been taken back."""
    line = analysis.files.text(origin.path).line_of(origin.offset) + 1
    return f"{os.path.basename(origin.path)}:{line}"
