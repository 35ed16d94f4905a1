"""What differs between the cores at run time: creation, the lookup G and the update U.

A lookup or update of a missing member raises `KeyError`, which a program without errors never does.
"""

from __future__ import annotations

from weakref import WeakSet

from .cores import Core
from .entities import Entity, Field, Method
from .program import Program


class Object:
    __slots__ = ("__weakref__", "delegate", "entity", "fields", "methods")

    def __init__(
        self,
        entity: Entity,
        fields: dict[str, Object | None],
        methods: dict[str, Method] | None = None,
        delegate: Object | None = None,
    ) -> None:
        self.entity = entity
        self.fields = fields
        self.methods = methods or {}
        self.delegate = delegate


class Store:
    def create(self, entity: Entity) -> Object:
        raise NotImplementedError

    def read(self, target: Object, name: str) -> Object | None:
        """G(o, a)"""
        raise NotImplementedError

    def method(self, target: Object, name: str) -> Method:
        """G(o, m)"""
        raise NotImplementedError

    def method_above(self, entity: Entity, name: str) -> Method:
        """G(o, super.m), where `entity` declares the running method."""
        raise NotImplementedError

    def write(self, target: Object, name: str, value: Object | None) -> None:
        """U(M, o, a, v)"""
        raise NotImplementedError


class Inheritance(Store):
    """An object holds the instance fields of its whole chain. Classes hold the rest."""

    def __init__(self, program: Program) -> None:
        self._classes: dict[Entity, Object] = {}
        for entity in program.entities.top_down:
            statics = _nulls([field for field in entity.own_fields() if field.decl.marker])
            self._classes[entity] = Object(entity, statics, _own_methods(entity))

    def create(self, entity: Entity) -> Object:
        return Object(entity, _nulls([field for field in entity.fields() if not field.decl.marker]))

    def read(self, target: Object, name: str) -> Object | None:
        return self._holder(target, name).fields[name]

    def write(self, target: Object, name: str, value: Object | None) -> None:
        self._holder(target, name).fields[name] = value

    def method(self, target: Object, name: str) -> Method:
        return self._method_from(target.entity, name)

    def method_above(self, entity: Entity, name: str) -> Method:
        return self._method_from(entity.parent, name)

    def _holder(self, target: Object, name: str) -> Object:
        if name in target.fields:
            return target
        for entity in target.entity.chain():
            if name in self._classes[entity].fields:
                return self._classes[entity]
        raise KeyError(name)

    def _method_from(self, start: Entity | None, name: str) -> Method:
        for entity in start.chain() if start else ():
            if name in self._classes[entity].methods:
                return self._classes[entity].methods[name]
        raise KeyError(name)


class Delegation(Store):
    """A clone copies what its prototype has itself, and passes on every other request."""

    def __init__(self, program: Program) -> None:
        self._prototypes: dict[Entity, Object] = {}
        for entity in program.entities.top_down:
            delegate = self._prototypes[entity.parent] if entity.parent else None
            self._prototypes[entity] = Object(
                entity, _nulls(entity.own_fields()), _own_methods(entity), delegate
            )

    def create(self, entity: Entity) -> Object:
        prototype = self._prototypes[entity]
        return Object(entity, dict(prototype.fields), prototype.methods, prototype.delegate)

    def read(self, target: Object, name: str) -> Object | None:
        return self._holder(target, name).fields[name]

    def write(self, target: Object, name: str, value: Object | None) -> None:
        self._holder(target, name).fields[name] = value

    def method(self, target: Object | None, name: str) -> Method:
        while target:
            if name in target.methods:
                return target.methods[name]
            target = target.delegate
        raise KeyError(name)

    def method_above(self, entity: Entity, name: str) -> Method:
        return self.method(self._prototypes[entity].delegate, name)

    def _holder(self, target: Object | None, name: str) -> Object:
        while target:
            if name in target.fields:
                return target
            target = target.delegate
        raise KeyError(name)


class Concatenation(Store):
    """An object has its own copy of everything, so a lookup is local and an update may not be."""

    def __init__(self, program: Program) -> None:
        self._prototypes: dict[Entity, Object] = {}
        self._families: dict[Entity, WeakSet[Object]] = {}
        """Φ, for the entities that declare a shared field. An object that is garbage leaves them."""
        for entity in program.entities.top_down:
            if any(field.decl.marker for field in entity.own_fields()):
                self._families[entity] = WeakSet()
            methods = {name: member for name, member in entity.members.items() if isinstance(member, Method)}
            self._prototypes[entity] = self._enrol(Object(entity, _nulls(entity.fields()), methods))

    def create(self, entity: Entity) -> Object:
        prototype = self._prototypes[entity]
        return self._enrol(Object(entity, dict(prototype.fields), prototype.methods))

    def read(self, target: Object, name: str) -> Object | None:
        return target.fields[name]

    def write(self, target: Object, name: str, value: Object | None) -> None:
        field = target.entity.field(name)
        if field is None:
            raise KeyError(name)
        for holder in list(self._families[field.owner]) if field.decl.marker else [target]:
            holder.fields[name] = value

    def method(self, target: Object, name: str) -> Method:
        return target.methods[name]

    def method_above(self, entity: Entity, name: str) -> Method:
        if entity.parent is None:
            raise KeyError(name)
        return self._prototypes[entity.parent].methods[name]

    def _enrol(self, clone: Object) -> Object:
        """C(T, ℓ)"""
        for entity in clone.entity.chain():
            if entity in self._families:
                self._families[entity].add(clone)
        return clone


def store_for(program: Program) -> Store:
    stores = {Core.INHERITANCE: Inheritance, Core.DELEGATION: Delegation, Core.CONCATENATION: Concatenation}
    return stores[program.core](program)


def _own_methods(entity: Entity) -> dict[str, Method]:
    own = [one for one in entity.declared if isinstance(one, Method)]
    return {method.name: method for method in own if entity.members.get(method.name) is method}


def _nulls(fields: list[Field]) -> dict[str, Object | None]:
    return dict.fromkeys([field.name for field in fields])
