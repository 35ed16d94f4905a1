"""Finds what an entity expects: the members that its bodies use but it lacks (`expthis` and `expsuper`).

Expecting a member is no error, since a descendant may supply it. But only an entity that expects nothing is
concrete, and can be created. In `class A { m() { k() } }` the class `A` expects a method `k`, and `class B
extends A { k() { } }` is concrete.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, assert_never

from . import tree as t
from .entities import Entity, Member
from .tree import Name

OVERRIDDEN = "overridden method"


class Use(NamedTuple):
    """A member of the receiver, as a statement names it."""

    name: Name
    kind: str
    """What the statement takes it for: `field`, `method` or `OVERRIDDEN`."""

    def member_of(self, receiver: Entity) -> Member | None:
        """Find the member of this name and kind in `receiver`, or give None if it has none.

        An overridden method is looked up above `receiver`, which must then be the entity whose body has the
        use.
        """
        if self.kind == OVERRIDDEN:
            return receiver.parent.method(self.name.text) if receiver.parent else None
        return (receiver.field if self.kind == "field" else receiver.method)(self.name.text)


class Expectation(NamedTuple):
    """A use of a member that is missing, in a body of the entity `owner`."""

    use: Use
    owner: Entity

    def __str__(self) -> str:
        above = f" above `{self.owner}`" if self.use.kind == OVERRIDDEN else ""
        return f"a {'field' if self.use.kind == 'field' else 'method'} `{self.use.name.text}`{above}"


def uses(statement: t.Statement) -> Iterator[Use]:
    """Yield the members of the receiver that a statement names. In `a.b`, that is only `a`."""
    if isinstance(statement, t.OverriddenCall):
        yield Use(statement.name, OVERRIDDEN)
    elif isinstance(statement, t.MethodCall):
        yield Use(statement.path.first, "field" if statement.path.holder else "method")
    elif isinstance(statement, t.Assign):
        yield Use(statement.target.first, "field")
        if isinstance(statement.value, t.Path):
            yield Use(statement.value.first, "field")
        elif not (statement.value is None or isinstance(statement.value, (t.Create, t.Receiver))):
            assert_never(statement.value)
    else:
        assert_never(statement)


def expectations(entity: Entity, inherited: list[Expectation]) -> list[Expectation]:
    """List what an entity expects, once for each member, given what its parent expects.

    An expected overridden method stays missing, since no descendant can supply one.
    """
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
