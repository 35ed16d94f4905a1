"""The failures of the rules for promises, and for the states of parameters and results."""

from __future__ import annotations

from ...syntax import nodes as n
from ..model.promises import Promise
from ..model.record import Failure
from ..model.result import KnownClass
from ..model.symbols import Class, Method
from ..model.types import Type


class NotAStateOf(Failure):
    """In `T⇓C`, the type `declared` is no root class, or `cls` is no state class under it."""

    declared: Type
    cls: Class


class WrongState(Failure):
    """An argument or a returned value has the right root, but may not be in the state `wanted`."""

    method: Method
    position: int | None
    """The position of the parameter, or None for the result of `method`."""
    wanted: Class
    written: Class
    """The type of the value."""
    found: Class
    """Its class at the call, which later arguments or other threads may have widened from `written`."""
    mark: int
    """The contributions from here on are those of the later arguments."""


class PromiseOutsideRoot(Failure):
    """`method` promises a `cls`, which its subject of the class `subject` cannot become.

    `subject` is None for the receiver of a static method.
    """

    method: Method
    subject: Class | None
    cls: Class


class PromiseOfNoParameter(Failure):
    method: Method
    name: n.Name


class PromiseOfNoRoot(Failure):
    """A promise is about the parameter `name`, whose type is no root class."""

    name: str
    declared: Type


class SecondPromise(Failure):
    """A promise has the same subject as the promise `first`."""

    first: n.Promise


class DecidesWithoutBool(Failure):
    method: Method


class SubjectAssigned(Failure):
    """The body of `method` assigns the parameter `name`, which a promise of `promiser` is about."""

    method: Method
    promiser: Method
    name: str
    assignment: n.Assign


class BrokenPromise(Failure):
    """At `exit`, the subject of a promise may not have the class `wanted`.

    `exit` is a `return`, the last `}`, or a tail of a deciding method. `promiser` is the method that writes
    the promise: `method` itself, or one that it overrides.
    """

    method: Method
    promiser: Method
    promise: Promise
    exit: n.Node
    result: bool | None
    """The result for which a deciding promise fails, or None if the promise does not decide."""
    wanted: Class
    known: KnownClass
