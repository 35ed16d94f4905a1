"""The known classes of `this` and of the variables at a point of a body, read from the checker's facts."""

from __future__ import annotations

from typing import NamedTuple

from ...check.model.result import Change, Fact, KnownClass, KnownVariables
from ...check.model.symbols import Class, Local
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl
from .cursor import Cursor

_PARTS_RUN_IN_THIS_THREAD: dict[type[n.Node], bool] = {n.Spawn: False} | dict.fromkeys((
    n.Literal, n.Name, n.This, n.Unary, n.Binary, n.InstanceOf, n.Update, n.Assign, n.FieldAccess, n.Index,
    n.Call, n.SuperCall, n.Reclassify, n.NewObject, n.NewArray, n.Block, n.Parens, n.Declaration,
    n.If, n.Loop, n.Break, n.Continue, n.Return, n.Assert, n.Throw, n.Try,
), True)  # fmt: skip
"""Whether what is known beside the parts of a node also holds for the node's own keywords and marks."""


class KnownClasses(NamedTuple):
    """All that the checker knows about the classes of objects at one point of a body."""

    this: KnownClass | None
    variables: KnownVariables

    def of(self, local: Local | None) -> KnownClass | None:
        """Give the known class of a variable, or of `this` if `local` is None.

        A variable about which nothing was learnt has its declared class. The result is None if the
        variable's type is not a class, or if there is no `this`.
        """
        if local is None:
            return self.this
        known, declared = self.variables.get(local), local.type
        if known is None and isinstance(declared, Class):
            return KnownClass(cls=declared, cls_ignoring_calls=declared, variable=local)
        return known


def before(fact: Fact) -> KnownClasses:
    """Give what is known just before the expression of `fact` runs."""
    return KnownClasses(fact.before, fact.known_before)


def after(fact: Fact) -> KnownClasses:
    """Give what is known just after the expression of `fact` has run."""
    return KnownClasses(fact.after, fact.known_after)


def differences(here: KnownClasses, *others: KnownClasses) -> list[KnownClass]:
    """List the known classes in `here` that differ from those in at least one of `others`.

    That of `this` comes first, and then those of the variables in order of declaration.
    """
    unlike = {
        local
        for other in others
        if other.variables is not here.variables
        for local, _ in here.variables.items() ^ other.variables.items()
    }
    found = []
    for local in (None, *sorted(unlike, key=lambda local: local.node.start)):
        known, alternatives = here.of(local), [other.of(local) for other in others]
        if known and any(one and one.differs(known) for one in alternatives):
            found.append(known)
    return found


def is_decided(known: KnownClass) -> bool:
    """Whether a known class joins the two outcomes of a call that promises `⇓C else D`."""
    is_at_call = isinstance(known.changed_at, n.Call | n.SuperCall)
    return known.change is Change.JOIN and is_at_call and len(known.came_from) == 2


def decisions(fact: Fact) -> list[str]:
    """Say, of each object whose class a call in the expression has just decided, what each result means."""
    earlier = before(fact)
    return [
        f"if `{call.name.text}` returns `true` then `{class_text(known.came_from[0])}`, "
        f"and otherwise `{class_text(known.came_from[1])}`"
        for known in (fact.after, *fact.known_after.values())
        if known and is_decided(known) and known is not earlier.of(known.variable)
        if isinstance(call := known.changed_at, n.Call | n.SuperCall) and call.name
    ]


def holder_name(known: KnownClass) -> str:
    """Give the name of the variable whose class this is, or `this`."""
    return known.variable.name if known.variable else "this"


def class_text(*alternatives: KnownClass) -> str:
    """Write the known class of one variable or of `this`, as in `door: Open`.

    Loaders may give it several, which are joined by `|`.
    """
    return f"{holder_name(alternatives[0])}: " + " | ".join(dict.fromkeys(map(str, alternatives)))


def this_at(cursor: Cursor) -> KnownClass | None:
    """Give the known class of `this` at the cursor, or None outside a body and where there is no `this`."""
    known = known_at(cursor) if isinstance(cursor.decl, MethodDecl) else None
    return known.this if known else None


def known_at(cursor: Cursor) -> KnownClasses | None:
    """Give the known classes at the cursor, which may be between statements, or None outside a body.

    Inside a node they are those before its next part, or else after its last part. So a `⇓` or a call
    counts only once the cursor has left it.
    """
    decl, offset, facts = cursor.decl, cursor.offset, cursor.facts
    if not (isinstance(decl, MethodDecl | MainDecl) and decl.body and facts) or offset < decl.body.start:
        return None
    node = cursor.expression or decl.body
    if offset == node.start or not _PARTS_RUN_IN_THIS_THREAD[type(node)]:
        return before(facts[node])
    parts = _parts_with_facts(node, facts)
    if following := next((part for part in parts if part.start >= offset), None):
        return before(facts[following])
    return after(facts[parts[-1]]) if parts else before(facts[node])


def _parts_with_facts(node: n.Node, facts: dict[n.Node, Fact]) -> list[n.Node]:
    """List the outermost nodes inside `node` that have a fact, in source order.

    A declarator or a `catch` clause has none, so the expressions inside it stand in its place.
    """
    parts = []
    for child in n.children(node):
        parts += [child] if child in facts else _parts_with_facts(child, facts)
    return parts
