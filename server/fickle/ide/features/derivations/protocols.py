"""What a derivation shows of our rules for protocols, which `check/rules/origins.py` and `targets.py` define.

An origin is written `this`, as a parameter's name, as `?` if it is unknown, or as o₁, o₂, … for a place that
makes an object. The step of that place says which name it has.
"""

from __future__ import annotations

from collections.abc import Iterable

from ....check.model import proof as p
from ....check.model.origins import Kind, Origin
from ....check.model.promises import RECEIVER
from ....check.model.symbols import Class, Method
from ....check.program import Program
from ....syntax import nodes as n
from .steps import Definitions, Formula

_UNKNOWN = "?"
_OurPremise = p.Spared | p.Promised | p.Learnt | p.Forgot | p.JoinedKnown


def rests_on_ours(inference: p.Inference) -> bool:
    """Tell whether a use of a rule has a premise that the papers lack, or is a test."""
    return is_test(inference) or any(
        isinstance(one, _OurPremise)
        or (isinstance(one, p.MethodLookup) and (one.method.parameter_states or one.method.result_state))
        for one in inference.premises
    )


def is_test(inference: p.Inference) -> bool:
    """Tell whether an inference has outcomes, besides the environments before and after it."""
    return len(inference.environments) > 2


class OriginNames:
    """Writes the origins in one body, and gives each place a name when it is first written."""

    def __init__(self, names: Definitions) -> None:
        self._names = names
        self.places: dict[n.Node, str] = {}

    def cannot_meet(self, spared: p.Spared) -> str:
        """Write that a value's origins cannot meet those of the targets."""
        self._names.rests_on_origins = True
        targets = [target.origin for target in spared.targets]
        return f"{self._set(spared.origins)} cannot meet {self._set(targets)}"

    def _set(self, origins: Iterable[Origin]) -> str:
        in_order = sorted(origins, key=lambda one: (one.node.start, one.node.end) if one.node else (-1, -1))
        return _braced(map(self._name, in_order))

    def _name(self, origin: Origin) -> str:
        if origin.kind is Kind.PLACE and origin.node:
            if origin.node not in self.places:
                self.places[origin.node] = self._names.fresh("o")
            return self.places[origin.node]
        if origin.kind is Kind.PARAMETER and isinstance(origin.node, n.Name):
            return origin.node.text
        return "this" if origin.kind is Kind.THIS else _UNKNOWN


def summaries(methods: dict[Method, Program]) -> dict[str, Formula]:
    """Write the definitions that say which objects each method may re-classify, by their names.

    A method that re-classifies nothing gets none. The last one, `creating`, lists the methods that return
    only new objects.
    """
    found: dict[str, Formula] = {}
    creating = []
    for method, program in methods.items():
        summary = program.summary_of(method)
        name = f"{method.owner}.{method.owner if method.is_constructor else method.name}"
        if phi := summary.effect.phi:
            targets = [f"{_subject(method, at)}: {root}" for root, at in summary.targets if root in phi]
            found[f"targets({name})"] = (_braced(targets),)
        if summary.is_creating and isinstance(method.result, Class):
            creating.append(name)
    return dict(sorted(found.items())) | {"creating": (_braced(creating),)}


def _subject(method: Method, subject: int) -> str:
    """Write a target of a method as the origin that it has in the method's body."""
    if subject == RECEIVER:
        return "this"
    # An overrider with too many parameters, which is an error, can give a position that this method lacks.
    return method.parameters[subject][0] if 0 <= subject < len(method.parameters) else _UNKNOWN


def _braced(items: Iterable[str]) -> str:
    return "{" + ", ".join(sorted(set(items))) + "}"
