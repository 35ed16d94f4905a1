"""K, the known class of each variable, and the rules by which it changes.

K(x) is the type of the expression `x`, and may be narrower than x's declared type. To *learn* a class of x
narrows K(x) to it. A variable that `Context.known` lacks has its declared type. One that is declared with
`var` is always there, since a loop may widen that type.
"""

from __future__ import annotations

from dataclasses import replace
from typing import assert_never

from ...syntax import nodes as n
from ..model import proof as p
from ..model.origins import HeldVariables, Target
from ..model.result import Change, KnownClass, KnownVariables
from ..model.subtyping import common_superclass
from ..model.symbols import Class, Local, Method
from ..model.types import ERROR, Type
from .context import Context
from .origins import meeting, origins_in
from .targets import first_loss, spared, targets_since


def variable_in(c: Context, node: n.Node | None) -> Local | None:
    """Give the local or parameter that an expression is, in parentheses or not, or None if it is none."""
    node = node and n.without_parens(node)
    return c.locals.get(node.text) if isinstance(node, n.Name) else None


def is_this(node: n.Node | None) -> bool:
    """Tell whether a receiver is `this`, in parentheses or not. None stands for an implied `this`."""
    return node is None or type(n.without_parens(node)) is n.This


def assignments_in(*parts: n.Node) -> dict[str, n.Assign]:
    """Give each bare name that the code assigns with `:=`, even in a `spawn`, with its last assignment."""
    return {
        node.target.text: node
        for part in parts
        for node in n.walk(part)
        if isinstance(node, n.Assign) and node.operator == ":=" and isinstance(node.target, n.Name)
    }


def known_type(c: Context, local: Local, use: n.Name) -> Type:
    """Give the type of one use of a variable, which is K(x) or else the declared type, and record the use."""
    if local in c.held:
        c.held_at_use[use] = c.held[local]
    if local not in c.known:
        return local.type
    known = c.known_at_use[use] = c.known[local]
    return known.cls


def assigned(c: Context, local: Local, node: n.Node, value: n.Expression, given: Type) -> None:
    """Update K after `node` has assigned a value of the type `given` to a variable x.

    K(x) becomes the declared type, or the value's class if x was declared with `var`.
    """
    if not isinstance(local.type, Class) or not (local.is_var or local in c.known):
        return
    cls = given if local.is_var and isinstance(given, Class) else local.type
    c.reads.add(cls)
    before = c.known.get(local)
    now = KnownClass(
        cls=cls, cls_ignoring_calls=cls, variable=local,
        follows_error=given is ERROR or not c.fits(given, local.type),
        change=Change.ASSIGNMENT, changed_at=node, came_from=(before,) if before else (),
        sources=_copied(c, value) if local.is_var else (),
    )  # fmt: skip
    c.known = {**c.known, local: now}
    if c.proof:
        c.proof.note(p.Assigned(local, cls))


_NoCopy = (
    n.NewObject | n.Call | n.Literal | n.This | n.Unary | n.Binary | n.InstanceOf | n.Update | n.Assign
    | n.FieldAccess | n.Index | n.SuperCall | n.Reclassify | n.NewArray | n.Spawn | n.Declaration | n.Loop
    | n.Break | n.Continue | n.Return | n.Assert | n.Throw | n.Try
)  # fmt: skip
"""The expressions in which no copy is looked for. A copy that is missed only costs a loop more turns."""


def _copied(c: Context, value: n.Expression) -> tuple[KnownClass, ...]:
    """Give the known classes of the variables whose value an expression plainly passes on.

    For `if (b) x else (y)`, they are K(x) and K(y).
    """
    if isinstance(value, n.Name):
        return (c.known_at_use[value],) if value in c.known_at_use else ()
    if isinstance(value, n.If):
        return _copied(c, value.then) + _copied(c, value.otherwise) if value.otherwise else ()
    if isinstance(value, n.Block | n.Parens):
        return _copied(c, value.statements[0]) if len(value.statements) == 1 else ()
    return () if isinstance(value, _NoCopy) else assert_never(value)


def learn(
    c: Context, local: Local | None, cls: Class, change: Change, node: n.Node, callee: Method | None = None
) -> None:
    """Narrow the known class of a variable to `cls`, unless it is a subclass of that already.

    With no `local`, the class of `this` is narrowed. The other parameters say what established the class.
    """
    before = c.this
    if local:
        declared = local.type
        before = c.known.get(local)
        if before is None and isinstance(declared, Class):
            before = KnownClass(cls=declared, cls_ignoring_calls=declared, variable=local)
    if before is None:
        return
    c.read_ancestry(before.cls, cls)
    now = before if before.cls.is_subclass_of(cls) else before.then(cls, change, node, callee, meant=cls)
    if local:
        c.known = {**c.known, local: replace(now, sources=(before,), learnt_bound=cls)}
    else:
        c.this = now
    if c.proof:
        c.proof.note(p.Learnt(local, before=before.cls, cls=cls, result=now.cls))


