"""Structural subtyping: T ≤ U if T has all of U's members, the fields at equal types."""

from __future__ import annotations

from collections.abc import Iterator

from .entities import Entity, Field

Pair = tuple[Entity, Entity]


class Subtyping:
    def __init__(self) -> None:
        self._equal: set[Pair] = set()
        self._answers: dict[Pair, str | None] = {}

    def obstacle(self, given: Entity, wanted: Entity) -> str | None:
        """None if `given` ≤ `wanted`; otherwise why not, as a sentence."""
        if (given, wanted) not in self._answers:
            is_descendant = given.subtree.start in wanted.subtree
            self._answers[given, wanted] = (
                None if is_descendant or _is_excused(given, wanted) else self._obstacle(given, wanted)
            )
        return self._answers[given, wanted]

    def _obstacle(self, given: Entity, wanted: Entity) -> str | None:
        if lack := _lack(given, wanted):
            return f"{lack}."
        for name, (ours, theirs) in field_types(given, wanted):
            if difference := self._difference(ours, theirs):
                return (
                    f"The field `{name}` has the type `{ours}` in `{given}` and `{theirs}` in `{wanted}`. "
                    f"Those must be equal, but {difference}."
                )
        return None

    def _difference(self, left: Entity, right: Entity) -> str | None:
        """Equality is coinductive: a pair that is met again is taken to be equal."""
        assumed, pending = {(left, right)}, [(left, right)]
        for one, other in pending:
            if (one, other) in self._equal or _is_excused(one, other):
                continue
            if lack := _lack(one, other) or _lack(other, one):
                return lack
            new = [pair for _, pair in field_types(one, other) if pair not in assumed]
            assumed.update(new)
            pending += dict.fromkeys(new)
        self._equal |= assumed
        return None


def field_types(given: Entity, wanted: Entity) -> Iterator[tuple[str, Pair]]:
    """For each field that both have, its two types, unless they are one entity or unknown."""
    for name, theirs in wanted.members.items():
        ours = given.members.get(name)
        if isinstance(ours, Field) and isinstance(theirs, Field):
            one, other = ours.type, theirs.type
            if one and other and one is not other:
                yield name, (one, other)


def _is_excused(one: Entity, other: Entity) -> bool:
    return one is other or one.is_doubtful or other.is_doubtful


def _lack(given: Entity, wanted: Entity) -> str | None:
    for name, theirs in wanted.members.items():
        ours = given.members.get(name)
        if ours is None or ours.kind != theirs.kind:
            return f"`{given}` lacks the {theirs.kind} `{name}` of `{wanted}`"
    return None
