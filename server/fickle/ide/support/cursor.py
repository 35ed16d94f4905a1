"""Finding what stands at an offset: the declaration, the nodes, and what the checker knows of them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from ...check.model.result import Details, Fact
from ...check.model.symbols import Class, Local, Method, Symbol
from ...check.model.types import VOID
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
    """An offset in one view of a file, with the innermost declaration and the nodes around it."""

    view: View
    decl: Decl
    offset: int
    """This counts from the start of `decl`, as the offsets of its nodes do."""
    path: list[n.Node]
    """The nodes around the offset, outermost first."""
    details: Details | None
    """What the checker recorded about the body of `decl`, if it has one."""

    @property
    def node(self) -> n.Node | None:
        """The innermost node around the offset."""
        return self.path[-1] if self.path else None

    @property
    def parent(self) -> n.Node | None:
        """The node that directly holds the innermost one."""
        return self.path[-2] if len(self.path) > 1 else None

    @property
    def facts(self) -> dict[n.Node, Fact]:
        """The checker's fact about each expression of the body. It is empty if there is no body."""
        return self.details.facts if self.details else {}

    @property
    def targets(self) -> dict[n.Node, Symbol]:
        """What each name in the body means. It is empty if there is no body."""
        return self.details.targets if self.details else {}

    @property
    def expression(self) -> n.Node | None:
        """The innermost statement or expression around the offset that the checker has a fact about."""
        return next((node for node in reversed(self.path) if node in self.facts), None)

    @property
    def member_use(self) -> n.Call | n.FieldAccess | n.SuperCall | None:
        """The call or field access whose member's name the cursor is on, as on the `m` of `x.m()`."""
        use = self.parent
        return (
            use if isinstance(use, n.Call | n.FieldAccess | n.SuperCall) and use.name is self.node else None
        )

    def span(self, node: n.Node) -> Span:
        """Give the place in the file of any node of the declaration."""
        return self.decl.place(node).span

    def symbol(self) -> Symbol | None:
        """Give the symbol that the name at the cursor declares or means, or None if there is none."""
        node = self.node
        if not isinstance(node, n.Name):
            return None
        if node in self.targets:
            return self.targets[node]
        return next((one.symbol for one in occurrences(self.view, self.decl) if one.name is node), None)

    def constructor(self) -> Method | None:
        """Give the constructor that is called, if the cursor is on `new C(...)` or on `super(...)`."""
        parent = self.parent
        call = parent if isinstance(parent, n.NewObject) and parent.name is self.node else self.node
        target = self.targets.get(call) if isinstance(call, n.NewObject | n.SuperCall) else None
        return target if isinstance(target, Method) else None

    def locals_in_scope(self) -> list[Local]:
        declared = self.details.locals if self.details else []
        return [local for local in declared if local.start <= self.offset <= local.end]

    def receiver_class(self, use: n.Node) -> Class | None:
        """Give the class of the object whose member `use` names: its written receiver, or else `this`."""
        receiver = receiver_of(use)
        fact = self.facts.get(receiver or use)
        found = fact and (fact.type if receiver else fact.before and fact.before.cls)
        return found if isinstance(found, Class) else None


def receiver_of(use: n.Node) -> n.Node | None:
    """Give the expression before the dot of a call or a field access, or None if there is none."""
    return use.receiver if isinstance(use, n.Call | n.FieldAccess) else None


def cursors(analysis: Analysis, path: str, offset: int) -> list[Cursor]:
    """Give a cursor at `offset` for each view of the file, or none if the offset is in no declaration.

    This may check a body, so it must run under `deep_recursion`.
    """
    views = analysis.views(path)
    decl = declaration_at(views[0].file, offset) if views else None
    return [cursor_in(view, decl, offset - decl.base) for view in views] if decl else []


def cursor_in(view: View, decl: Decl, offset: int) -> Cursor:
    """Make the cursor at an offset that counts from the start of `decl`."""
    path = nodes_at(decl, offset)
    return Cursor(view=view, decl=decl, offset=offset, path=path, details=details_of(view, decl))


def declaration_at(file: ParsedFile, offset: int) -> Decl | None:
    """Find the innermost class, member or main program around an offset of the file.

    The offset just after a declaration counts as inside it, unless another one starts there.
    """
    found: Decl | None = _covering(file.classes, offset)
    if found is None or offset == found.base + len(found.text):
        return (_covering([file.main], offset) if file.main else None) or found
    if isinstance(found, ClassDecl):
        found = _covering(found.members, offset) or found
    if isinstance(found, StateDecl):
        found = _covering(found.methods, offset) or found
    return found


def declarations_between(file: ParsedFile, start: int, end: int) -> list[Decl]:
    """List the classes, members and main program that touch a range of the file.

    The members of classes outside the range are not parsed.
    """

    def touches(decl: Decl) -> bool:
        return decl.base <= end and start <= decl.base + len(decl.text)

    found: list[Decl] = []
    for cls in filter(touches, file.classes):
        found += [cls, *filter(touches, cls.declarations())]
    return [*found, file.main] if file.main and touches(file.main) else found


def span_of(decl: Decl) -> Span:
    """Give the span that covers all of a declaration."""
    return Span(decl.source, decl.base, decl.base + len(decl.text))


def _covering(decls: Sequence[_D], offset: int) -> _D | None:
    """Find the declaration that holds `offset` or ends there. `decls` must be in source order."""
    index = bisect_right(decls, offset, key=lambda decl: decl.base) - 1
    return decls[index] if index >= 0 and offset <= decls[index].base + len(decls[index].text) else None


def nodes_at(decl: Decl, offset: int) -> list[n.Node]:
    """List the nodes around an offset that counts from the start of `decl`, outermost first.

    The offset just after a word counts as on it, unless another node or the arrow of `this⇓C` starts there.
    """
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
    """Whether the text of a node ends in a name, in `this` or in a literal."""
    while (inner := n.children(node)) and inner[-1].end == node.end:
        node = inner[-1]
    return isinstance(node, n.Name | n.This | n.Literal)


def is_on_join(cursor: Cursor) -> bool:
    """Tell whether the cursor is on the name in a call of the built-in `join`, which has no symbol."""
    call = cursor.parent
    if not (isinstance(call, n.Call) and call.name is cursor.node and call.name.text == "join"):
        return False
    return call.name not in cursor.targets and call in cursor.facts and cursor.facts[call].type is VOID
