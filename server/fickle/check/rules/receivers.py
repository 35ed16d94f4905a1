"""The class at which a receiver's members are looked up."""

from __future__ import annotations

from ...syntax import nodes as n
from ..model.symbols import CONSTRUCTOR, Class, Method
from .context import Context
from .flow import widen


def lookup_class(c: Context, node: n.Node | None, cls: Class, mark: int) -> Class:
    """φ@(type of the receiver), for the φ of all that was typed after it, from `mark` on."""
    if mark != len(c.contributions):
        cls = widen(c, c.phi_since(mark), cls)
    if node and c.at_top_level:
        c.reads.add(cls)
        if cls.root and cls.is_state and not _is_unshared(c, n.without_parens(node), cls):
            return cls.root
    return cls


def _is_unshared(c: Context, node: n.Node, cls: Class) -> bool:
    """Whether no other thread can have the object: it is new, and its constructors kept it to themselves."""
    if not isinstance(node, n.NewObject):
        return False
    for above in cls.ancestors():
        constructor = above.members.constructor
        c.reads.update((constructor, (above, CONSTRUCTOR)))
        if _may_share_this(c, constructor):
            return False
    return True


def _may_share_this(c: Context, constructor: Method) -> bool:
    if not (constructor.decl and constructor.decl.body):
        return False
    field_receivers: set[n.Node] = set()
    for node in n.walk(constructor.decl.body):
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
    return False
