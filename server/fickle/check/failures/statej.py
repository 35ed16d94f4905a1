"""The failures of StateJ's own rules, and of the analysis of the states of `this`."""

from __future__ import annotations

from ...syntax import nodes as n
from ..model.record import Failure
from ..model.result import KnownClass
from ..model.symbols import Class, Field, Method, State
from ..model.types import Type
from .classes import Difference


class ReclassificationInStateJ(Failure):
    """A `.statej` file writes Fickle's `⇓` for a transition."""

    at: n.Reclassify


class UnknownState(Failure):
    at: n.Name
    cls: Class


class AttributeCount(Failure):
    """A transition does not give one value for each attribute of its state."""

    state: State
    given: int


class SpawnOfSequence(Failure):
    """A `spawn` does not hold exactly one expression."""


class NoRunMethod(Failure):
    """The object that is spawned has no method `run()`."""

    found: Type


class AnnotationInStateJ(Failure):
    """A `.statej` file has an effect annotation."""


class RootInStateJ(Failure):
    """A `.statej` file declares a root class."""


class NotAStateClass(Failure):
    """A class has states or extends a state class, but is not declared a `state class`."""

    cls: Class


class NoStates(Failure):
    """A state class neither declares nor inherits a state."""

    cls: Class


class FirstStateUnfilled(Failure):
    """A class has no constructor, so its objects would start in `first` with no values for its attributes."""

    cls: Class
    first: State


class DuplicateState(Failure):
    first: State


class StaticInState(Failure):
    """A state block declares a static method."""

    state: State


class AttributesDiffer(Failure):
    """A subclass declares the state `above` again, but with other attributes."""

    above: State


class AttributeTypeDiffers(Failure):
    """An attribute has another type than `first`, the one of its name in another state."""

    first: Field


class SignaturesDiffer(Failure):
    """`method` has another signature than `first`, a method of its name in some state."""

    method: Method
    first: Method
    difference: Difference


class AttributeNotInState(Failure):
    """`body` uses an attribute where `this`, an object of `cls`, may be in a state that lacks it."""

    at: n.Name
    body: Method
    cls: Class
    this: KnownClass


class AbstractInState(Failure):
    """A `super` call in `body` may run in `state`, where it selects the abstract `method`.

    `cls` is the class of the object that runs `body`.
    """

    body: Method
    cls: Class
    this: KnownClass
    state: str
    method: Method


class NoStateSet(Failure):
    """A constructor may end without having set a state, or at `early_use` it uses `this` before it has."""

    cls: Class
    early_use: n.Node | None


class UnreachableState(Failure):
    """Nothing enters the state."""

    at: n.Name


class DeadEndState(Failure):
    """Nothing leaves the state, so calls of the methods in `waiting`, which it lacks, wait for ever."""

    at: n.Name
    waiting: list[str]
