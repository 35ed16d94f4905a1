"""Grow an effect that is too small, or narrow one that is wider than needed."""

from __future__ import annotations

from ....check.model.effects import Effect, reclassifying
from ....check.model.remedies import GrowEffect, NarrowEffect
from ....check.model.symbols import Method
from ...records import Action, Edit
from ...support.notation import pair_text, set_text
from .annotations import annotate


def grow_effect(remedy: GrowEffect, remedies: list[object]) -> Action:
    """Far enough for all that `remedies` ask of the same method."""
    method = remedy.method
    effect = _grown([method], remedies)[method]
    return Action(f"Grow the effect of `{method}` to `{_written(method, effect)}`", annotate(method, effect))


def growth_edits(methods: list[Method], remedies: list[object]) -> list[Edit]:
    return [edit for method, effect in _grown(methods, remedies).items() for edit in annotate(method, effect)]


def narrow_effect(remedy: NarrowEffect) -> Action:
    method, effect = remedy
    return Action(
        f"Narrow the effect of `{method}` to `{_written(method, effect)}`", annotate(method, effect)
    )


def _grown(methods: list[Method], remedies: list[object]) -> dict[Method, Effect]:
    wanted = set(methods)
    effects: dict[Method, Effect] = {}
    for remedy in remedies:
        if isinstance(remedy, GrowEffect) and (method := remedy.method) in wanted:
            so_far = effects.get(method) or method.declared or reclassifying(method.declared_phi or ())
            effects[method] = so_far.union(remedy.needed)
    return effects


def _written(method: Method, effect: Effect) -> str:
    decl = method.decl
    if not (method.declared and decl and decl.annotation):
        return set_text(effect.phi)
    return pair_text(effect, "<>" if decl.text.startswith(b"<", decl.annotation.start) else "⟨⟩")
