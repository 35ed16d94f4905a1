"""MCL is a subset of the language, and its loader programs add types and class names of their own."""

from __future__ import annotations

from ....check.classes.built_ins import BUILT_IN_EXCEPTIONS
from ....check.model.types import METATYPES
from ....project.analysis import Analysis
from ...records import Item, ItemKind
from ...support.describe import PRINT
from .item import Site
from .keywords import keywords

_WORDS = {"if", "else", "true", "false", "new", "int", "bool", "class", "static", "public", "private"}
_SNIPPETS = ("if (…) {…} else {…}", "class … {…}", "loader", "child-first loader")


def for_mcl(analysis: Analysis, site: Site, items: list[Item]) -> list[Item]:
    kept = [item for item in items if _is_in_subset(item)]
    if not site.view.scope.is_configuration:
        return kept
    offered = {item.label for item in kept if item.kind is ItemKind.KEYWORD}
    if "true" not in offered:
        return kept + keywords(*METATYPES) if "int" in offered and site.owner else kept
    group = analysis.group(site.view.file.path)
    loaded = group.program.table.named if group else {}
    return kept + [
        Item(name, ItemKind.CLASS, f"cname {name}") for name in loaded if name.startswith(site.prefix)
    ]


def _is_in_subset(item: Item) -> bool:
    if item.kind is ItemKind.KEYWORD:
        return item.label in _WORDS
    if item.kind is ItemKind.SNIPPET:
        return item.label in _SNIPPETS
    if item.kind is ItemKind.CLASS:
        return item.label not in BUILT_IN_EXCEPTIONS
    return item.detail != PRINT.label
