"""Effects ⟨φ, ψ⟩: for each root, absent < may receive calls (ψ) < may be re-classified (φ)."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .symbols import Class


class Effect(NamedTuple):
    phi: frozenset[Class]
    roots: frozenset[Class]
    """φ and ψ together, which makes union and inclusion those of plain sets."""

    @property
    def psi(self) -> frozenset[Class]:
        return self.roots - self.phi

    def within(self, other: Effect) -> bool:
        """Θ ⊆ Θ′."""
        return self.phi <= other.phi and self.roots <= other.roots

    def union(self, other: Effect) -> Effect:
        if other is NO_EFFECT or other is self or other.within(self):
            return self
        if self is NO_EFFECT or self.within(other):
            return other
        return Effect(self.phi | other.phi, self.roots | other.roots)

    def beyond(self, allowed: Effect) -> Effect:
        """The roots whose level here is higher than `allowed` gives them, at their level here."""
        phi = self.phi - allowed.phi
        return Effect(phi, phi | (self.roots - allowed.roots))

    def __str__(self) -> str:
        return f"⟨{root_set(self.phi)}, {root_set(self.psi)}⟩"


NO_EFFECT = Effect(frozenset(), frozenset())


def reclassifying(roots: Iterable[Class]) -> Effect:
    phi = frozenset(roots)
    return Effect(phi, phi)


def receiving(roots: Iterable[Class]) -> Effect:
    return Effect(NO_EFFECT.phi, frozenset(roots))


def union(effects: list[Effect]) -> Effect:
    if len(effects) > 8:
        return Effect(
            NO_EFFECT.phi.union(*[effect.phi for effect in effects]),
            NO_EFFECT.roots.union(*[effect.roots for effect in effects]),
        )
    total = NO_EFFECT
    for effect in effects:
        if effect is not total:
            total = total.union(effect)
    return total


def by_name(roots: Iterable[Class]) -> list[Class]:
    return sorted(roots, key=lambda root: (root.name, root.order))


def root_set(roots: Iterable[Class]) -> str:
    return "{" + ", ".join(map(str, by_name(roots))) + "}"
