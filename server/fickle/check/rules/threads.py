"""Finds out whether a main program can start a thread.

It can if it has a `spawn`, or names a class that has one, or names a class that names such a class, and so
on.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import cast

from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, Decl, MainDecl, MethodDecl
from ..model.dependencies import TEXT
from ..model.scope import Scope
from ..model.symbols import Class, Mentions
from .context import Context


def is_among_threads(c: Context) -> bool:
    """Tell whether another thread may re-classify objects here, with no method's effect to keep it out."""
    return c.in_spawn or (c.method is None and first_spawn(c) is not None)


def first_spawn(c: Context) -> tuple[Decl, n.Spawn] | None:
    """Give the nearest `spawn` that the main program leads to, with the declaration around it, or None.

    The search is made once for each context.
    """
    if c.spawns is None:
        found = _search(c)
        c.spawns = [found] if found else []
    return c.spawns[0] if c.spawns else None


def _search(c: Context) -> tuple[Decl, n.Spawn] | None:
    """Search breadth first from the main program, through the classes that are named, for a `spawn`."""
    queue: list[tuple[Scope, Class | None]] = [(c.scope, None)]
    seen: set[Class] = set()
    for scope, cls in queue:
        mentions = _mentions_of_class(c, cls) if cls else _mentions(c.anchor, [c.anchor])
        if mentions.spawn:
            return mentions.spawn
        # The fields of a state come and go, so only those of the root and above surely hide a class.
        receivers = [
            name
            for name in mentions.classes_or_fields
            if not (cls and name in c.table.named and c.find_field(cls.root or cls, name))
        ]
        c.reads.update(mentions.names, mentions.classes_or_fields)
        for name in (*mentions.names, *receivers):
            named = c.table.resolve(scope, name) if name in c.table.named else None
            if isinstance(named, Class) and named.scope and named not in seen:
                seen.add(named)
                queue.append((named.scope, named))
    return None


def _mentions_of_class(c: Context, cls: Class) -> Mentions:
    """Give what a class mentions, which is cached for as long as its declaration stays the same."""
    assert cls.decl
    c.reads.update((cls, (cls, TEXT)))
    if cls.cached_mentions is None or cls.cached_mentions.decl is not cls.decl:
        cls.cached_mentions = _mentions(cls.decl, [*cls.decl.declarations()])
    return cls.cached_mentions


_NamesNothing = (
    n.Name | n.Literal | n.This | n.Unary | n.Binary | n.Update | n.Assign | n.Index | n.SuperCall
    | n.NewArray | n.If | n.Break | n.Continue | n.Return | n.Assert | n.Throw | n.Try | n.Declarator
    | n.Annotation
)  # fmt: skip
"""The nodes that name no class and open no scope, except through a part of theirs."""
_AnyNode = n.Expression | n.TypeName | n.Catch | n.Parameter | n.RootSet | n.Promise | _NamesNothing


def _mentions(whole: Decl, decls: list[Decl]) -> Mentions:
    """Collect the first `spawn`, or else the class names, of a class or main program made of `decls`."""
    names = [whole.superclass] if isinstance(whole, ClassDecl) and whole.superclass else []
    classes_or_fields: list[n.Name] = []
    for decl in decls:
        receivers: list[n.Expression | None] = []
        scopes: dict[str, list[range]] = {}
        for node in cast(
            Iterable[_AnyNode], n.walk(decl.body) if isinstance(decl, MainDecl) else decl.nodes()
        ):
            if isinstance(node, _NamesNothing):
                continue
            if isinstance(node, n.Spawn):
                return Mentions(whole, spawn=(decl, node), names=(), classes_or_fields=())
            if isinstance(node, n.TypeName | n.NewObject | n.InstanceOf):
                names.append(node.name)
                names += [node.state] if isinstance(node, n.TypeName) and node.state else []
            elif isinstance(node, n.Reclassify | n.Promise):
                names.append(node.target)
                names += [node.otherwise] if isinstance(node, n.Promise) and node.otherwise else []
            elif isinstance(node, n.RootSet):
                names += node.names
            elif isinstance(node, n.Call | n.FieldAccess):
                receivers.append(node.receiver)
            else:
                for name, scope in _variables(node, decl):
                    scopes.setdefault(name.text, []).append(scope)
        names += decl.throws if isinstance(decl, MethodDecl) else ()
        has_this = isinstance(decl, MethodDecl) and all(word.text != "static" for word in decl.modifiers)
        for one in receivers:
            if isinstance(one, n.Name) and not any(one.start in scope for scope in scopes.get(one.text, ())):
                (classes_or_fields if has_this else names).append(one)
    return Mentions(whole, spawn=None, names=_texts(names), classes_or_fields=_texts(classes_or_fields))


def _variables(
    node: n.Parameter | n.Catch | n.Block | n.Parens | n.Loop | n.Declaration, decl: Decl
) -> list[tuple[n.Name, range]]:
    """Give the variables that a node of `decl` brings into scope, each with the offsets where it is so."""
    if isinstance(node, n.Parameter):
        return [(node.name, range(len(decl.text)))]
    if isinstance(node, n.Catch):
        return [(node.name, range(node.body.start, node.end))]
    first = node.initializer if isinstance(node, n.Loop) else node
    statements = node.statements if isinstance(node, n.Sequence) else [first]
    declarations = [one for one in statements if isinstance(one, n.Declaration)]
    return [(one.name, range(one.end, node.end)) for each in declarations for one in each.declarators]


def _texts(names: list[n.Name]) -> tuple[str, ...]:
    """Give the distinct texts of the names, in order."""
    return tuple(dict.fromkeys(name.text for name in names))
