"""Completion. The tokens before the cursor choose what kind of thing to offer, and the checker's result fills
it in.

`site.Site` describes the place. `bodies`, `declarations` and `effects` each decide what fits one kind of
place. They take their items from `classes`, `members`, `headers`, `instance_tests` and `keywords`. Last,
`mcl` adapts the list to MCL. `marks` stands apart, and completes the words of a `//~` comment.
"""

from __future__ import annotations

import unicodedata

from ....project.analysis import Analysis
from ....project.groups import View
from ....source.dialect import Dialect
from ....source.limits import deep_recursion
from ....source.place import Span
from ...records import Completion, CompletionKind, Completions
from ...support.cursor import cursor_in
from ...support.known_classes import this_at
from ...support.occurrences import class_of
from ...support.surroundings import Region, Surroundings, is_word, surroundings
from .bodies import in_body
from .declarations import in_class, in_class_header, in_parameters, is_in_class_header
from .effects import is_in_effect, roots_for_effect
from .marks import completions_in_mark
from .mcl import for_mcl
from .site import Site

__all__ = ["completions", "completions_in_mark"]


@deep_recursion()
def completions(analysis: Analysis, path: str, offset: int) -> Completions | None:
    """Give what can be written at `offset` in any view, or None inside a comment, a string or a number."""
    views = analysis.views(path)
    if not views:
        return None
    file = views[0].file
    around = surroundings(file, offset)
    if around.in_text or (around.word and not is_word(around.word.text)):
        return None
    start = around.word.start if around.word else offset
    if start == offset and file.text.data.endswith(b";", 0, offset):
        # An editor's request can arrive after the line is finished, and the list would then take the Enter.
        return Completions([], Span(file, start, offset), is_incomplete=True)
    sites = [_site_in(view, around, start, offset) for view in views]
    items = {(item.label, item.kind): item for site in sites for item in _items_for(site)}
    if file.dialect is Dialect.MCL:
        items = {(item.label, item.kind): item for item in for_mcl(analysis, sites[0], [*items.values()])}
    in_order = sorted(items.values(), key=lambda item: item.kind)
    if _is_finished_keyword(sites[0].prefix, in_order):
        return Completions([], Span(file, start, offset), is_incomplete=True)
    return Completions(in_order, Span(file, start, offset), any(site.is_incomplete for site in sites))


def _is_finished_keyword(typed: str, items: list[Completion]) -> bool:
    """Whether the typed word is a keyword that no other item continues. A list would then only take the Enter
    that ends the line.
    """
    continuing = [item for item in items if item.label.startswith(typed)]
    return [(item.label, item.kind) for item in continuing] == [(typed, CompletionKind.KEYWORD)]


def _site_in(view: View, around: Surroundings, start: int, offset: int) -> Site:
    """Describe, for one view, the place where the text from `start` to `offset` has been typed."""
    decl = around.decl
    # A syntax error may have ended the declaration before the word, so the cursor is kept inside it.
    cursor = cursor_in(view, decl, min(max(start - decl.base, 0), len(decl.text))) if decl else None
    prefix = unicodedata.normalize("NFC", view.file.text.slice(start, offset))
    owner = class_of(view, around.cls) if around.cls else None
    this = this_at(cursor) if cursor else None
    return Site(view=view, around=around, start=start, prefix=prefix, owner=owner, cursor=cursor, this=this)


def _items_for(site: Site) -> list[Completion]:
    """Tell from the open brackets what kind of place the site is, and give the completions for that kind."""
    regions = [level.region for level in site.around.levels]
    if is_in_effect(site):
        return roots_for_effect(site)
    if regions[-1] is Region.PAIR or regions[-2:] == [Region.CLASS, Region.INDEX]:
        return []
    if regions[-1] is Region.CLASS:
        return in_class(site)
    if regions[-1] is Region.PARAMETERS:
        return in_parameters(site)
    return in_class_header(site) if is_in_class_header(site) else in_body(site)
