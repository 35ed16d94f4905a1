"""The failures of the rules for classes, overriding and MCL."""

from __future__ import annotations

from enum import Enum, auto

from ...source.diagnostic import Trail
from ..model.effects import Effect
from ..model.record import Failure
from ..model.symbols import Class, Field, Method
from ..model.types import Type


class Difference(Enum):
    """The first respect in which a method's signature differs from one that it must match."""

    ABOVE_IS_PRIVATE = auto()
    PRIVATE = auto()
    STATIC = auto()
    ARITY = auto()
    PARAMETER = auto()
    RESULT = auto()
    PARAMETER_STATE = auto()
    RESULT_STATE = auto()
    PROMISE = auto()
    THROWS_MORE = auto()
    THROWS_OTHERS = auto()


class Foreign(Enum):
    """A construct that the other dialects have and MCL lacks."""

    THIS = auto()
    SUPER = auto()
    NULL_VALUE = auto()
    RETURN = auto()
    ASSERT = auto()
    PRINT = auto()
    ASSIGNMENT = auto()
    FIELDS = auto()
    ARRAYS = auto()
    RECLASSIFICATION = auto()
    THREADS = auto()
    LOOPS = auto()
    EXCEPTIONS = auto()
    LOCALS = auto()
    SEQUENCES = auto()
    LONE_IF = auto()
    OBJECT_CALLS = auto()
    INHERITANCE = auto()
    ROOT_CLASSES = auto()
    STATE_CLASSES = auto()
    ABSTRACT_CLASSES = auto()
    STATE_BLOCKS = auto()
    CONSTRUCTORS = auto()
    INSTANCE_METHODS = auto()
    VOID_METHODS = auto()
    EFFECTS = auto()
    INSTANCEOF = auto()
    PROMISES = auto()
    STATE_TYPES = auto()


class BuiltInName(Failure):
    """A declared class has the name of a built-in one."""

    cls: Class


class DuplicateClass(Failure):
    first: Class


class CyclicInheritance(Failure):
    """The class inherits from itself."""

    cls: Class


class BadHierarchy(Failure):
    """A class of this kind (ordinary, root or state) may not extend its superclass, `above`."""

    cls: Class
    above: Class


class MissingBodies(Failure):
    """A class that is not abstract has no body for the methods in `missing`."""

    cls: Class
    missing: tuple[Method, ...]


class InheritedField(Failure):
    """The class declares a field or attribute under the name of one that it already has."""

    cls: Class
    inherited: Field


class BadInitialValue(Failure):
    """The field's initialiser has the type `found`, which does not fit the field."""

    field: Field
    found: Type


class DuplicateMember(Failure):
    member: Field | Method
    first: Field | Method


class OverrideSignature(Failure):
    """`method` overrides `above`, but does not keep its signature."""

    method: Method
    above: Method
    difference: Difference


class OverrideEffect(Failure):
    """The `effect` of `method` goes beyond that of `above`, which it overrides, by `excess`.

    `trail` leads to the code that causes the excess.
    """

    method: Method
    above: Method
    effect: Effect
    excess: Effect
    trail: Trail


class OutsideMcl(Failure):
    """An MCL file uses a construct that MCL lacks."""

    construct: Foreign


class ExpressionAmongLoaders(Failure):
    """A loader program has a top-level expression."""


class NoLoadClass(Failure):
    """A loader lacks a proper `loadClass`. `found` is its method of that name, if it has one."""

    cls: Class
    found: Method | None
