"""Code lenses: the links that list a root's states and a method's overrides."""

from __future__ import annotations

from ...check.model.symbols import Symbol
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...source.place import Span
from ...source.wording import count
from ..records import Lens
from ..support.families import all_overriders
from ..support.occurrences import declaration_spans


@deep_recursion()
def code_lenses(analysis: Analysis, path: str) -> list[Lens]:
    """Give a lens for each root that has states and each method that is overridden, in source order."""
    below: dict[tuple[Span, str], list[Symbol]] = {}
    for program, scope, file in analysis.views(path):
        for cls in program.table.classes_in(scope, file):
            if not cls.extenders:
                continue
            if cls.root is cls:
                states = [state for state in cls.descendants() if state.kind == "state"]
                below.setdefault((cls.span, "state"), []).extend(states)
            for method in cls.members.methods.values():
                below.setdefault((method.span, "override"), []).extend(all_overriders(method))
    lenses = [
        Lens(span, count(len(targets), noun), targets)
        for (span, noun), symbols in below.items()
        if (targets := declaration_spans(symbols))
    ]
    return sorted(lenses, key=lambda lens: lens.span.start)
