"""The memory of a `.sharing` program, with each core's own lookup G, update U and way to make an object.

A location is the number of an object, or an entity, which stands for its class or prototype. The paper's 𝒜
gives each location's type, and its ℳ gives each location's record of fields. Where G or U is undefined,
because a member is missing, `KeyError` is raised.
"""

from __future__ import annotations

from abc import ABC, abstractmethod

from ...sharing.cores import Core
from ...sharing.entities import Entity, Method, null_fields

Location = Entity | int
Value = int | None
"""The number of an object, or None for `null`."""
Record = dict[str, Value]


class Memory(ABC):
    """The types and records of all locations. Its G and U are delegation's, unless a core overrides them."""

    def __init__(self, entities: list[Entity]) -> None:
        self.types: dict[Location, Entity] = {entity: entity for entity in entities}
        """The paper's 𝒜: the entity that each location was made from, or is."""
        self.records: dict[Location, Record] = {entity: self.entity_record(entity) for entity in entities}
        """The paper's ℳ: the fields that each location holds itself."""
        self._made = 0

    def allocate(self, entity: Entity) -> int:
        """Make an object of an entity, and give its number."""
        self._made += 1
        self.types[self._made], self.records[self._made] = entity, self.object_record(entity)
        return self._made

    @abstractmethod
    def entity_record(self, entity: Entity) -> Record:
        """Give the fields that the class or prototype itself holds when the program starts."""

    def object_record(self, entity: Entity) -> Record:
        """Give the fields of a new object. By default this is Clone(T), a copy of the prototype's."""
        return dict(self.records[entity])

    def lookup_field(self, location: Location, name: str) -> Location:
        """Carry out G(o, a) for a field, and give the location whose record holds it."""
        is_own = name in self.records[location]
        return location if is_own else self.lookup_field(_parent(self.types[location], name), name)

    def lookup_method(self, location: Location, name: str) -> Method:
        """Give G(o, m), the method that a call on the location runs."""
        entity = self.types[location]
        return entity.own_methods().get(name) or self.lookup_method(_parent(entity, name), name)

    def lookup_overridden(self, current: Entity, name: str) -> Method:
        """Give G(o, super.m), looking above `current`, which declares the running method."""
        return self.lookup_method(_parent(current, name), name)

    def update(self, location: Location, name: str, value: Value) -> list[Location]:
        """Carry out U(ℳ, o, a, v), the write of a field, and give the locations that it has changed."""
        holder = self.lookup_field(location, name)
        self.records[holder][name] = value
        return [holder]

    def departure(self, location: int, name: str, is_write: bool) -> str | None:
        """Say how reading or writing a field differs from the paper's G or U, or give None if it does not."""
        return None

    def families(self) -> dict[Entity, list[Location]]:
        """Give Φ, the clone family of each entity with a shared field. Only concatenation has any."""
        return {}


class Delegation(Memory):
    """A prototype holds the fields that it declares. What an object lacks is sought in its delegate."""

    def entity_record(self, entity: Entity) -> Record:
        return null_fields(entity.own_fields())


class Inheritance(Memory):
    """A class holds its static fields, and an object the others of its whole chain.

    The paper gives it the G(o, m) and the U of delegation.
    """

    def entity_record(self, entity: Entity) -> Record:
        return null_fields(field for field in entity.own_fields() if field.decl.marker)

    def object_record(self, entity: Entity) -> Record:
        """Give New(T): the instance fields of the whole chain, all `null`."""
        return null_fields(field for field in entity.fields() if not field.decl.marker)

    def lookup_field(self, location: Location, name: str) -> Location:
        """Look in the object, its class and then the superclasses. The paper skips the object's own class."""
        if name in self.records[location]:
            return location
        above = _parent(location, name) if isinstance(location, Entity) else self.types[location]
        return self.lookup_field(above, name)

    def departure(self, location: int, name: str, is_write: bool) -> str | None:
        own = self.types[location]
        is_skipped = self.lookup_field(location, name) is own
        return f"the paper's G skips the object's own class, {own}" if is_skipped else None


class Concatenation(Memory):
    """Every object holds everything, so a lookup stays in it, and a shared write goes to a whole family."""

    def entity_record(self, entity: Entity) -> Record:
        return null_fields(entity.fields())

    def lookup_field(self, location: Location, name: str) -> Location:
        if name not in self.records[location]:
            raise KeyError(name)
        return location

    def lookup_method(self, location: Location, name: str) -> Method:
        if (method := self.types[location].method(name)) is None:
            raise KeyError(name)
        return method

    def update(self, location: Location, name: str, value: Value) -> list[Location]:
        if (field := self.types[location].field(name)) is None:
            raise KeyError(name)
        holders = self._family(field.owner) if field.decl.marker else [location]
        for holder in holders:
            self.records[holder][name] = value
        return holders

    def departure(self, location: int, name: str, is_write: bool) -> str | None:
        real = self.types[location]
        field = real.field(name)
        if is_write and field and field.decl.marker and field.owner is not real:
            return f"the paper's U writes only to the family of {real}, and ours to that of {field.owner}"
        return None

    def families(self) -> dict[Entity, list[Location]]:
        entities = [one for one in self.types if isinstance(one, Entity)]
        return {one: self._family(one) for one in entities if any(f.decl.marker for f in one.own_fields())}

    def _family(self, entity: Entity) -> list[Location]:
        """Give Φ(T): every prototype and object whose chain includes the entity."""
        return [location for location, real in self.types.items() if entity in real.chain()]


MEMORIES: dict[Core, type[Memory]] = {
    Core.INHERITANCE: Inheritance,
    Core.DELEGATION: Delegation,
    Core.CONCATENATION: Concatenation,
}


def _parent(entity: Entity, sought: str) -> Entity:
    """Give the parent in which to go on looking for the member `sought`.

    Raise `KeyError` if there is none.
    """
    if entity.parent is None:
        raise KeyError(sought)
    return entity.parent
