"""Going from syntax to symbols: what a declaration defines, and what each name in it stands for."""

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
    """One name in the text of `decl`, with the symbol that it declares or means."""

    decl: Decl
    name: n.Name
    symbol: Symbol
    is_declaration: bool

    @property
    def span(self) -> Span:
        return self.decl.place(self.name).span


def class_of(view: View, decl: Decl) -> Class | None:
    """Give the class that a declaration is, or lies in, or None if the view's scope does not define one."""
    while isinstance(decl.owner, Decl):
        decl = decl.owner
    if not isinstance(decl, ClassDecl):
        return None
    namesakes = view.program.table.named.get(decl.name.text, ())
    return next((cls for cls in namesakes if cls.decl is decl and cls.scope is view.scope), None)


def body_of(view: View, decl: Decl) -> Body | None:
    """Give the method or main program that a declaration defines in a view, or None if it is neither."""
    if isinstance(decl, MainDecl):
        return view.program.main(view.scope, view.file)
    cls = class_of(view, decl) if isinstance(decl, MethodDecl) else None
    if cls is None or not isinstance(decl, MethodDecl):
        return None
    by_name = cls.members.methods.get(decl.name.text)
    if by_name and by_name.decl is decl:
        return by_name
    return next((method for method in cls.members.bodies() if method.decl is decl), None)


def details_of(view: View, decl: Decl) -> Details | None:
    """Give the checker's record of each node in a method or main program, or None for anything else."""
    body = body_of(view, decl)
    return view.program.details(body) if body else None


def _fields_of(view: View, decl: FieldDecl | StateDecl) -> list[Field]:
    """List the fields that a field declaration, or the attributes of a StateJ state, define in a view."""
    cls = class_of(view, decl)
    members = [*cls.members.fields.values(), *cls.members.attributes, *cls.members.duplicates] if cls else []
    return [member for member in members if isinstance(member, Field) and member.decl is decl]


def occurrences(view: View, decl: Decl, with_body: bool = True) -> list[Occurrence]:
    """List the names in one declaration that stand for a symbol, in source order, without its members.

    If `with_body` is false, the body is not checked, and the names in it and of the parameters are left out.
    """
    declared: list[tuple[n.Name, Symbol | None]] = []
    class_names: list[n.Name] = []
    if isinstance(decl, ClassDecl):
        declared = [(decl.name, defined := class_of(view, decl))]
        class_names = [decl.superclass] if decl.superclass and defined else []
    elif isinstance(decl, FieldDecl):
        declared = [(field.declarator.name, field) for field in _fields_of(view, decl)]
        class_names = [decl.type.name] if declared else []
    elif isinstance(decl, StateDecl) and (owner := class_of(view, decl)):
        declared = [(field.declarator.name, field) for field in _fields_of(view, decl)]
        declared.append((decl.name, owner.members.states.get(decl.name.text)))
        class_names = [attribute.type.name for attribute in decl.attributes]
    elif isinstance(decl, MethodDecl) and isinstance(method := body_of(view, decl), Method):
        declared, class_names = [(decl.name, method)], _type_names_in_header(decl)
    found = [Occurrence(decl, name, symbol, is_declaration=True) for name, symbol in declared if symbol]
    for name in class_names:
        cls = view.program.table.resolve(view.scope, name.text)
        if isinstance(cls, Class):
            found.append(Occurrence(decl, name, cls, is_declaration=False))
    details = details_of(view, decl) if with_body else None
    for node, symbol in details.targets.items() if details else ():
        if isinstance(node, n.Name):
            found.append(Occurrence(decl, node, symbol, isinstance(symbol, Local) and symbol.node is node))
    return sorted([one for one in found if one.name.text], key=lambda one: one.name.start)


def assigned_names(decl: Decl) -> set[n.Node]:
    """Give the name nodes of the variables and fields that a declaration assigns to or initialises."""
    written: set[n.Node] = set()
    for node in decl.nodes():
        if isinstance(node, n.Assign | n.Update):
            written.add(node.target.name if isinstance(node.target, n.FieldAccess) else node.target)
        elif isinstance(node, n.Declarator) and node.value:
            written.add(node.name)
    return written


def _type_names_in_header(decl: MethodDecl) -> list[n.Name]:
    """List the type names in a method's result, parameters, promise, `throws` and effect."""
    names = [
        *([decl.result.name] if decl.result else []),
        *[p.type.name for p in decl.parameters],
        *[one.state for one in (decl.result, *[p.type for p in decl.parameters]) if one and one.state],
        *[name for one in decl.promises for name in (one.target, one.otherwise) if name],
        *decl.throws,
    ]
    if decl.annotation:
        names += [node for node in n.walk(decl.annotation) if isinstance(node, n.Name)]
    return names


def is_in_source(symbol: Symbol) -> bool:
    """Whether a symbol has a place in some file, which what is built in does not."""
    if isinstance(symbol, Method):
        return not symbol.is_built_in
    return not isinstance(symbol, Class) or symbol.decl is not None


def declaration_spans(symbols: Iterable[Symbol | None]) -> list[Span]:
    """Give the place of each symbol's declared name, each place once. None and built-ins are skipped."""
    return list(dict.fromkeys(symbol.span for symbol in symbols if symbol and is_in_source(symbol)))


def identity(symbol: Symbol) -> Span | Symbol:
    """Give a key that is equal for all the symbols that different loaders define from one declaration."""
    return symbol.span if is_in_source(symbol) else symbol
