"""What stands at an offset: the declaration, the nodes around it, and what the checker knows of them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from ...check.model.result import Details
from ...check.model.symbols import Method, Symbol
from ...project.analysis import Analysis
from ...project.groups import View
from ...source.place import Span
from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, Decl, StateDecl
from ...syntax.file import ParsedFile
from .occurrences import details_of, occurrences

_D = TypeVar("_D", bound=Decl)


@dataclass(slots=True)
class Cursor:
    view: View
    decl: Decl
    offset: int
    """From the declaration's base."""
    path: list[n.Node]
    """The nodes around the offset, outermost first."""
    details: Details | None

    @property
    def node(self) -> n.Node | None:
        return self.path[-1] if self.path else None

    @property
    def parent(self) -> n.Node | None:
        return self.path[-2] if len(self.path) > 1 else None

    def span(self, node: n.Node) -> Span:
        return self.decl.place(node).span

    def symbol(self) -> Symbol | None:
        """What the name at the cursor declares or means."""
        node = self.node
        if not isinstance(node, n.Name):
            return None
        if self.details and node in self.details.targets:
            return self.details.targets[node]
        return next((one.symbol for one in occurrences(self.view, self.decl) if one.name is node), None)

    def constructor(self) -> Method | None:
        """The one that runs, if the cursor is on the words of `new C` or on `super(...)`."""
        node = (
            self.parent
            if isinstance(self.parent, n.NewObject) and self.parent.name is self.node
            else self.node
        )
        is_call = isinstance(node, n.NewObject | n.SuperCall)
        target = self.details.targets.get(node) if self.details and node and is_call else None
        return target if isinstance(target, Method) else None


def cursors(analysis: Analysis, path: str, offset: int) -> list[Cursor]:
    """One for each view of the file. Needs `deep_recursion`."""
    views = analysis.views(path)
    decl = declaration_at(views[0].file, offset) if views else None
    if decl is None:
        return []
    inside = offset - decl.base
    around = nodes_at(decl, inside)
    return [Cursor(view, decl, inside, around, details_of(view, decl)) for view in views]


def declaration_at(file: ParsedFile, offset: int) -> Decl | None:
    """The innermost one. Its end counts as inside, unless another starts there."""
    found: Decl | None = _covering(file.classes, offset)
    if found is None or offset == found.base + len(found.text):
        return (_covering([file.main], offset) if file.main else None) or found
    if isinstance(found, ClassDecl):
        found = _covering(found.members, offset) or found
    if isinstance(found, StateDecl):
        found = _covering(found.methods, offset) or found
    return found


def declarations_between(file: ParsedFile, start: int, end: int) -> list[Decl]:
    """Those that touch a range. Classes outside it are not looked into."""

    def touches(decl: Decl) -> bool:
        return decl.base <= end and start <= decl.base + len(decl.text)

    found: list[Decl] = []
    for cls in filter(touches, file.classes):
        found += [cls, *filter(touches, cls.declarations())]
    return [*found, file.main] if file.main and touches(file.main) else found


def whole(decl: Decl) -> Span:
    return Span(decl.source, decl.base, decl.base + len(decl.text))


def _covering(decls: Sequence[_D], offset: int) -> _D | None:
    index = bisect_right(decls, offset, key=lambda decl: decl.base) - 1
    return decls[index] if index >= 0 and offset <= decls[index].base + len(decls[index].text) else None


def nodes_at(decl: Decl, offset: int) -> list[n.Node]:
    """Outermost first. Just after a word still counts as on it, unless another node starts there."""
    path: list[n.Node] = []
    level = decl.parts()
    while True:
        inside = next((node for node in level if node.start <= offset < node.end), None)
        inside = inside or next((node for node in level if node.end == offset and _ends_in_word(node)), None)
        if inside is None or (path and isinstance(path[-1], n.Reclassify) and offset == path[-1].this.end):
            return path
        path.append(inside)
        level = n.children(inside)


def _ends_in_word(node: n.Node) -> bool:
    while (inner := n.children(node)) and inner[-1].end == node.end:
        node = inner[-1]
    return isinstance(node, n.Name | n.This | n.Literal)
