"""𝒜, ℳ and Φ, and the functions that differ between the cores: G, U and the making of an object.

An entity's name is also its location. What G or U leaves undefined raises `KeyError`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable

from ...sharing.cores import Core
from ...sharing.entities import Entity, Field, Method

Location = Entity | int
Value = int | None
Record = dict[str, Value]


class Memory(ABC):
    def __init__(self, entities: list[Entity]) -> None:
        self.types: dict[Location, Entity] = {entity: entity for entity in entities}
        """𝒜: the real type of each object and entity."""
        self.records: dict[Location, Record] = {entity: self.at_start(entity) for entity in entities}
        """ℳ"""
        self._made = 0

    def allocate(self, entity: Entity) -> int:
        self._made += 1
        self.types[self._made], self.records[self._made] = entity, self.fresh(entity)
        return self._made

    @abstractmethod
    def at_start(self, entity: Entity) -> Record:
        """The fields that the entity itself holds."""

    def fresh(self, entity: Entity) -> Record:
        """Clone(T)"""
        return dict(self.records[entity])

    @abstractmethod
    def g_field(self, o: Location, a: str) -> Location:
        """G(o, a), as the record in which it finds the field."""

    @abstractmethod
    def g_method(self, o: Location, m: str) -> Method:
        """G(o, m)"""

    def g_overridden(self, current: Entity, m: str) -> Method:
        """G(o, super.m), where o's current type is the entity that declares the running method."""
        return self.g_method(_above(current, m), m)

    @abstractmethod
    def u(self, o: Location, a: str, v: Value) -> list[Location]:
        """U(ℳ, o, a, v), in place. Gives the records that it has written."""

    def families(self) -> dict[Entity, list[Location]]:
        """Φ, which only concatenation has."""
        return {}


class Delegation(Memory):
    """A prototype holds the fields that it declares. What an object lacks is sought in its delegate."""

    def at_start(self, entity: Entity) -> Record:
        return _nulls(entity.own_fields())

    def g_field(self, o: Location, a: str) -> Location:
        return o if a in self.records[o] else self.g_field(_above(self.types[o], a), a)

    def g_method(self, o: Location, m: str) -> Method:
        return _own_method(self.types[o], m) or self.g_method(_above(self.types[o], m), m)

    def u(self, o: Location, a: str, v: Value) -> list[Location]:
        holder = self.g_field(o, a)
        self.records[holder][a] = v
        return [holder]


class Inheritance(Delegation):
    """A class holds its static fields, and an object the others of its whole chain.

    The paper gives it the G(o, m) and the U of delegation.
    """

    def at_start(self, entity: Entity) -> Record:
        return _nulls(field for field in entity.own_fields() if field.decl.marker)

    def fresh(self, entity: Entity) -> Record:
        """New(T)"""
        return _nulls(field for field in entity.fields() if not field.decl.marker)

    def g_field(self, o: Location, a: str) -> Location:
        """From an object the search goes to its own class first, where the paper skips to the superclass."""
        if a in self.records[o]:
            return o
        return self.g_field(_above(o, a) if isinstance(o, Entity) else self.types[o], a)


class Concatenation(Memory):
    """Every object holds everything. So G never leaves it, and U of a shared field visits a family."""

    def at_start(self, entity: Entity) -> Record:
        return _nulls(entity.fields())

    def g_field(self, o: Location, a: str) -> Location:
        if a not in self.records[o]:
            raise KeyError(a)
        return o

    def g_method(self, o: Location, m: str) -> Method:
        if (method := self.types[o].method(m)) is None:
            raise KeyError(m)
        return method

    def u(self, o: Location, a: str, v: Value) -> list[Location]:
        if (field := self.types[o].field(a)) is None:
            raise KeyError(a)
        holders = self._family(field.owner) if field.decl.marker else [o]
        for holder in holders:
            self.records[holder][a] = v
        return holders

    def families(self) -> dict[Entity, list[Location]]:
        """Only those that U can ask for."""
        entities = [o for o in self.types if isinstance(o, Entity)]
        return {t: self._family(t) for t in entities if any(one.decl.marker for one in t.own_fields())}

    def _family(self, entity: Entity) -> list[Location]:
        """Φ(T): all that embed T, as C(T, ℓ) would have enrolled them."""
        return [o for o, real in self.types.items() if entity in real.chain()]


MEMORIES: dict[Core, type[Memory]] = {
    Core.INHERITANCE: Inheritance,
    Core.DELEGATION: Delegation,
    Core.CONCATENATION: Concatenation,
}


def _above(entity: Entity, sought: str) -> Entity:
    if entity.parent is None:
        raise KeyError(sought)
    return entity.parent


def _own_method(entity: Entity, m: str) -> Method | None:
    method = entity.method(m)
    return method if method and method.owner is entity else None


def _nulls(fields: Iterable[Field]) -> Record:
    return dict.fromkeys(field.name for field in fields)