def forget(
    c: Context, phi: frozenset[Class], targets: tuple[Target, ...], node: n.Node, callee: Method | None = None
) -> None:
    """Widen K(x) to φ@K(x) after the call or `⇓` at `node`, for each x that may be one of its targets."""
    change = Change.CALL if callee else Change.RECLASSIFICATION
    widened = {}
    for local, was in c.known.items():
        if (root := was.cls.root) is not was.cls and root and root in phi:
            origins = origins_in(c.held, local)
            if alias := meeting(c, origins, root, targets):
                widened[local] = was.then(
                    root, change, node, callee, meant=was.cls_ignoring_calls, sources=(was,), alias=alias
                )
                if c.proof:
                    c.proof.note(p.Forgot(local, phi, cls=was.cls, result=root))
            elif c.proof:
                c.proof.note(spared(c, local, None, was.cls, origins, targets))
    if widened:
        c.known, c.has_widened = {**c.known, **widened}, True


def at_handler(
    c: Context,
    before: KnownVariables,
    held: HeldVariables,
    assignments: dict[str, n.Assign],
    mark: int,
    handler: n.Catch,
) -> KnownVariables:
    """Give K at the start of a handler, from K and the origins before its `try` block, typed since `mark`.

    K(x) becomes the declared type if x is among the block's `assignments`, and otherwise its root if x may be
    one of the block's targets.
    """
    known, phi = dict(before), c.phi_since(mark)
    for local, was in before.items():
        root, origins = was.cls.root, origins_in(held, local)
        if local.name in assignments and isinstance(local.type, Class):
            cause = KnownClass(
                local.type,
                local.type,
                variable=local,
                change=Change.ASSIGNMENT,
                changed_at=assignments[local.name],
            )
        elif not root or root is was.cls or root not in phi:
            continue
        elif loss := first_loss(c, origins, root, mark):
            cause, c.has_widened = loss.as_known(local, root), True
        else:
            if c.proof:
                c.proof.note(spared(c, local, None, was.cls, origins, targets_since(c, mark)))
            continue
        known[local] = cause.then(
            cause.cls, Change.HANDLER, handler, callee=None, meant=was.cls_ignoring_calls
        )
        if c.proof:
            c.proof.note(p.Forgot(local, phi, cls=was.cls, result=cause.cls))
    return known


def join_known(c: Context, ways: list[KnownVariables], change: Change, node: n.Node) -> KnownVariables:
    """Give K where several ways meet, by joining each variable's known classes: K₁ ⊔ … ⊔ Kₙ."""
    first = ways[0]
    differing = {local for way in ways if way is not first for local, _ in first.items() - way.items()}
    if not differing:
        return first
    known = dict(first)
    for local in sorted(differing, key=lambda local: local.node.start):
        of_local = [way[local] for way in ways if local in way]
        if len(of_local) < len(ways):
            del known[local]
            continue
        joined = known[local] = joined_variable(local, of_local, change, node)
        if c.proof and any(one.cls is not joined.cls for one in of_local):
            c.proof.note(p.JoinedKnown(local, tuple(one.cls for one in of_local), joined.cls))
    return known


def joined_variable(local: Local, ways: list[KnownClass], change: Change, node: n.Node) -> KnownClass:
    """Join one variable's known classes on several ways, which become the `sources` of the result.

    A way that has the joined class already keeps its cause.
    """
    cls, meant = ways[0].cls, ways[0].cls_ignoring_calls
    for way in ways:
        cls, meant = common_superclass(cls, way.cls), common_superclass(meant, way.cls_ignoring_calls)
    if isinstance(local.type, Class) and not cls.is_subclass_of(local.type):
        # Only after a reported mistake.
        cls = local.type
    cause = next((way for way in ways if way.cls is cls), None)
    cause = cause or KnownClass(
        cls=cls,
        cls_ignoring_calls=meant,
        variable=local,
        change=change,
        changed_at=node,
        came_from=tuple(ways),
    )
    # A doubt that one turn of a loop raises must not hide the errors of the last.
    follows_error = all(way.follows_error for way in ways)
    return replace(
        cause, cls_ignoring_calls=meant, follows_error=follows_error, sources=tuple(ways), learnt_bound=None
    )
