"""Completion. The tokens before the cursor choose the kind, and the checker's result fills it."""

from __future__ import annotations

import unicodedata

from ....project.analysis import Analysis
from ....project.groups import View
from ....source.dialect import Dialect
from ....source.limits import deep_recursion
from ....source.place import Span
from ...records import Completions, Item
from ...support.cursor import Cursor, nodes_at
from ...support.occurrences import class_of, details_of
from ...support.surroundings import Region, Surroundings, is_word, surroundings
from ...support.this_at import this_at
from .bodies import in_body
from .declarations import in_class, in_class_header, in_parameters, is_in_class_header
from .effects import in_effect, is_in_effect
from .item import Site
from .mcl import for_mcl


@deep_recursion()
def completions(analysis: Analysis, path: str, offset: int) -> Completions | None:
    views = analysis.views(path)
    if not views:
        return None
    file = views[0].file
    around = surroundings(file, offset)
    if around.in_text or (around.word and not is_word(around.word.text)):
        return None
    start = around.word.start if around.word else offset
    sites = [_site(view, around, start, offset) for view in views]
    items = {(item.label, item.kind): item for site in sites for item in _items(site)}
    if file.dialect is Dialect.MCL:
        items = {(item.label, item.kind): item for item in for_mcl(analysis, sites[0], [*items.values()])}
    return Completions(
        sorted(items.values(), key=lambda item: item.kind),
        Span(file, start, offset),
        any(site.is_incomplete for site in sites),
    )


def _site(view: View, around: Surroundings, start: int, offset: int) -> Site:
    decl, cursor = around.decl, None
    if decl:
        inside = min(max(start - decl.base, 0), len(decl.text))
        cursor = Cursor(view, decl, inside, nodes_at(decl, inside), details_of(view, decl))
    prefix = unicodedata.normalize("NFC", view.file.text.slice(start, offset))
    owner = class_of(view, around.cls) if around.cls else None
    return Site(view, around, start, prefix, owner, cursor, this_at(cursor) if cursor else None)


def _items(site: Site) -> list[Item]:
    regions = [level.region for level in site.around.levels]
    if is_in_effect(site):
        return in_effect(site)
    if regions[-1] is Region.PAIR or regions[-2:] == [Region.CLASS, Region.INDEX]:
        return []
    if regions[-1] is Region.CLASS:
        return in_class(site)
    if regions[-1] is Region.PARAMETERS:
        return in_parameters(site)
    return in_class_header(site) if is_in_class_header(site) else in_body(site)
