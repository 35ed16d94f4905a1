"""What a method's inferred effect must cover, and why a root is in it."""

from __future__ import annotations

from typing import NamedTuple, Protocol

from ...source.diagnostic import Related
from ...source.place import Located
from ...source.wording import a
from ...syntax import nodes as n
from ..model.effects import Effect, by_name, receiving, reclassifying, union
from ..model.result import BodyResult, Details
from ..model.subtyping import differ
from ..model.symbols import Class, Method

_LONGEST_TRAIL = 8


class Results(Protocol):
    def effect_of(self, method: Method) -> Effect: ...

    def result(self, body: Method) -> BodyResult | None: ...

    def types(self, body: Method) -> Details: ...


def covered_overriders(method: Method) -> list[Method]:
    """The overriding methods whose effects, together, cover those of all of them."""
    found, below = [], method.overriders()
    for overrider in below:
        is_overload = is_attempted_overload(overrider, method)
        if not is_overload:
            found.append(overrider)
        has_own_bound = overrider.declared_phi is not None and method.declared_phi is None
        if is_overload or overrider.declared or has_own_bound:
            below += overrider.overriders()
    return found


def is_attempted_overload(method: Method, above: Method) -> bool:
    """Its parameters differ, which is reported on it. No call of `above` is meant to run it."""
    if method.is_guessed or above.is_guessed:
        return False
    return len(method.parameters) != len(above.parameters) or any(
        differ(ours, theirs)
        for (_, ours), (_, theirs) in zip(method.parameters, above.parameters, strict=True)
    )


def infer(method: Method, parts: list[Effect]) -> Effect:
    """The least effect that fits the annotation and covers `parts`: the body's and the overriders'."""
    effect = union([method.own_effect, *parts])
    phi = method.declared_phi
    return effect if phi is None else Effect(phi, effect.roots | phi)


class Reason(NamedTuple):
    at: Located
    text: str


def reasons(results: Results, method: Method, root: Class, in_phi: bool) -> list[Reason]:
    """A shortest way from `method` to the `⇓`, use or annotation that gives it `root` at that level."""
    wanted = reclassifying([root]) if in_phi else receiving([root])
    verb = f"may re-classify {a(root)}" if in_phi else f"uses {a(root)}"
    came_from: dict[Method, tuple[Method, Reason] | None] = {method: None}
    queue = [method]
    for current in queue:
        last = _own_reason(results, current, root, wanted)
        if last:
            way = [last]
            while step := came_from[current]:
                current = step[0]
                way.append(step[1])
            way.reverse()
            return way if len(way) <= _LONGEST_TRAIL else [*way[: _LONGEST_TRAIL - 1], last]
        result = results.result(current)
        steps = [
            (
                part.callee,
                Reason(result.anchor.place(part.node), f"`{current}` calls `{part.callee}`, which {verb}"),
            )
            for part in (result.contributions if result else ())
            if result and part.callee
        ]
        steps += [
            (m, Reason(m, f"`{m}` overrides `{current}`, and {verb}")) for m in covered_overriders(current)
        ]
        for other, reason in steps:
            if other not in came_from and wanted.within(results.effect_of(other)):
                came_from[other] = current, reason
                queue.append(other)
    return []


def _own_reason(results: Results, method: Method, root: Class, wanted: Effect) -> Reason | None:
    annotation = method.decl and method.decl.annotation
    declared = method.declared or reclassifying(method.declared_phi or ())
    if method.decl and annotation and wanted.within(declared):
        what = f"re-classify {a(root)}" if root in declared.phi else f"use {a(root)}"
        return Reason(method.decl.place(annotation), f"`{method}` declares that it may {what}")
    if wanted.within(method.own_effect):
        return Reason(method, f"`{method}` belongs to a state of `{root}`")
    result = results.result(method)
    part = result and next((part for part in result.contributions if wanted.within(part.direct)), None)
    if not (result and part):
        return None
    if isinstance(part.node, n.Reclassify):
        text = f"`{method}` re-classifies `this` to `{part.node.target.text}`"
    elif isinstance(part.node, n.Promise):
        text = f"`{method}` promises to leave `this` {a(part.node.target.text)}"
    elif isinstance(part.node, n.InstanceOf):
        text = f"`{method}` tests the state of {a(root)}"
    else:
        text = f"`{method}` {'calls a method' if part.callee else 'uses a field of a state'} of {a(root)}"
    return Reason(result.anchor.place(part.node), text)


class EffectTrail(NamedTuple):
    """Follows the gravest root of `part` from `method` down to its source."""

    results: Results
    method: Method
    part: Effect

    def steps(self) -> list[Related]:
        root = by_name(self.part.phi or self.part.roots)[0]
        return [
            Related(*reason) for reason in reasons(self.results, self.method, root, root in self.part.phi)
        ]
