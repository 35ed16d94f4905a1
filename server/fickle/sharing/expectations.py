"""What an entity's bodies use but the entity lacks: the paper's `expthis` and `expsuper`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from . import tree as t
from .entities import Entity, Member
from .tree import Name

OVERRIDDEN = "overridden method"


class Use(NamedTuple):
    """A member of the receiver, as a statement names it."""

    name: Name
    kind: str
    """`field`, `method` or `OVERRIDDEN`"""

    def member_of(self, receiver: Entity) -> Member | None:
        """For an overridden method, `receiver` is the entity whose body this is."""
        if self.kind == OVERRIDDEN:
            return receiver.parent.method(self.name.text) if receiver.parent else None
        return (receiver.field if self.kind == "field" else receiver.method)(self.name.text)


class Expectation(NamedTuple):
    use: Use
    owner: Entity
    """Whose body has the use."""

    def __str__(self) -> str:
        above = f" above `{self.owner}`" if self.use.kind == OVERRIDDEN else ""
        return f"a {'field' if self.use.kind == 'field' else 'method'} `{self.use.name.text}`{above}"


def uses(statement: t.Statement) -> Iterator[Use]:
    if isinstance(statement, t.OverriddenCall):
        yield Use(statement.name, OVERRIDDEN)
    elif isinstance(statement, t.Call):
        yield Use(statement.path.first, "field" if statement.path.holder else "method")
    elif isinstance(statement, t.Assign):
        yield Use(statement.target.first, "field")
        if isinstance(statement.value, t.Path):
            yield Use(statement.value.first, "field")


def expectations(entity: Entity, inherited: list[Expectation]) -> list[Expectation]:
    """One for each member that is missing. No descendant can supply an overridden method."""
    unmet = [one for one in inherited if one.use.kind == OVERRIDDEN or not one.use.member_of(entity)]
    unmet += [
        Expectation(use, entity)
        for statement in entity.statements()
        if not statement.is_guessed
        for use in uses(statement)
        if not use.member_of(entity)
    ]
    first: dict[tuple[str, str], Expectation] = {}
    for one in unmet:
        first.setdefault((one.use.name.text, one.use.kind), one)
    return list(first.values())
