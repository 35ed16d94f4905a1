"""What stands before a dot, and the class at which its members are looked up."""

from __future__ import annotations

from ...syntax import nodes as n
from ..model.dependencies import ANY
from ..model.proof import Shared, Whose
from ..model.symbols import CONSTRUCTOR, Class, Method
from .context import Context
from .flow import widen
from .recovery import in_other_states, visible_names
from .threads import is_among_threads


def names_a_class(c: Context, node: n.Node | None) -> bool:
    """Before a dot, a bare name that is neither a local nor a field is a class."""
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
    if not name[0].isupper():
        return True
    c.reads.add(ANY)
    fields = visible_names(c, c.this.cls, is_method=False).near(name) if c.this else []
    return c.table.is_nearer_a_variable(name, [*c.locals, *fields])


def lookup_class(c: Context, node: n.Node | None, cls: Class, mark: int) -> Class:
    """φ@(type of the receiver), for the φ of all that was typed after it, from `mark` on."""
    if mark != len(c.contributions) or c.proof:
        cls = widen(c, c.phi_since(mark), cls, Whose.RECEIVER)
    if node and c.at_top_level:
        c.reads.add(cls)
        if cls.root and cls.is_state and _is_shared(c, n.without_parens(node), cls):
            if c.proof:
                c.proof.note(Shared(cls, cls.root))
            return cls.root
    return cls


def _is_shared(c: Context, node: n.Node, cls: Class) -> bool:
    return not _is_unshared(c, node, cls) and is_among_threads(c)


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
