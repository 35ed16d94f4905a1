"""Names that the checker does not resolve: `cname` constants, and loaders in the manifest.

A constant stands for every class of its name.
"""

from __future__ import annotations

from ...check.model.symbols import Class, Symbol
from ...check.model.types import CNAME
from ...project.analysis import Analysis
from ...project.groups import View
from ...source.place import Span
from ...syntax import nodes as n
from .cursor import Cursor
from .occurrences import details_of


def constants_for(views: list[View], symbol: Symbol) -> list[Span]:
    """Where the loader program among `views` names a loaded class."""
    if not (isinstance(symbol, Class) and symbol.scope and symbol.scope.tag):
        return []
    return sorted(
        [
            decl.place(node).span
            for view in views
            if view.scope.is_configuration
            for decl in view.file.declarations()
            if (details := details_of(view, decl))
            for node, fact in details.facts.items()
            if isinstance(node, n.Name) and node.text == symbol.name
            if fact.type is CNAME and node not in details.targets
        ],
        key=lambda span: span.start,
    )


def classes_of_constant(analysis: Analysis, cursor: Cursor) -> list[Symbol]:
    """The loaded classes that bear the name at the cursor, if that is a constant."""
    node, details = cursor.node, cursor.details
    if not (cursor.view.scope.is_configuration and details and isinstance(node, n.Name)):
        return []
    group = analysis.group(cursor.view.file.path)
    is_constant = node in details.facts and node not in details.targets
    classes = group.program.table.named.get(node.text, []) if group and is_constant else []
    return [cls for cls in classes if cls.scope and cls.scope.tag]


def mentions_in_manifest(analysis: Analysis, path: str, symbol: Symbol) -> list[Span]:
    """Where the manifest of the loader program at `path` names a loader."""
    manifest = analysis.manifest_path(path)
    loaders = analysis.manifest(manifest).loaders if manifest else None
    if not (loaders and loaders.program == path and isinstance(symbol, Class)):
        return []
    named = [(loaders.initial, loaders.initial_span), *loaders.name_spans.items()]
    spans = [span for name, span in named if name == symbol.name]
    return [Span(s.source, s.start + 1, s.end - 1) if s.text[:1] in ("'", '"') else s for s in spans]
