"""Structural subtyping: T ≤ U if T has all of U's members, and the fields among them at equal types.

Two types are equal if they have the same members, with equal field types in turn. Types can be recursive, so
a pair that is met again during a comparison is assumed to be equal.

Take `class A { A next }` and `class B { B next }`. For A ≤ B, the two types of `next` must be equal, so A =
B. They have the same members, and comparing `next` asks for A = B again, which is assumed. So A ≤ B holds.
"""

from __future__ import annotations

from collections.abc import Iterator

from .entities import Entity, Field

Pair = tuple[Entity, Entity]


class Subtyping:
    """Compares the entities of one file, and remembers the answers."""

    def __init__(self) -> None:
        self._equal: set[Pair] = set()
        self._answers: dict[Pair, str | None] = {}

    def obstacle(self, given: Entity, wanted: Entity) -> str | None:
        """Say in a sentence why `given` is no subtype of `wanted`, or give None if it is one."""
        if (given, wanted) not in self._answers:
            is_descendant = given.subtree.start in wanted.subtree
            fits = is_descendant or _is_excused(given, wanted)
            self._answers[given, wanted] = None if fits else self._structural_obstacle(given, wanted)
        return self._answers[given, wanted]

    def _structural_obstacle(self, given: Entity, wanted: Entity) -> str | None:
        """Compare member by member, and say why `given` is no subtype of `wanted`, if it is not."""
        if lack := _missing_member(given, wanted):
            return f"{lack}."
        for name, (ours, theirs) in field_types(given, wanted):
            if difference := self._difference(ours, theirs):
                return (
                    f"The field `{name}` has the type `{ours}` in `{given}` and `{theirs}` in `{wanted}`. "
                    f"Those must be equal, but {difference}."
                )
        return None

    def _difference(self, left: Entity, right: Entity) -> str | None:
        """Describe the first difference between two types at any depth, or give None if they are equal."""
        assumed, pending = {(left, right)}, [(left, right)]
        for one, other in pending:
            if (one, other) in self._equal or _is_excused(one, other):
                continue
            if lack := _missing_member(one, other) or _missing_member(other, one):
                return lack
            new = [pair for _, pair in field_types(one, other) if pair not in assumed]
            assumed.update(new)
            pending += dict.fromkeys(new)
        self._equal |= assumed
        return None


def field_types(given: Entity, wanted: Entity) -> Iterator[tuple[str, Pair]]:
    """Yield the name and the two types of each field that both have, unless they are one or are unknown."""
    for name, theirs in wanted.members.items():
        ours = given.members.get(name)
        if isinstance(ours, Field) and isinstance(theirs, Field):
            one, other = ours.type, theirs.type
            if one and other and one is not other:
                yield name, (one, other)


def _is_excused(one: Entity, other: Entity) -> bool:
    """Whether two entities need no comparing, since they are one, or an error may hide members of either."""
    return one is other or one.is_doubtful or other.is_doubtful


def _missing_member(given: Entity, wanted: Entity) -> str | None:
    """Describe the first member of `wanted` that `given` lacks or has as another kind, if any."""
    for name, theirs in wanted.members.items():
        ours = given.members.get(name)
        if ours is None or ours.kind != theirs.kind:
            return f"`{given}` lacks the {theirs.kind} `{name}` of `{wanted}`"
    return None
