"""The objects of a running `.sharing` program, with each core's way to create, look up (G) and update (U).

A lookup or update of a missing member raises `KeyError`, which never happens in a program without errors.

`calculus/sharing/memory.py` has the same operations on numbered locations, for `fickle reduce`. This version
stays apart for speed, since it frees garbage and keeps each clone family ready, where that one keeps every
object and searches them all. The tests also check each version against the other.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from weakref import WeakSet

from .cores import Core
from .entities import Entity, Method, null_fields
from .program import Program


@dataclass(slots=True, weakref_slot=True, eq=False, repr=False)
class Object:
    """An object, a prototype or a class at run time, with the fields and methods that it holds itself."""

    entity: Entity
    fields: dict[str, Object | None]
    methods: dict[str, Method]
    delegate: Object | None = None
    """Where the search goes on for a member that this object lacks."""


class Store(ABC):
    """Creates objects and finds their members.

    Each core decides what an object holds and what it passes on.
    """

    def __init__(self, program: Program) -> None:
        self._prototypes: dict[Entity | None, Object] = {}
        """The object that stands for each entity. In inheritance it is the class."""
        for entity in program.entities.top_down:
            self._prototypes[entity] = self._prototype(entity, self._prototypes.get(entity.parent))

    @abstractmethod
    def _prototype(self, entity: Entity, parent: Object | None) -> Object:
        """Make the object that stands for an entity, given the one that stands for its parent."""

    def create(self, entity: Entity) -> Object:
        """Make a new object of an entity. Unless the core says otherwise, it is a clone of the prototype."""
        prototype = self._prototypes[entity]
        return Object(entity, dict(prototype.fields), prototype.methods, prototype.delegate)

    def read(self, target: Object, name: str) -> Object | None:
        """Give G(o, a), the value of a field as `target` sees it."""
        return _holder(target, name).fields[name]

    def write(self, target: Object, name: str, value: Object | None) -> None:
        """Carry out U(M, o, a, v), the assignment to a field of `target`."""
        _holder(target, name).fields[name] = value

    def method(self, target: Object | None, name: str) -> Method:
        """Give G(o, m), the method of `target` or else of its nearest delegate that has one of this name."""
        while target:
            if name in target.methods:
                return target.methods[name]
            target = target.delegate
        raise KeyError(name)

    def method_above(self, entity: Entity, name: str) -> Method:
        """Give G(o, super.m), looking above `entity`, which declares the running method."""
        return self.method(self._prototypes.get(entity.parent), name)


class Inheritance(Store):
    """An object holds the instance fields of its whole chain, and asks its class for everything else."""

    def _prototype(self, entity: Entity, parent: Object | None) -> Object:
        statics = null_fields([field for field in entity.own_fields() if field.decl.marker])
        return Object(entity, statics, entity.own_methods(), parent)

    def create(self, entity: Entity) -> Object:
        fields = null_fields([field for field in entity.fields() if not field.decl.marker])
        return Object(entity, fields, {}, self._prototypes[entity])


class Delegation(Store):
    """A clone copies what its prototype declares itself, and asks the prototype's delegate for the rest."""

    def _prototype(self, entity: Entity, parent: Object | None) -> Object:
        return Object(entity, null_fields(entity.own_fields()), entity.own_methods(), parent)


class Concatenation(Store):
    """An object has its own copy of everything and no delegate, so a shared write goes to a whole family."""

    def __init__(self, program: Program) -> None:
        sharing = [one for one in program.entities.top_down if any(f.decl.marker for f in one.own_fields())]
        self._families = {entity: WeakSet[Object]() for entity in sharing}
        """Φ: for each entity that declares a shared field, the live objects whose chain includes it."""
        super().__init__(program)

    def _prototype(self, entity: Entity, parent: Object | None) -> Object:
        methods = {name: member for name, member in entity.members.items() if isinstance(member, Method)}
        return self._enrol(Object(entity, null_fields(entity.fields()), methods))

    def create(self, entity: Entity) -> Object:
        return self._enrol(super().create(entity))

    def read(self, target: Object, name: str) -> Object | None:
        return target.fields[name]

    def write(self, target: Object, name: str, value: Object | None) -> None:
        field = target.entity.field(name)
        if field is None:
            raise KeyError(name)
        for holder in list(self._families[field.owner]) if field.decl.marker else [target]:
            holder.fields[name] = value

    def _enrol(self, clone: Object) -> Object:
        """Add an object to the clone family of each entity in its chain that keeps one, and give it back.

        This is the paper's C(T, ℓ).
        """
        for entity in clone.entity.chain():
            if entity in self._families:
                self._families[entity].add(clone)
        return clone


def store_for(program: Program) -> Store:
    """Make the store of the program's core, with every class or prototype in its initial state."""
    stores: dict[Core, type[Store]]
    stores = {Core.INHERITANCE: Inheritance, Core.DELEGATION: Delegation, Core.CONCATENATION: Concatenation}
    return stores[program.core](program)


def _holder(target: Object | None, name: str) -> Object:
    """Give the object that holds a field: `target`, or else its nearest delegate that has it."""
    while target:
        if name in target.fields:
            return target
        target = target.delegate
    raise KeyError(name)
