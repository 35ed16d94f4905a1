"""How the class of `this` changes, and how each expression adds to its method's effect."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import a, quoted
from ...syntax import nodes as n
from ..messages.tags import report_twins, twins
from ..model.effects import NO_EFFECT, Effect, by_name, reclassifying
from ..model.remedies import GrowEffect
from ..model.result import Change, Contribution, This
from ..model.subtyping import apply, common_superclass
from ..model.symbols import Class, Method
from ..model.types import ERROR, Type
from .context import Context


def this_rule(c: Context, node: n.This) -> Type:
    if c.this is None:
        this_unavailable(c, node, "`this`")
        return ERROR
    return ERROR if c.this.is_unsure else c.this.cls


def this_unavailable(c: Context, node: n.Node, what: str) -> None:
    if c.in_spawn and c.method and not c.method.is_static:
        where, note = "inside `spawn`", "The new thread gets copies of the locals: put what it needs in one."
    elif c.method:
        where, note = "in a static method", "Pass the object as a parameter, or remove `static`."
    else:
        where, note = "at top level", "Top-level statements belong to no object."
    c.report(
        Code.THIS_UNAVAILABLE, node, f"{what} cannot be used {where}", "there is no `this` here", (), (note,)
    )


def reclassification(c: Context, node: n.Reclassify) -> Type:
    """`this⇓d : d ‖ d ‖ ⟨{R(d)}, {}⟩` if d is a root or state class and R(d) = R(class of `this`)."""
    c.type_of(node.this)
    before = c.this
    if node.arguments is not None:
        notes = ("`this⇓C` takes no arguments: assign the fields of the new class afterwards.",)
        c.report(Code.WRONG_DIALECT, node, "a transition with arguments belongs to StateJ", notes=notes)
        for argument in node.arguments:
            c.type_of(argument)
    target = c.class_named(node.target) if node.arguments is None else None
    if before is None:
        return ERROR
    if target is None or target.root is None or target.root is not before.cls.root:
        if target:
            _report_bad_target(c, node, before.cls, target)
        c.this = This(
            before.cls, before.meant, True, before.change, before.node, before.callee, before.earlier
        )
        return ERROR
    if target.is_abstract:
        message = f"`this` cannot become {a(target)}, which is abstract"
        c.report(Code.BAD_RECLASSIFICATION, node, message, notes=_legal_targets(c, target.root))
    c.this = This(target, target, False, Change.RECLASSIFICATION, node, None, (before,))
    contribute(c, node, reclassifying([target.root]))
    return target


def _report_bad_target(c: Context, node: n.Reclassify, current: Class, target: Class) -> None:
    c.read_ancestry(current)
    if any(cls.is_misplaced or (cls.is_doubtful and cls.kind == "state") for cls in (current, target)):
        return
    pair = twins(current.root, target.root) if current.root and target.root else None
    if pair:
        message = f"{a(current)} cannot become {a(target)}: its root is `{target.root}`, not `{current.root}`"
        report_twins(c, node, message, pair)
        return
    if current.root is None:
        message = f"{a(current)} cannot be re-classified: it is neither a root nor a state class"
        notes: tuple[str, ...] = ("Only objects of a `root class` and of its `state class`es change class.",)
    else:
        why = (
            f"its root is `{target.root}`, not `{current.root}`" if target.root else "it is an ordinary class"
        )
        message, notes = f"{a(current)} cannot become {a(target)}: {why}", _legal_targets(c, current.root)
    c.report(Code.BAD_RECLASSIFICATION, node, message, notes=notes)


def _legal_targets(c: Context, root: Class) -> tuple[str, ...]:
    legal = [cls for cls in c.family(root) if not cls.is_abstract]
    return (f"It can become {quoted(legal, 'or')}.",) if legal else ()


def widen(c: Context, phi: frozenset[Class], cls: Class) -> Class:
    """φ@c."""
    if not phi:
        return cls
    c.reads.add(cls)
    widened = apply(phi, cls)
    c.widened |= widened is not cls
    return widened


def called(
    c: Context, node: n.Node, callee: Method, direct: Effect = NO_EFFECT, checked: bool = True
) -> None:
    """What every call does: add Θ(m) to the effect, and leave `this` at φ(m)@(its class)."""
    effect = c.effect_of(callee)
    before = c.this
    if before and effect.phi and (cls := widen(c, effect.phi, before.cls)) is not before.cls:
        c.this = This(cls, before.meant, before.is_unsure, Change.CALL, node, callee, (before,))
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
    method = c.method
    if method and method.declared_phi is not None and checked and not c.in_spawn:
        # A state method that leaves out its own root is reported once, on its annotation.
        declared = method.declared or Effect(method.declared_phi, part.effect.roots)
        if not part.effect.within(declared):
            excess = part.effect.beyond(declared.union(method.own_effect))
            if excess.roots and not method.has_doubtful_effect:
                _report_effect_exceeded(c, part, method, excess)


def _report_effect_exceeded(c: Context, part: Contribution, method: Method, excess: Effect) -> None:
    assert method.decl and method.decl.annotation
    roots = quoted(by_name(excess.phi or excess.roots))
    does = "re-classify" if excess.phi else "use"
    if part.callee:
        subject = f"this call may {does}"
    else:
        subject = "this re-classifies" if excess.phi else "this field access uses"
    name = method.decl.name.text
    message = f"{subject} objects of {roots}, which the effect of `{name}` does not allow"
    where = "φ, its first set" if excess.phi else "ψ, its second set"
    c.report(
        Code.EFFECT_EXCEEDED,
        part.node,
        message,
        f"has the effect {part.effect}",
        (Related(c.anchor.place(method.decl.annotation), f"the effect of `{name}` is declared here"),),
        (f"Add {roots} to {where}, or remove the annotation to have the effect inferred.",),
        c.effects.trail(part.callee, excess) if part.callee and not excess.within(part.direct) else None,
        GrowEffect(method, excess),
    )


def join(ways: list[This | None], change: Change, node: n.Node) -> This | None:
    """The least common superclass over the ways that reach one point; there is at least one."""
    first = ways[0]
    if first is None or ways.count(first) == len(ways):
        return first
    states = [way for way in ways if way]
    cls, meant, is_unsure = first.cls, first.meant, False
    for way in states:
        cls, meant = common_superclass(cls, way.cls), common_superclass(meant, way.meant)
        is_unsure |= way.is_unsure
    widest = next((way for way in states if way.cls is cls), None)
    if widest is None:
        return This(cls, meant, is_unsure, change, node, None, tuple(states))
    if widest.meant is meant and widest.is_unsure == is_unsure:
        return widest
    return This(cls, meant, is_unsure, widest.change, widest.node, widest.callee, widest.earlier)
