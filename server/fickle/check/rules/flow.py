"""How the class of `this` changes, and how each expression adds to its method's effect."""

from __future__ import annotations

from dataclasses import replace

from ...syntax import nodes as n
from ..failures import expressions as failed
from ..model import proof as p
from ..model.effects import NO_EFFECT, Effect, reclassifying
from ..model.proof import Whose
from ..model.result import Change, Contribution, KnownClass
from ..model.subtyping import apply, common_superclass
from ..model.symbols import Class, Method
from ..model.types import ERROR, Type
from .context import Context, Way, rule
from .known import forget, join_known


@rule("this")
def this(c: Context, node: n.This) -> Type:
    """`this : Γ(this)`."""
    if c.this is None:
        c.fail(failed.NoThis(node))
        return ERROR
    if c.proof:
        c.proof.note(p.ThisLookup(c.this.cls))
    return ERROR if c.this.is_unsure else c.this.cls


@rule("recl")
def recl(c: Context, node: n.Reclassify) -> Type:
    """`this⇓d : d ‖ d ‖ ⟨{R(d)}, {}⟩` if d is a root or state class and R(d) = R(Γ(this))."""
    c.type_of(node.this)
    before = c.this
    target = _target(c, node)
    if before is None:
        return ERROR
    if target is None or not (root := _same_root(c, node, target, before.cls)):
        c.this = replace(before, is_unsure=True)
        return ERROR
    if target.is_abstract:
        c.fail(failed.AbstractTarget(node, target, root))
    elif c.proof:
        c.proof.note(p.Concrete(target))
    c.this = KnownClass(target, target, False, Change.RECLASSIFICATION, node, None, (before,))
    effect = reclassifying([root])
    if c.known:
        forget(c, effect.phi, node)
    contribute(c, node, effect)
    return target


def _target(c: Context, node: n.Reclassify) -> Class | None:
    if node.arguments is None:
        return c.class_named(node.target)
    c.fail(failed.TransitionInFickle(node))
    for argument in node.arguments:
        c.type_of(argument)
    return None


def _same_root(c: Context, node: n.Node, target: Class, current: Class) -> Class | None:
    """P ⊢ d ◇rs and R(d) = R(c). Gives that root."""
    if target.root and target.root is current.root:
        if c.proof:
            c.proof.premises += p.RootOrState(target), p.SameRoot(target, current, target.root)
        return target.root
    c.read_ancestry(current)
    if not (current.has_doubtful_root or target.has_doubtful_root):
        c.fail(failed.BadTarget(node, current, target))
    return None


def widen(c: Context, phi: frozenset[Class], cls: Class, whose: Whose) -> Class:
    """φ@c."""
    widened = cls
    if phi:
        c.reads.add(cls)
        widened = apply(phi, cls)
        c.widened |= widened is not cls
    if c.proof:
        c.proof.note(p.Applied(phi, cls, widened, whose))
    return widened


def called(
    c: Context, node: n.Node, callee: Method, direct: Effect = NO_EFFECT, checked: bool = True
) -> None:
    """What every call does: apply φ(m) to `this` and each variable, and add Θ(m) to the effect."""
    effect = c.effect_of(callee)
    before = c.this
    if before and (effect.phi or c.proof):
        cls = widen(c, effect.phi, before.cls, Whose.THIS)
        if cls is not before.cls:
            c.this = KnownClass(cls, before.meant, before.is_unsure, Change.CALL, node, callee, (before,))
    if c.known and effect.phi:
        forget(c, effect.phi, node, callee)
    contribute(c, node, direct, callee, effect, checked)


def contribute(
    c: Context,
    node: n.Node,
    direct: Effect,
    callee: Method | None = None,
    of_callee: Effect = NO_EFFECT,
    checked: bool = True,
) -> None:
    """`checked` is False where the expression already has an error."""
    part = Contribution(node, of_callee.union(direct), direct, callee)
    c.contributions.append(part)
    if c.proof:
        c.proof.note(p.Adds(callee, of_callee, direct))
    method = c.method
    if method and method.declared_phi is not None and checked and not c.in_spawn:
        # A state method that leaves out its own root is reported once, on its annotation.
        declared = method.declared or Effect(method.declared_phi, part.effect.roots)
        if not part.effect.within(declared):
            excess = part.effect.beyond(declared.union(method.own_effect))
            if excess.roots and not method.has_doubtful_effect:
                c.fail(failed.EffectExceeded(node, part, method, excess))


def meet(c: Context, ways: list[Way], change: Change, node: n.Node) -> Way:
    """c₁ ⊔ … ⊔ cₙ, for `this` and each variable, over the one or more ways that reach a point."""
    this, known = ways[0]
    if this:
        states = [state for state, _ in ways]
        if states.count(this) != len(states):
            this = _joined(this, states, change, node)
        if c.proof:
            c.proof.note(p.JoinedClasses(tuple(state.cls for state in states if state), this.cls))
    return this, known and join_known(c, [variables for _, variables in ways], change, node)


def _joined(first: KnownClass, ways: list[KnownClass | None], change: Change, node: n.Node) -> KnownClass:
    """Where one way is the widest already, its cause is kept."""
    states = [way for way in ways if way]
    cls, meant, is_unsure = first.cls, first.meant, False
    for way in states:
        cls, meant = common_superclass(cls, way.cls), common_superclass(meant, way.meant)
        is_unsure |= way.is_unsure
    widest = next((way for way in states if way.cls is cls), None)
    if widest is None:
        return KnownClass(cls, meant, is_unsure, change, node, None, tuple(states))
    if widest.meant is meant and widest.is_unsure == is_unsure:
        return widest
    return replace(widest, meant=meant, is_unsure=is_unsure)
