"""The mentions of classes that the checker does not resolve: class constants, and loaders in the manifest.

A *class constant* is a bare name in a loader program, as in `Parent.loadClass(Shape)`. Its type is `cname`,
and it stands for every loaded class of that name.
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
    """Find the class constants in `views` that bear the name of `symbol`, if that is a loaded class."""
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
    """Give the loaded classes that the constant at the cursor stands for, or none if it is no constant."""
    node = cursor.node
    if not (cursor.view.scope.is_configuration and isinstance(node, n.Name)):
        return []
    group = analysis.group(cursor.view.file.path)
    is_constant = node in cursor.facts and node not in cursor.targets
    classes = group.program.table.named.get(node.text, []) if group and is_constant else []
    return [cls for cls in classes if cls.scope and cls.scope.tag]


def mentions_in_manifest(analysis: Analysis, path: str, symbol: Symbol) -> list[Span]:
    """Find where the manifest names the loader `symbol`, if `path` is the manifest's loader program.

    The spans leave out any quotes around the name.
    """
    manifest = analysis.manifest_path(path)
    loaders = analysis.manifest(manifest).loaders if manifest else None
    if not (loaders and loaders.program == path and isinstance(symbol, Class)):
        return []
    named = [(loaders.initial, loaders.initial_span), *loaders.name_spans.items()]
    spans = [span for name, span in named if name == symbol.name]
    return [Span(s.source, s.start + 1, s.end - 1) if s.text[:1] in ("'", '"') else s for s in spans]
