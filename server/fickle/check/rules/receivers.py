"""Decides what stands before a dot, and in which class its members are looked up."""

from __future__ import annotations

from collections.abc import Iterator
from typing import assert_never, cast

from ...syntax import nodes as n
from ..model.dependencies import ANY
from ..model.proof import Shared, Whose
from ..model.symbols import CONSTRUCTOR, Class, Method
from .context import Context
from .flow import widen
from .recovery import in_other_states, visible_names
from .targets import is_spared
from .threads import is_among_threads


def names_a_class(c: Context, node: n.Node | None) -> bool:
    """Tell whether what stands before a dot is to be read as a class name.

    That takes a bare name that is neither a variable nor a field. An unknown name does not count, except in a
    loader program, or where a loader fails to load it and it looks like a class.
    """
    if not isinstance(node, n.Name) or node.text in c.locals:
        return False
    if c.this and c.find_field(c.this.cls, node.text):
        return False
    c.reads.add(node.text)
    named = c.table.resolve(c.scope, node.text)
    if named is None or isinstance(named, Class):
        return named is not None or c.scope.is_configuration
    # Loaders have an answer for every name, but a misspelt variable or a field out of reach may be likelier.
    if named.code and node.text not in c.table.named and _looks_like_a_variable(c, node.text):
        return False
    was_field = c.owner and c.find_field(c.owner, node.text)
    return not (was_field or (c.this and in_other_states(c, c.this.cls, node.text, is_method=False)))


def _looks_like_a_variable(c: Context, name: str) -> bool:
    """Tell whether an unknown name starts with no capital, or is spelt like a variable and no class."""
    if not name[0].isupper():
        return True
    c.reads.add(ANY)
    fields = visible_names(c, c.this.cls, is_method=False).near(name) if c.this else []
    return c.table.is_nearer_a_variable(name, [*c.locals, *fields])


def class_at_call(
    c: Context, node: n.Node | None, cls: Class, mark: int, whose: Whose = Whose.RECEIVER
) -> Class:
    """Give the class that the receiver or argument `node`, of the type `cls`, has when it comes to be used.

    `mark` is the length that `c.contributions` had just after it. If the code since then may re-classify the
    object, its class gives way to its root. In top-level code, so it does if another thread may.
    """
    if mark != len(c.contributions) or c.proof:
        phi = c.phi_since(mark)
        if not (cls.root in phi and is_spared(c, node, cls, mark, whose)):
            cls = widen(c, phi, cls, whose)
    if node and c.at_top_level:
        c.reads.add(cls)
        if cls.root and cls.is_state and not _is_unshared(c, node, cls) and is_among_threads(c):
            if c.proof:
                c.proof.note(Shared(cls, cls.root, whose))
            return cls.root
    return cls


def _is_unshared(c: Context, node: n.Node, cls: Class) -> bool:
    """Tell whether no other thread can have a receiver: it is `new`, and its constructors kept it private."""
    if not isinstance(n.without_parens(node), n.NewObject):
        return False
    for above in cls.ancestors():
        constructor = above.members.constructor
        c.reads.update((constructor, (above, CONSTRUCTOR)))
        if _may_share_this(c, constructor):
            return False
    return True


_Harmless = (
    n.Name | n.Literal | n.This | n.Call | n.SuperCall | n.Unary | n.Binary | n.InstanceOf | n.Update
    | n.Assign | n.Index | n.Reclassify | n.NewObject | n.NewArray | n.Spawn | n.Block | n.Parens
    | n.Declaration | n.If | n.Loop | n.Break | n.Continue | n.Return | n.Assert | n.Throw | n.Try
    | n.Catch | n.Declarator | n.TypeName
)  # fmt: skip
"""The nodes that do not hand `this` on by themselves, except in the forms that are tested for below."""


def _may_share_this(c: Context, constructor: Method) -> bool:
    """Tell whether a constructor uses `this` for anything but its fields and `super(...)`."""
    if not (constructor.decl and constructor.decl.body):
        return False
    field_receivers: set[n.Node] = set()
    for node in cast("Iterator[n.Expression | _Harmless]", n.walk(constructor.decl.body)):
        if isinstance(node, n.FieldAccess):
            field_receivers.add(n.without_parens(node.receiver))
        elif isinstance(node, n.Call) and node.receiver is None:
            callee = c.find_method(constructor.owner, node.name.text)
            if not (callee.is_static if callee else node.name.text == "print"):
                return True
        elif (isinstance(node, n.This) and node not in field_receivers) or (
            isinstance(node, n.SuperCall) and node.name
        ):
            return True
        elif not isinstance(node, _Harmless):
            assert_never(node)
    return False
