"""Adapting completions to MCL, which lacks much of the language but adds types and class constants."""

from __future__ import annotations

from ....check.classes.built_ins import BUILT_IN_EXCEPTIONS
from ....check.model.types import METATYPES
from ....project.analysis import Analysis
from ...records import Completion, CompletionKind
from ...support.describe import PRINT
from .keywords import MCL_SNIPPETS, keywords
from .site import Site

_WORDS = {"if", "else", "true", "false", "new", "int", "bool", "class", "static", "public", "private"}


def for_mcl(analysis: Analysis, site: Site, items: list[Completion]) -> list[Completion]:
    """Drop the items that MCL does not have, and add what a loader program can write at the site.

    Where a value fits, that is the name of each class that can be loaded. Where only a type fits, it is the
    types of loaders, such as `cname`.
    """
    kept = [item for item in items if _exists_in_mcl(item)]
    if not site.view.scope.is_configuration:
        return kept
    offered = {item.label for item in kept if item.kind is CompletionKind.KEYWORD}
    takes_value, takes_type = "true" in offered, "int" in offered
    if not takes_value:
        return kept + keywords(*METATYPES) if takes_type and site.owner else kept
    group = analysis.group(site.view.file.path)
    loaded = group.program.table.named if group else {}
    names = [name for name in loaded if name.startswith(site.prefix)]
    return kept + [Completion(name, CompletionKind.CLASS, detail=f"cname {name}") for name in names]


def _exists_in_mcl(item: Completion) -> bool:
    """Whether MCL has what an item offers. It lacks most keywords, the built-in exceptions and `print`."""
    if item.kind is CompletionKind.KEYWORD:
        return item.label in _WORDS
    if item.kind is CompletionKind.SNIPPET:
        return item in MCL_SNIPPETS
    if item.kind is CompletionKind.CLASS:
        return item.label not in BUILT_IN_EXCEPTIONS
    return item.detail != PRINT.label
