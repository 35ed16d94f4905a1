"""Effects, which say what running some code may do to the objects under each root class.

An effect is written ⟨φ, ψ⟩. The objects of a root in φ (phi) may be re-classified. Those of a root in ψ (psi)
may only be used, by a call or through the fields of a state. So each root has one of three *levels*: absent <
in ψ < in φ.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .symbols import Class


class Effect(NamedTuple):
    """A pair ⟨φ, ψ⟩ of disjoint sets of root classes."""

    phi: frozenset[Class]
    roots: frozenset[Class]
    """The roots of φ and ψ together. Storing this makes union and inclusion those of plain sets."""

    @property
    def psi(self) -> frozenset[Class]:
        """ψ, the roots whose objects may be used but not re-classified."""
        return self.roots - self.phi

    def within(self, other: Effect) -> bool:
        """Tell whether `other` gives every root at least the level that this effect does: Θ ⊆ Θ′."""
        return self.phi <= other.phi and self.roots <= other.roots

    def union(self, other: Effect) -> Effect:
        """Give the effect in which each root has the higher of its two levels."""
        if other is NO_EFFECT or other is self or other.within(self):
            return self
        if self is NO_EFFECT or self.within(other):
            return other
        return Effect(self.phi | other.phi, self.roots | other.roots)

    def beyond(self, allowed: Effect) -> Effect:
        """Give the part of this effect that `allowed` does not cover, with each root at its level here."""
        phi = self.phi - allowed.phi
        return Effect(phi, phi | (self.roots - allowed.roots))

    def __str__(self) -> str:
        return f"⟨{root_set(self.phi)}, {root_set(self.psi)}⟩"


NO_EFFECT = Effect(frozenset(), frozenset())


def reclassifying(roots: Iterable[Class]) -> Effect:
    """Give the effect ⟨roots, {}⟩."""
    phi = frozenset(roots)
    return Effect(phi, phi)


def receiving(roots: Iterable[Class]) -> Effect:
    """Give the effect ⟨{}, roots⟩."""
    return Effect(NO_EFFECT.phi, frozenset(roots))


def union(effects: list[Effect]) -> Effect:
    """Give the least effect that covers all of `effects`."""
    # Joining pair by pair mostly reuses an existing effect, but would be quadratic on a long list.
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
    """Sort classes by name, and namesakes by where they are declared."""
    return sorted(roots, key=lambda root: (root.name, root.order))


def root_set(roots: Iterable[Class]) -> str:
    """Write a set of roots as an annotation does, such as `{Account, Player}`."""
    return "{" + ", ".join(map(str, by_name(roots))) + "}"
