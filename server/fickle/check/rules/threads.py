"""Whether a main program can start a thread: it has a `spawn`, or leads by names to a class that has."""

from __future__ import annotations

from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, Decl, MainDecl, MethodDecl
from ..model.dependencies import TEXT
from ..model.scope import Scope
from ..model.symbols import Class, Mentions
from .context import Context


def is_among_threads(c: Context) -> bool:
    """Whether another thread may re-classify objects here, with no method's effect to keep it out."""
    return c.in_spawn or (c.method is None and first_spawn(c) is not None)


def first_spawn(c: Context) -> tuple[Decl, n.Spawn] | None:
    """The nearest `spawn` that the main program being checked leads to. It is looked for once."""
    if c.spawns is None:
        found = _search(c)
        c.spawns = [found] if found else []
    return c.spawns[0] if c.spawns else None


def _search(c: Context) -> tuple[Decl, n.Spawn] | None:
    queue: list[tuple[Scope, Class | None]] = [(c.scope, None)]
    seen: set[Class] = set()
    for scope, cls in queue:
        mentions = _of_class(c, cls) if cls else _mentions(c.anchor, [c.anchor])
        if mentions.spawn:
            return mentions.spawn
        # The fields of a state come and go, so only those of the root and above surely hide a class.
        receivers = [
            name
            for name in mentions.unless_fields
            if not (cls and name in c.table.named and c.find_field(cls.root or cls, name))
        ]
        c.reads.update(mentions.names, mentions.unless_fields)
        for name in (*mentions.names, *receivers):
            named = c.table.resolve(scope, name) if name in c.table.named else None
            if isinstance(named, Class) and named.scope and named not in seen:
                seen.add(named)
                queue.append((named.scope, named))
    return None


def _of_class(c: Context, cls: Class) -> Mentions:
    assert cls.decl
    c.reads.update((cls, (cls, TEXT)))
    if cls.known_mentions is None or cls.known_mentions.decl is not cls.decl:
        cls.known_mentions = _mentions(cls.decl, [*cls.decl.declarations()])
    return cls.known_mentions


def _mentions(whole: Decl, decls: list[Decl]) -> Mentions:
    names = [whole.superclass] if isinstance(whole, ClassDecl) and whole.superclass else []
    unless_fields: list[n.Name] = []
    for decl in decls:
        roots = [decl.body] if isinstance(decl, MainDecl) else decl.parts()
        nodes = [node for root in roots for node in n.walk(root)]
        for node in nodes:
            if isinstance(node, n.Spawn):
                return Mentions(whole, (decl, node), (), ())
            names += _class_names(node)
        names += decl.throws if isinstance(decl, MethodDecl) else ()
        has_this = isinstance(decl, MethodDecl) and all(word.text != "static" for word in decl.modifiers)
        (unless_fields if has_this else names).extend(_receivers(decl, nodes))
    return Mentions(whole, None, _texts(names), _texts(unless_fields))


def _texts(names: list[n.Name]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name.text for name in names))


def _class_names(node: n.Node) -> list[n.Name]:
    if isinstance(node, n.TypeName | n.NewObject | n.InstanceOf):
        return [node.name]
    if isinstance(node, n.Reclassify | n.Promise):
        return [node.target]
    return node.names if isinstance(node, n.RootSet) else []


def _receivers(decl: Decl, nodes: list[n.Node]) -> list[n.Name]:
    """The bare names before a dot that are no variable there."""
    scopes: dict[str, list[range]] = {}
    for node in nodes:
        if isinstance(node, n.Parameter):
            scopes.setdefault(node.name.text, []).append(range(len(decl.text)))
        elif isinstance(node, n.Catch):
            scopes.setdefault(node.name.text, []).append(range(node.body.start, node.end))
        for child in n.children(node):
            if isinstance(child, n.Declaration):
                lasts = isinstance(node, n.Sequence) or (
                    isinstance(node, n.Loop) and child is node.initializer
                )
                for one in child.declarators:
                    scopes.setdefault(one.name.text, []).append(
                        range(one.end, (node if lasts else child).end)
                    )
    receivers = [node.receiver for node in nodes if isinstance(node, n.Call | n.FieldAccess)]
    return [
        name
        for name in receivers
        if isinstance(name, n.Name) and not any(name.start in scope for scope in scopes.get(name.text, ()))
    ]
