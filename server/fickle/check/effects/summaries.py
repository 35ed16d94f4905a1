"""What is inferred of a method beside its effect: its targets, and whether it is creating. This is ours.

`rules/targets.py` defines the terms. Both are inferred even under a written effect.
"""

from __future__ import annotations

from ..model.origins import LEAST_SUMMARY, NO_ORIGINS, Kind, Origin, Summary
from ..model.result import BodyResult, Contribution
from ..model.symbols import Class, Method
from .inference import infer


def has_nothing_to_infer(method: Method) -> bool:
    """Tell whether the header settles a method's summary, so that its body need not be read.

    That is so if it declares a whole effect that re-classifies nothing, and its result is no object.
    """
    declared = method.declared_effect
    return declared is not None and not declared.phi and not isinstance(method.result, Class)


def summarise(method: Method, result: BodyResult | None, overriders: list[Summary]) -> Summary:
    """Give the least summary that covers a method's body and its overriders. A declared effect stays.

    Objects that the body made itself are left out of the targets, since no caller had them before.
    """
    parts, returned = (result.contributions, result.returned) if result else ([], NO_ORIGINS)
    targets = LEAST_SUMMARY.targets
    for part in parts:
        for one in part.targets:
            if one.origin.kind is not Kind.PLACE:
                targets |= {(one.root, one.origin.subject)}
    is_creating = not returned or all(one.kind is Kind.PLACE for one in returned)
    for other in overriders:
        targets, is_creating = targets | other.targets, is_creating and other.is_creating
    covered: list[Contribution | Summary] = [*parts, *overriders]
    effect = method.declared_effect or infer(method, [one.effect for one in covered])
    return Summary(effect, targets, is_creating)


def summary_inputs(result: BodyResult) -> object:
    """Give all that a body's summary is computed from, as a value to compare between two checks.

    Equal summaries would not do, since in a recursive method an outdated one can sustain itself.
    """
    return (
        {(part.direct, part.callee) for part in result.contributions},
        {
            (part.callee, one.root, one.subject, _sort(one.origin))
            for part in result.contributions
            for one in part.targets
        },
        {_sort(origin) for origin in result.returned},
        result.effects_read,
        result.summaries_read,
    )


def _sort(origin: Origin) -> object:
    """Give what a summary can tell of an origin, which is all but its place in the text."""
    return origin.kind, origin.subject, origin.callee
