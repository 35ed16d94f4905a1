"""Growing a declared effect that is too small, or narrowing one that is wider than needed.

The parameter `remedies` holds the remedies of all the diagnostics at hand, of whatever kind.
"""

from __future__ import annotations

from ....check.model.effects import Effect, reclassifying
from ....check.model.remedies import GrowEffect, NarrowEffect
from ....check.model.symbols import Method
from ...records import Action, Edit
from ...support.notation import angles_of, effect_text, set_text
from .annotations import annotate


def grow_effect(remedy: GrowEffect, remedies: list[object]) -> Action:
    """Make the action that grows the effect of the remedy's method by all that `remedies` ask of it."""
    method = remedy.method
    effect = _grown_effects([method], remedies)[method]
    title = f"Grow the effect of `{method}` to `{_annotation_text(method, effect)}`"
    return Action(title, annotate(method, effect))


def growth_edits(methods: list[Method], remedies: list[object]) -> list[Edit]:
    """Give the edits that grow the annotation of each of `methods` by what `remedies` ask of it."""
    return [
        edit
        for method, effect in _grown_effects(methods, remedies).items()
        for edit in annotate(method, effect)
    ]


def narrow_effect(remedy: NarrowEffect) -> Action:
    """Make the action that cuts a method's annotation down to the effect that it needs."""
    method, effect = remedy.method, remedy.needed
    title = f"Narrow the effect of `{method}` to `{_annotation_text(method, effect)}`"
    return Action(title, annotate(method, effect))


def _grown_effects(methods: list[Method], remedies: list[object]) -> dict[Method, Effect]:
    """Give the declared effect, joined with all that `remedies` ask, of each of `methods` that must grow."""
    wanted = set(methods)
    effects: dict[Method, Effect] = {}
    for remedy in remedies:
        if isinstance(remedy, GrowEffect) and (method := remedy.method) in wanted:
            so_far = effects.get(method) or method.declared_effect or reclassifying(method.declared_phi or ())
            effects[method] = so_far.union(remedy.needed)
    return effects


def _annotation_text(method: Method, effect: Effect) -> str:
    """Write an effect in the form of a method's annotation: only φ, or both sets in the same brackets."""
    decl = method.decl
    if not (method.declared_effect and decl and decl.annotation):
        return set_text(effect.phi)
    return effect_text(effect, angles_of(decl, decl.annotation))
