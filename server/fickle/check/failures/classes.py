"""The failures of the rules for classes, overriding and MCL."""

from __future__ import annotations

from enum import Enum, auto

from ...source.diagnostic import Trail
from ..model.effects import Effect
from ..model.record import Failure
from ..model.symbols import Class, Field, Method
from ..model.types import Type


class Difference(Enum):
    """The first thing in which two signatures differ."""

    ABOVE_IS_PRIVATE = auto()
    PRIVATE = auto()
    STATIC = auto()
    ARITY = auto()
    PARAMETER = auto()
    RESULT = auto()
    PROMISE = auto()
    THROWS_MORE = auto()
    THROWS_OTHERS = auto()


class Foreign(Enum):
    """What MCL lacks."""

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


class BuiltInName(Failure):
    cls: Class


class DuplicateClass(Failure):
    first: Class


class Cycle(Failure):
    cls: Class


class BadHierarchy(Failure):
    cls: Class
    above: Class


class Unimplemented(Failure):
    cls: Class
    missing: tuple[Method, ...]


class InheritedField(Failure):
    cls: Class
    inherited: Field


class BadInitialValue(Failure):
    field: Field
    found: Type


class DuplicateMember(Failure):
    member: Field | Method
    first: Field | Method


class OverrideSignature(Failure):
    method: Method
    above: Method
    difference: Difference


class OverrideEffect(Failure):
    method: Method
    above: Method
    effect: Effect
    excess: Effect
    trail: Trail


class OutsideMcl(Failure):
    construct: Foreign


class ExpressionAmongLoaders(Failure):
    pass


class NoLoadClass(Failure):
    cls: Class
    found: Method | None
