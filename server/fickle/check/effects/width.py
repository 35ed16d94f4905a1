"""The hint that a method's effect annotation allows more than the method needs."""

from __future__ import annotations

from ...source.codes import Severity
from ...source.place import Place
from ..classes.resolver import Resolver
from ..failures.signatures import EffectTooWide
from ..model.dependencies import BELOW
from ..model.effects import Effect, union
from ..model.result import BodyResult
from ..model.symbols import Method
from ..model.types import ERROR
from .inference import Results, covered_overriders, is_attempted_overload


def check_effect_width(method: Method, result: BodyResult, r: Resolver, results: Results) -> None:
    """Give a hint if a method's annotation allows more than its body, its overriders and its own class need.
    A method with an error gets none, since the error may hide a need.
    """
    decl, phi = method.decl, method.declared_phi
    if phi is None or not (decl and decl.annotation and decl.body):
        return
    is_broken = decl.errors or decl.broken_at is not None or method.has_doubtful_effect
    if is_broken or any(found.severity is Severity.ERROR for found in result.diagnostics):
        return
    if any(isinstance(one.at, Place) and one.at.anchor is decl for one in method.owner.members.errors):
        return
    # A call of itself needs whatever the annotation says, so it is no reason for it.
    parts = [part.direct if part.callee is method else part.effect for part in result.contributions]
    needed = union([method.own_effect, *parts])
    if _needs_whole_annotation(needed, method):
        return
    r.reads.update(((method.owner, BELOW), (method.owner, BELOW, method.name)))
    needed = union([needed, *[results.effect_of(other) for other in covered_overriders(method)]])
    declared = method.declared_effect or Effect(phi, phi | needed.roots)
    if _needs_whole_annotation(needed, method) or not needed.within(declared):
        return
    if _may_need_more(method, results):
        return
    r.anchor = decl
    r.fail(EffectTooWide(decl.annotation, method, declared, needed))


def _may_need_more(method: Method, results: Results) -> bool:
    """Tell whether a mistake that is reported elsewhere may hide a part of the method's effect.

    Callees count only within the class, since edits to other bodies need not renew its hints.
    """
    if any(is_attempted_overload(other, method) for other in method.overriders()):
        return True
    bodies = [method]
    for body in bodies:
        result = results.result(body)
        if not (result and body.decl):
            continue
        if body.decl.broken_at is not None:
            return True
        if any(fact.type is ERROR for fact in results.details_without_states(body).facts.values()):
            return True
        for callee in result.effects_read:
            if callee.owner is method.owner and callee not in bodies:
                bodies.append(callee)
        if any(part.callee and part.callee.has_doubtful_effect for part in result.contributions):
            return True
    return False


def _needs_whole_annotation(needed: Effect, method: Method) -> bool:
    """Tell whether the effect `needed` includes all that the method's annotation declares."""
    if method.declared_effect:
        return method.declared_effect.within(needed)
    return needed.phi.issuperset(method.declared_phi or ())
