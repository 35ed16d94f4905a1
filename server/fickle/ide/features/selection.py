"""Growing the selection: the ever larger pieces of syntax around an offset."""

from __future__ import annotations

from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...source.place import Anchor, Place, Span
from ...syntax import nodes as n
from ...syntax.declarations import Decl
from ..support.cursor import declaration_at, nodes_at, span_of

_MOST_STEPS = 100
"""The answer nests one level for each step, and JSON readers limit nesting. A long sum has a step a term."""


@deep_recursion()
def selection_ranges(analysis: Analysis, path: str, offset: int) -> list[Span]:
    """List the spans around `offset`, from the innermost node to the whole file, each inside the next."""
    file = analysis.class_file(path)
    if file is None:
        return []
    spans: list[Span] = []
    decl = declaration_at(file, offset)
    if decl:
        for node in reversed(nodes_at(decl, offset - decl.base)):
            if isinstance(node, n.Sequence) and node.statements:
                spans.append(Place(decl, node.statements[0].start, node.statements[-1].end).span)
            spans.append(decl.place(node).span)
    del spans[_MOST_STEPS:]
    owner: Anchor | None = decl
    while isinstance(owner, Decl):
        spans.append(span_of(owner))
        owner = owner.owner
    spans.append(Span(file, 0, len(file.text.data)))
    nested: list[Span] = []
    start = end = offset
    for span in dict.fromkeys(spans):
        if span.start <= start and end <= span.end:
            nested.append(span)
            start, end = span.start, span.end
    return nested
