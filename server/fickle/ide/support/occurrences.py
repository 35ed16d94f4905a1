"""Which symbol each name in a declaration stands for."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...check.model.result import Details
from ...check.model.symbols import Body, Class, Field, Local, Method, Symbol
from ...project.groups import View
from ...source.place import Span
from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, Decl, FieldDecl, MainDecl, MethodDecl, StateDecl


class Occurrence(NamedTuple):
    decl: Decl
    name: n.Name
    symbol: Symbol
    is_declaration: bool

    @property
    def span(self) -> Span:
        return self.decl.place(self.name).span


def class_of(view: View, decl: Decl) -> Class | None:
    """The class that a declaration is, or lies in. None if this view's scope does not define it."""
    while isinstance(decl.owner, Decl):
        decl = decl.owner
    if not isinstance(decl, ClassDecl):
        return None
    namesakes = view.program.table.named.get(decl.name.text, ())
    return next((cls for cls in namesakes if cls.decl is decl and cls.scope is view.scope), None)


def body_of(view: View, decl: Decl) -> Body | None:
    if isinstance(decl, MainDecl):
        return view.program.main(view.scope, view.file)
    cls = class_of(view, decl) if isinstance(decl, MethodDecl) else None
    if cls is None or not isinstance(decl, MethodDecl):
        return None
    usual = cls.members.methods.get(decl.name.text)
    if usual and usual.decl is decl:
        return usual
    return next((method for method in cls.members.bodies() if method.decl is decl), None)


def details_of(view: View, decl: Decl) -> Details | None:
    body = body_of(view, decl)
    return view.program.details(body) if body else None


def _fields_of(view: View, decl: FieldDecl | StateDecl) -> list[Field]:
    cls = class_of(view, decl)
    members = [*cls.members.fields.values(), *cls.members.attributes, *cls.members.duplicates] if cls else []
    return [member for member in members if isinstance(member, Field) and member.decl is decl]


def occurrences(view: View, decl: Decl, with_body: bool = True) -> list[Occurrence]:
    """Of one declaration, without its members, in source order. Parameters count as part of the body."""
    declared: list[tuple[n.Name, Symbol | None]] = []
    class_names: list[n.Name] = []
    if isinstance(decl, ClassDecl):
        declared = [(decl.name, class_of(view, decl))]
        class_names = [decl.superclass] if decl.superclass and declared[0][1] else []
    elif isinstance(decl, FieldDecl):
        declared = [(field.declarator.name, field) for field in _fields_of(view, decl)]
        class_names = [decl.type.name] if declared else []
    elif isinstance(decl, StateDecl) and (owner := class_of(view, decl)):
        declared = [(field.declarator.name, field) for field in _fields_of(view, decl)]
        declared.append((decl.name, owner.members.states.get(decl.name.text)))
        class_names = [attribute.type.name for attribute in decl.attributes]
    elif isinstance(decl, MethodDecl) and isinstance(method := body_of(view, decl), Method):
        declared, class_names = [(decl.name, method)], _class_names(decl)
    found = [Occurrence(decl, name, symbol, True) for name, symbol in declared if symbol]
    for name in class_names:
        cls = view.program.table.resolve(view.scope, name.text)
        if isinstance(cls, Class):
            found.append(Occurrence(decl, name, cls, False))
    details = details_of(view, decl) if with_body else None
    for node, symbol in details.targets.items() if details else ():
        if isinstance(node, n.Name):
            found.append(Occurrence(decl, node, symbol, isinstance(symbol, Local) and symbol.node is node))
    return sorted([one for one in found if one.name.text], key=lambda one: one.name.start)


def written_names(decl: Decl) -> set[n.Node]:
    """The names of the variables and fields that a declaration assigns to or initialises."""
    written: set[n.Node] = set()
    for node in decl.nodes():
        if isinstance(node, n.Assign | n.Update):
            written.add(node.target.name if isinstance(node.target, n.FieldAccess) else node.target)
        elif isinstance(node, n.Declarator) and node.value:
            written.add(node.name)
    return written


def _class_names(decl: MethodDecl) -> list[n.Name]:
    names = [
        *([decl.result.name] if decl.result else []),
        *[p.type.name for p in decl.parameters],
        *([decl.promise.target] if decl.promise else []),
        *decl.throws,
    ]
    if decl.annotation:
        names += [node for node in n.walk(decl.annotation) if isinstance(node, n.Name)]
    return names


def has_place(symbol: Symbol) -> bool:
    """False for what is built in."""
    if isinstance(symbol, Method):
        return not symbol.is_built_in
    return not isinstance(symbol, Class) or symbol.decl is not None


def places(symbols: Iterable[Symbol | None]) -> list[Span]:
    """Where they are declared, each place once."""
    return list(dict.fromkeys(symbol.span for symbol in symbols if symbol and has_place(symbol)))


def identity(symbol: Symbol) -> Span | Symbol:
    """Equal for the symbols that several loaders define from one declaration."""
    return symbol.span if has_place(symbol) else symbol
