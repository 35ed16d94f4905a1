"""How the class of `this` changes, and how each expression adds to its method's effect."""

from __future__ import annotations

from dataclasses import replace

from ...syntax import nodes as n
from ..failures import expressions as failed
from ..model import proof as p
from ..model.effects import NO_EFFECT, Effect, reclassifying
from ..model.origins import Target
from ..model.proof import Whose
from ..model.result import Change, Contribution, Contributor, KnownClass
from ..model.subtyping import apply_phi, common_superclass
from ..model.symbols import Class, Method
from ..model.types import ERROR, Type
from .context import Context, Way
from .known import forget, join_known
from .origins import join_held
from .targets import targets_of_call, targets_of_reclassification


def this(c: Context, node: n.This) -> Type:
    """(this) types `this` as Γ(this), the class that it has at this point. There must be a `this` here."""
    if c.this is None:
        c.fail(failed.NoThis(node))
        return ERROR
    if c.proof:
        c.proof.note(p.ThisLookup(c.this.cls))
    return ERROR if c.this.follows_error else c.this.cls


def recl(c: Context, node: n.Reclassify) -> Type:
    """(recl) types a re-classification: `this⇓d : d ‖ d ‖ ⟨{R(d)}, {}⟩`.

    d must be a root or state class that is not abstract, and R(d) = R(Γ(this)). A variable that may hold
    the same object is then known only to have the root.
    """
    c.type_of(node.this)
    before = c.this
    target = _target(c, node)
    if before is None:
        return ERROR
    if target is None or not (root := _same_root(c, node, target, before.cls)):
        c.this = replace(before, follows_error=True)
        return ERROR
    if target.is_abstract:
        c.fail(failed.ReclassificationToAbstract(node, target, root))
    elif c.proof:
        c.proof.note(p.Concrete(target))
    c.this = KnownClass(
        cls=target,
        cls_ignoring_calls=target,
        change=Change.RECLASSIFICATION,
        changed_at=node,
        came_from=(before,),
    )
    effect, targets = reclassifying([root]), targets_of_reclassification(node, root)
    if c.known:
        forget(c, effect.phi, targets, node)
    contribute(c, node, effect, targets=targets)
    return target


def _target(c: Context, node: n.Reclassify) -> Class | None:
    """Give the class d of `this⇓d`. If d is unknown, or the form is StateJ's, report that and give None."""
    if node.arguments is None:
        return c.class_named(node.target)
    c.fail(failed.TransitionInFickle(node))
    for argument in node.arguments:
        c.type_of(argument)
    return None


def _same_root(c: Context, node: n.Node, target: Class, current: Class) -> Class | None:
    """Give the root that the target of a `⇓` shares with the `current` class of `this`.

    These are the premises P ⊢ d ◇rs and R(d) = R(c). If they fail, it reports that and gives None.
    """
    if target.root and target.root is current.root:
        if c.proof:
            c.proof.note(p.RootOrState(target))
            c.proof.note(p.SameRoot(target=target, current=current, root=target.root))
        return target.root
    c.read_ancestry(current)
    if not (current.has_doubtful_root or target.has_doubtful_root):
        c.fail(failed.BadReclassification(node, current, target))
    return None


def widen(c: Context, phi: frozenset[Class], cls: Class, whose: Whose) -> Class:
    """Give φ@`cls`, and note it as a premise about the object `whose`.

    That is the root of the class if φ may re-classify its objects, and otherwise the class itself.
    """
    widened = cls
    if phi:
        c.reads.add(cls)
        widened = apply_phi(phi, cls)
        c.has_widened |= widened is not cls
    if c.proof:
        c.proof.note(p.Applied(phi, cls=cls, result=widened, whose=whose))
    return widened


def called(
    c: Context, node: Contributor, callee: Method, direct: Effect = NO_EFFECT, checked: bool = True
) -> None:
    """Apply a call: the callee's φ to `this`, and its targets to the variables. Add its effect.

    `direct` and `checked` are passed to `contribute`.
    """
    effect = c.effect_of(callee)
    before = c.this
    if before and (effect.phi or c.proof):
        cls = widen(c, effect.phi, before.cls, Whose.THIS)
        if cls is not before.cls:
            c.this = before.then(cls, Change.CALL, node, callee, meant=before.cls_ignoring_calls)
    targets = targets_of_call(c, node, callee, effect.phi) if effect.phi else ()
    if c.known and effect.phi:
        forget(c, effect.phi, targets, node, callee)
    contribute(c, node, direct, callee, effect, checked, targets)


def contribute(
    c: Context,
    node: Contributor,
    direct: Effect,
    callee: Method | None = None,
    of_callee: Effect = NO_EFFECT,
    checked: bool = True,
    targets: tuple[Target, ...] = (),
) -> None:
    """Add an expression's own contribution to the body's effect, and report it if the annotation forbids it.

    The contribution is the effect `of_callee`, if there is a callee, together with the `direct` effect of the
    expression itself. `checked` is False where the expression already has an error, and then nothing is
    reported. `targets` are the objects that it may re-classify.
    """
    effect = of_callee.union(direct)
    part = Contribution(node, effect, direct, callee, targets)
    c.contributions.append(part)
    if c.proof:
        c.proof.note(p.Adds(callee, of_callee, direct))
    method = c.method
    if method and method.declared_phi is not None and checked and not c.in_spawn:
        declared = method.declared_effect or Effect(method.declared_phi, effect.roots)
        if not effect.within(declared):
            # A state method that leaves out its own root is reported once, on its annotation.
            excess = effect.beyond(declared.union(method.own_effect))
            if excess.roots and not method.has_doubtful_effect:
                c.fail(failed.EffectExceeded(node, part, method, excess))


def meet(c: Context, ways: list[Way], change: Change, node: n.Node) -> Way:
    """Give what is known where one or more ways meet: c₁ ⊔ … ⊔ cₙ, for `this` and for each variable.

    If the join is wider than every way, `change` at `node` is noted as its cause.
    """
    this, known, held = ways[0]
    if this:
        of_this = [one for one, _, _ in ways if one]
        if of_this.count(this) != len(of_this):
            this = _join_this(of_this, change, node)
        if c.proof:
            c.proof.note(p.JoinedClasses(tuple(one.cls for one in of_this), this.cls))
    known = known and join_known(c, [variables for _, variables, _ in ways], change, node)
    return this, known, held and join_held([origins for _, _, origins in ways])


def _join_this(ways: list[KnownClass], change: Change, node: n.Node) -> KnownClass:
    """Join the classes of `this` on several ways. A way that has the joined class already keeps its cause."""
    cls, meant, follows_error = ways[0].cls, ways[0].cls_ignoring_calls, False
    for way in ways:
        cls, meant = common_superclass(cls, way.cls), common_superclass(meant, way.cls_ignoring_calls)
        follows_error |= way.follows_error
    widest = next((way for way in ways if way.cls is cls), None)
    widest = widest or KnownClass(
        cls=cls, cls_ignoring_calls=meant, change=change, changed_at=node, came_from=tuple(ways)
    )
    if widest.cls_ignoring_calls is meant and widest.follows_error == follows_error:
        return widest
    return replace(widest, cls_ignoring_calls=meant, follows_error=follows_error)
