"""What a method's inferred effect must cover, and why a root is in it."""

from __future__ import annotations

from typing import NamedTuple, Protocol, assert_never

from ...source.diagnostic import Related
from ...source.place import Located
from ...source.wording import a
from ...syntax import nodes as n
from ..model.effects import Effect, by_name, receiving, reclassifying, union
from ..model.result import BodyResult, Details, FieldUse
from ..model.subtyping import differ
from ..model.symbols import Class, Method

_LONGEST_TRAIL = 8


class Results(Protocol):
    """The results of checking, as `Program` gives them."""

    def effect_of(self, method: Method) -> Effect: ...

    def result(self, body: Method) -> BodyResult | None: ...

    def details_without_states(self, body: Method) -> Details:
        """Give the judgement of every node in a body."""


def covered_overriders(method: Method) -> list[Method]:
    """Give overriding methods whose effects, taken together, cover those of all its overriders.

    An inferred effect covers the overriders further down, so the search goes on only below a method whose
    annotation or parameters keep it from doing so.
    """
    found, below = [], method.overriders()
    for overrider in below:
        is_overload = is_attempted_overload(overrider, method)
        if not is_overload:
            found.append(overrider)
        has_own_bound = overrider.declared_phi is not None and method.declared_phi is None
        if is_overload or overrider.declared_effect or has_own_bound:
            below += overrider.overriders()
    return found


def is_attempted_overload(method: Method, above: Method) -> bool:
    """Tell whether a method has other parameter types than the inherited method `above` of its name.

    That is reported on it, and no call of `above` is meant to run it.
    """
    if method.is_guessed or above.is_guessed or method.parameters == above.parameters:
        return False
    ours, theirs = method.parameter_types, above.parameter_types
    return len(ours) != len(theirs) or any(map(differ, ours, theirs))


def infer(method: Method, parts: list[Effect]) -> Effect:
    """Give the least effect that covers `parts`, which are the effects of a method's body and overriders.

    If the annotation is `{A}`, φ is as declared, and every other root goes to ψ.
    """
    effect = union([method.own_effect, *parts])
    phi = method.declared_phi
    return effect if phi is None else Effect(phi, effect.roots | phi)


class Reason(NamedTuple):
    """One step in the explanation of an effect: a place, and what happens there."""

    at: Located
    text: str


def reasons(results: Results, method: Method, root: Class, in_phi: bool) -> list[Reason]:
    """Explain why a method's effect has `root`, in φ or else in ψ.

    The steps are a shortest chain of calls and overriders, and last the `⇓`, use or annotation at its end.
    A long chain is cut short before that last step.
    """
    wanted = reclassifying([root]) if in_phi else receiving([root])
    verb = f"may re-classify {a(root)}" if in_phi else f"uses {a(root)}"
    chain_to: dict[Method, list[Reason]] = {method: []}
    queue = [method]
    for current in queue:
        if last := _own_reason(results, current, root, wanted):
            return [*chain_to[current], last]
        steps: list[tuple[Method, Located, str]] = []
        if result := results.result(current):
            for part in result.contributions:
                if part.callee:
                    text = f"`{current}` calls `{part.callee}`, which {verb}"
                    steps.append((part.callee, result.anchor.place(part.node), text))
        steps += [(m, m, f"`{m}` overrides `{current}`, and {verb}") for m in covered_overriders(current)]
        for other, at, text in steps:
            if other not in chain_to and wanted.within(results.effect_of(other)):
                chain_to[other] = [*chain_to[current], Reason(at, text)][: _LONGEST_TRAIL - 1]
                queue.append(other)
    return []


def _own_reason(results: Results, method: Method, root: Class, wanted: Effect) -> Reason | None:
    """Give the reason why a method has the effect `wanted` on `root` by itself, through its annotation, its
    class or an expression. Give None if only a callee or an overrider can explain it.
    """
    annotation = method.decl and method.decl.annotation
    declared = method.declared_effect or reclassifying(method.declared_phi or ())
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
        subject, otherwise = part.node.subject, part.node.otherwise
        text = (
            f"`{method}` promises to leave `{subject.text if subject else 'this'}` {a(part.node.target.text)}"
        )
        text += f" or {a(otherwise.text)}" if otherwise else ""
    elif isinstance(part.node, n.InstanceOf):
        text = f"`{method}` tests the state of {a(root)}"
    elif isinstance(part.node, n.Call | n.SuperCall | n.NewObject | FieldUse):
        text = f"`{method}` {'calls a method' if part.callee else 'uses a field of a state'} of {a(root)}"
    else:
        assert_never(part.node)
    return Reason(result.anchor.place(part.node), text)


class EffectTrail(NamedTuple):
    """The explanation of why a method's effect includes `part`, worked out when it is shown."""

    results: Results
    method: Method
    part: Effect

    def steps(self) -> list[Related]:
        """Follow one root of the effect, from φ if that has any, down to where it comes from."""
        root = by_name(self.part.phi or self.part.roots)[0]
        found = reasons(self.results, self.method, root, in_phi=root in self.part.phi)
        return [Related(reason.at, reason.text) for reason in found]
