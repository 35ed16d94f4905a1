"""Fields and methods: of the class that the receiver has at the cursor."""

from __future__ import annotations

from collections.abc import Iterable

from ....check.model.symbols import Class, Field, Method
from ....check.model.types import ArrayType
from ....check.rules.context import Context
from ....check.rules.threads import first_spawn
from ....check.statej.selection import states_of
from ....source.dialect import Dialect
from ....syntax import nodes as n
from ...records import Item, ItemKind
from ...support.describe import method_header
from ...support.doc_comments import doc_comment
from ...support.markdown import prose
from .item import Site


def after_dot(site: Site) -> list[Item]:
    tokens = site.level.tokens
    before = tokens[-2] if len(tokens) > 1 else None
    if before is None or site.cursor is None or site.cursor.details is None:
        return []
    if before.text == "this":
        return of_object(site, site.this.cls) if site.this else []
    if before.text == "super":
        return _of_super(site)
    receiver = expression_before(site, before.end - site.cursor.decl.base)
    if receiver is None:
        return []
    details = site.cursor.details
    fact, named = details.facts.get(receiver), details.targets.get(receiver)
    if isinstance(named, Class):
        return static_methods(site, named)
    if fact and isinstance(fact.type, ArrayType):
        return [Item("length", ItemKind.FIELD, "int length")]
    if not (fact and isinstance(fact.type, Class)):
        return []
    is_shared = (
        fact.type.is_state
        and _may_meet_threads(site)
        and not isinstance(n.without_parens(receiver), n.NewObject)
    )
    return of_object(site, (fact.type.root if is_shared else None) or fact.type, is_this=False)


def of_object(site: Site, cls: Class, is_this: bool = True) -> list[Item]:
    methods = [method for method in cls.all_methods().values() if not method.is_static]
    fields = [field for field in cls.all_fields().values() if _can_reach(site, field, is_this)]
    return _items(site, [*fields, *methods])


def _can_reach(site: Site, field: Field, is_this: bool) -> bool:
    """In StateJ only `this` reaches into a state class, and only attributes that each possible state has."""
    if field.owner.kind is None or site.view.file.dialect is not Dialect.STATEJ:
        return True
    if not (is_this and site.this and field.is_attribute):
        return is_this
    states = states_of(site.this.cls)
    possible = [states.get(name) for name in site.this.states or ()]
    return all(state and field.name in dict(state.attributes) for state in possible)


def static_methods(site: Site, cls: Class) -> list[Item]:
    return _items(site, [method for method in cls.all_methods().values() if method.is_static])


def call_snippet(site: Site, name: str, has_parameters: bool) -> str | None:
    """None if the argument list is there already."""
    if site.following == "(":
        return None
    return f"{name}($0)" if has_parameters else f"{name}()"


def expression_before(site: Site, end: int) -> n.Node | None:
    """The one that ends just before a dot or `instanceof`."""
    assert site.cursor
    found = None
    level = site.cursor.decl.parts()
    while node := next((node for node in level if node.start < end <= node.end), None):
        if isinstance(node, n.FieldAccess | n.Call) and node.receiver and node.receiver.end == end:
            return node.receiver
        # If recovery dropped the dot, the receiver stands alone.
        if found is None and node.end == end and isinstance(node, _POSTFIX):
            found = node
        level = n.children(node)
    return found


_POSTFIX = (n.Name, n.FieldAccess, n.Call, n.SuperCall, n.Index, n.Parens, n.NewObject)


def _may_meet_threads(site: Site) -> bool:
    """In a `spawn`, or a main program that can start a thread, another may re-classify the receiver."""
    if any(level.lead and level.lead[-1].text == "spawn" for level in site.around.levels):
        return True
    if site.owner or site.cursor is None:
        return False
    program, scope, _ = site.view
    return first_spawn(Context({}, program.table, program, scope, site.cursor.decl, None)) is not None


def _of_super(site: Site) -> list[Item]:
    above, this = site.owner and site.owner.superclass, site.this
    if above is None or this is None:
        return []
    methods = above.all_methods().values()
    return _items(
        site, [one for one in methods if not one.is_abstract and this.cls.is_subclass_of(one.owner)]
    )


def _items(site: Site, members: Iterable[Field | Method]) -> list[Item]:
    visible = [one for one in members if one.name and (not one.is_private or one.owner is site.owner)]
    return [_item(site, member) for member in visible]


def _item(site: Site, member: Field | Method) -> Item:
    comment = prose(doc_comment(member.decl)) if member.decl else ""
    is_of_state = member.owner.is_state and site.view.file.dialect is Dialect.FICKLE
    origin = f"Only in the state `{member.owner}`." if is_of_state else f"From `{member.owner}`."
    if isinstance(member, Field):
        return Item(
            member.name, ItemKind.FIELD, f"{member.type} {member.name}", f"{origin}\n\n{comment}".strip()
        )
    if member.overridden():
        origin = f"From `{member.owner}`."
    header = method_header(site.view.program, member, site.view.file)
    snippet = call_snippet(site, member.name, bool(member.parameters))
    return Item(member.name, ItemKind.METHOD, header, f"{origin}\n\n{comment}".strip(), snippet)
