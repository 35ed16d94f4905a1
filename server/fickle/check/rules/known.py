"""K: the known class of each variable, and how it changes.

`Context.known` is replaced and never changed, so a way through the body can keep it as it is. A variable that
it lacks has its declared type. One declared with `var` is always there, since a loop may widen that type.
"""

from __future__ import annotations

from dataclasses import replace

from ...syntax import nodes as n
from ..model import proof as p
from ..model.result import Change, Known, KnownClass
from ..model.subtyping import common_superclass
from ..model.symbols import Class, Local, Method
from ..model.types import ERROR, Type
from .context import Context


def variable_in(c: Context, node: n.Node | None) -> Local | None:
    """The local or parameter that an expression is, in parentheses or not."""
    node = node and n.without_parens(node)
    return c.locals.get(node.text) if isinstance(node, n.Name) else None


def is_this(node: n.Node | None) -> bool:
    """None is an implied `this`."""
    return node is None or type(n.without_parens(node)) is n.This


def assignments_in(*parts: n.Node) -> dict[str, n.Assign]:
    """By name, the variables that this code assigns, even in a `spawn`."""
    return {
        node.target.text: node
        for part in parts
        for node in n.walk(part)
        if isinstance(node, n.Assign) and node.operator == ":=" and isinstance(node.target, n.Name)
    }


def known_type(c: Context, local: Local, use: n.Name) -> Type:
    """K(x), or else the declared type."""
    if local not in c.known:
        return local.type
    known = c.known_at[use] = c.known[local]
    return known.cls


def assigned(c: Context, local: Local, node: n.Node, value: n.Node, given: Type) -> None:
    """K(x) is the declared type; or the value's, if x was declared with `var` and that is a class."""
    if not isinstance(local.type, Class) or not (local.is_var or local in c.known):
        return
    cls = given if local.is_var and isinstance(given, Class) else local.type
    c.reads.add(cls)
    before = c.known.get(local)
    now = KnownClass(
        cls,
        cls,
        given is ERROR or not c.fits(given, local.type),
        Change.ASSIGNMENT,
        node,
        earlier=(before,) if before else (),
        variable=local,
        covers=_copied(c, value) if local.is_var else (),
    )
    c.known = {**c.known, local: now}
    if c.proof:
        c.proof.note(p.Assigned(local, cls))


def _copied(c: Context, value: n.Node | None) -> tuple[KnownClass, ...]:
    """The known classes of the variables whose value an expression may have."""
    match value:
        case n.If(otherwise=n.Node()):
            return _copied(c, value.then) + _copied(c, value.otherwise)
        case n.Sequence(statements=[only]):
            return _copied(c, only)
        case n.Name() if value in c.known_at:
            return (c.known_at[value],)
    return ()


def learn(
    c: Context, local: Local | None, cls: Class, change: Change, node: n.Node, callee: Method | None = None
) -> None:
    """K(x) becomes `cls`, unless it is a subclass already. With no `local`, x is `this`."""
    before = c.this
    if local:
        declared = local.type
        before = c.known.get(local)
        if before is None and isinstance(declared, Class):
            before = KnownClass(declared, declared, variable=local)
    if before is None:
        return
    c.read_ancestry(before.cls, cls)
    if before.cls.is_subclass_of(cls):
        now = before
    else:
        now = KnownClass(cls, cls, before.is_unsure, change, node, callee, (before,), variable=local)
    if local:
        c.known = {**c.known, local: replace(now, covers=(before,), learnt=cls)}
    else:
        c.this = now
    if c.proof:
        c.proof.note(p.Learnt(local, before.cls, cls, now.cls))


def forget(c: Context, phi: frozenset[Class], node: n.Node, callee: Method | None = None) -> None:
    """Every K(x) becomes φ@K(x), since x may be the object that changes."""
    change = Change.CALL if callee else Change.RECLASSIFICATION
    widened = {
        local: KnownClass(root, was.meant, was.is_unsure, change, node, callee, (was,), None, local, (was,))
        for local, was in c.known.items()
        if (root := was.cls.root) is not was.cls and root and root in phi
    }
    if widened:
        c.known, c.widened = {**c.known, **widened}, True
    if c.proof:
        c.proof.premises += [p.Forgot(x, phi, now.earlier[0].cls, now.cls) for x, now in widened.items()]


def at_handler(c: Context, before: Known, block: n.Block, mark: int, handler: n.Catch) -> Known:
    """φ(b)@K(x), or the declared type if the block b assigns x. Its contributions start at `mark`."""
    known, assignments, phi = dict(before), assignments_in(block), c.phi_since(mark)
    for local, was in before.items():
        root = was.cls.root
        if local.name in assignments and isinstance(local.type, Class):
            cls = local.type
            culprit = KnownClass(cls, cls, False, Change.ASSIGNMENT, assignments[local.name], variable=local)
        elif root and root is not was.cls and root in phi:
            cls, c.widened = root, True
            node, _, _, callee = next(part for part in c.contributions[mark:] if root in part.effect.phi)
            change = Change.CALL if callee else Change.RECLASSIFICATION
            culprit = KnownClass(cls, cls, False, change, node, callee, variable=local)
        else:
            continue
        known[local] = KnownClass(
            cls, was.meant, False, Change.HANDLER, handler, None, (culprit,), None, local
        )
        if c.proof:
            c.proof.note(p.Forgot(local, phi, was.cls, cls))
    return known


def join_known(c: Context, ways: list[Known], change: Change, node: n.Node) -> Known:
    """K₁ ⊔ … ⊔ Kₙ, for each variable."""
    first = ways[0]
    differing = {local for way in ways if way is not first for local, _ in first.items() - way.items()}
    if not differing:
        return first
    known = dict(first)
    for local in sorted(differing, key=lambda local: local.node.start):
        states = [way[local] for way in ways if local in way]
        if len(states) < len(ways):
            del known[local]
            continue
        joined = known[local] = joined_variable(local, states, change, node)
        if c.proof and any(state.cls is not joined.cls for state in states):
            c.proof.note(p.JoinedKnown(local, tuple(state.cls for state in states), joined.cls))
    return known


def joined_variable(local: Local, ways: list[KnownClass], change: Change, node: n.Node) -> KnownClass:
    """Where one way is the widest already, its cause is kept."""
    cls, meant = ways[0].cls, ways[0].meant
    for way in ways:
        cls, meant = common_superclass(cls, way.cls), common_superclass(meant, way.meant)
    if isinstance(local.type, Class) and not cls.is_subclass_of(local.type):
        # Only after a reported mistake.
        cls = local.type
    cause = next((way for way in ways if way.cls is cls), None)
    cause = cause or KnownClass(cls, meant, False, change, node, None, tuple(ways), variable=local)
    # A doubt that one turn of a loop raises must not hide the errors of the last.
    is_unsure = all(way.is_unsure for way in ways)
    return replace(cause, meant=meant, is_unsure=is_unsure, covers=tuple(ways), learnt=None)
