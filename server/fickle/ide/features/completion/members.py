"""Completing fields and methods, from the class that the receiver has at the cursor."""

from __future__ import annotations

from collections.abc import Iterable

from ....check.model.symbols import Class, Field, Method
from ....check.model.types import ArrayType
from ....check.rules.context import Context
from ....check.rules.threads import first_spawn
from ....check.statej.selection import states_of
from ....source.dialect import Dialect
from ....syntax import nodes as n
from ....syntax.tokens import Token
from ...records import Completion, CompletionKind
from ...support.cursor import Cursor, receiver_of
from ...support.describe import comment_of, method_header
from .site import Site

_CAN_PRECEDE_DOT: dict[type[n.Node], bool] = {
    **dict.fromkeys((n.Name, n.FieldAccess, n.Call, n.SuperCall, n.Index, n.Parens, n.NewObject), True),
    **dict.fromkeys((
        n.Literal, n.This, n.Unary, n.Binary, n.InstanceOf, n.Update, n.Assign, n.Reclassify, n.NewArray,
        n.Spawn, n.Block, n.Declaration,
        n.If, n.Loop, n.Break, n.Continue, n.Return, n.Assert, n.Throw, n.Try,
    ), False),
}  # fmt: skip
"""Whether each kind of node is taken as the receiver of a dot after it. `this` is told by its token."""


def after_dot(site: Site) -> list[Completion]:
    """Offer the members of what stands before the dot: an object, an array, a class or `super`.

    If another thread may re-classify the object, only the members of its root are offered.
    """
    cursor, tokens = site.cursor, site.level.tokens
    if len(tokens) < 2 or cursor is None or cursor.details is None:
        return []
    before_dot = tokens[-2]
    if before_dot.text == "this":
        return object_members(site, site.this.cls) if site.this else []
    if before_dot.text == "super":
        return _super_methods(site)
    receiver = expression_before(cursor, before_dot)
    if receiver is None:
        return []
    fact, named = cursor.facts.get(receiver), cursor.targets.get(receiver)
    if isinstance(named, Class):
        return static_methods(site, named)
    if fact and isinstance(fact.type, ArrayType):
        return [Completion("length", CompletionKind.FIELD, detail="int length")]
    if not (fact and isinstance(cls := fact.type, Class)):
        return []
    is_new = isinstance(n.without_parens(receiver), n.NewObject)
    may_change = cls.is_state and not is_new and _may_meet_threads(site)
    return object_members(site, cls.root if may_change and cls.root else cls, is_this=False)


def object_members(site: Site, cls: Class, is_this: bool = True) -> list[Completion]:
    """Offer the fields and instance methods that the site can use on an object of `cls`.

    `is_this` says whether that object is `this`.
    """
    methods = [method for method in cls.all_methods().values() if not method.is_static]
    fields = [field for field in cls.all_fields().values() if _can_reach(site, field, is_this)]
    return _visible_items(site, [*fields, *methods])


def _can_reach(site: Site, field: Field, is_this: bool) -> bool:
    """Whether StateJ's rules let the site use a field. In the other dialects they always do.

    Only `this` can reach the fields of a state class, and an attribute only if every state that it may be in
    has it.
    """
    if field.owner.kind is None or site.dialect is not Dialect.STATEJ:
        return True
    if not (is_this and site.this and field.is_attribute):
        return is_this
    states = states_of(site.this.cls)
    possible = [states.get(name) for name in site.this.states or ()]
    return all(state and field.name in dict(state.attributes) for state in possible)


def static_methods(site: Site, cls: Class) -> list[Completion]:
    """Offer the static methods of a class, inherited ones too."""
    return _visible_items(site, [method for method in cls.all_methods().values() if method.is_static])


def call_snippet(site: Site, name: str, has_parameters: bool) -> str | None:
    """Write the snippet for a call of `name`, or give None if an argument list follows already."""
    if site.following == "(":
        return None
    return f"{name}($0)" if has_parameters else f"{name}()"


def expression_before(cursor: Cursor, last: Token) -> n.Node | None:
    """Find the expression that ends with the token `last`, as the operand of a dot or an `instanceof`.

    In `a + b.c`, the one that ends with `c` is `b.c`, and not the sum.
    """
    found, end = None, last.end - cursor.decl.base
    level = cursor.decl.parts()
    while node := next((node for node in level if node.start < end <= node.end), None):
        if (receiver := receiver_of(node)) and receiver.end == end:
            return receiver
        # If recovery dropped the dot, the receiver stands alone.
        if found is None and node.end == end and _CAN_PRECEDE_DOT.get(type(node)):
            found = node
        level = n.children(node)
    return found


def _may_meet_threads(site: Site) -> bool:
    """Whether other threads may run beside the site: it is in a `spawn`, or in a main program that starts
    one.
    """
    if any(level.lead and level.lead[-1].text == "spawn" for level in site.around.levels):
        return True
    if site.owner or site.cursor is None:
        return False
    program, scope, _ = site.view
    return first_spawn(Context({}, program.table, program, scope, site.cursor.decl, None)) is not None


def _super_methods(site: Site) -> list[Completion]:
    """Offer the methods that `super.` can call: those of the superclass with a body, if `this` still has
    them.
    """
    above, this = site.owner and site.owner.superclass, site.this
    if above is None or this is None:
        return []
    with_bodies = [method for method in above.all_methods().values() if not method.is_abstract]
    return _visible_items(site, [method for method in with_bodies if this.cls.is_subclass_of(method.owner)])


def _visible_items(site: Site, members: Iterable[Field | Method]) -> list[Completion]:
    """Make a completion for each member, except nameless ones and the private ones of other classes."""
    visible = [one for one in members if one.name and (not one.is_private or one.owner is site.owner)]
    return [_member_item(site, member) for member in visible]


def _member_item(site: Site, member: Field | Method) -> Completion:
    """Make the completion for a member, which says whose it is and whether only a state has it."""
    is_override = isinstance(member, Method) and member.overridden()
    is_state_only = member.owner.is_state and site.dialect is Dialect.FICKLE and not is_override
    origin = f"Only in the state `{member.owner}`." if is_state_only else f"From `{member.owner}`."
    text = f"{origin}\n\n{comment_of(member.decl)}".strip()
    if isinstance(member, Field):
        return Completion(
            member.name, CompletionKind.FIELD, detail=f"{member.type} {member.name}", documentation=text
        )
    header = method_header(site.view.program, member, site.view.file)
    snippet = call_snippet(site, member.name, bool(member.parameters))
    return Completion(member.name, CompletionKind.METHOD, detail=header, documentation=text, snippet=snippet)
