"""The failures of the rules for names, members and calls."""

from __future__ import annotations

from ...syntax import nodes as n
from ..model.record import Failure
from ..model.result import KnownClass
from ..model.symbols import Class, Field, Method
from ..model.types import Type


class UnknownName(Failure):
    at: n.Name
    cls: Class | None


class UnknownMember(Failure):
    at: n.Name
    cls: Class
    is_method: bool
    is_bare: bool


class NoMembers(Failure):
    at: n.Name
    found: Type


class FieldOfClass(Failure):
    at: n.Name
    cls: Class


class LengthAssigned(Failure):
    pass


class ThisNotInState(Failure):
    at: n.Name
    this: KnownClass
    owners: list[Class]
    had_it: bool


class ObjectNotInState(Failure):
    """`written` is the receiver's class before any effect widened it to `cls`."""

    at: n.Name
    receiver: n.Node
    cls: Class
    written: Class | None
    owners: list[Class]


class SuperNotInState(Failure):
    this: KnownClass
    method: Method
    needed: Class


class Private(Failure):
    member: Field | Method


class FieldOfOtherStateObject(Failure):
    field: Field


class StaticOnObject(Failure):
    method: Method


class NoStaticMethod(Failure):
    at: n.Name
    cls: Class
    is_bare: bool = False


class CallAtTopLevel(Failure):
    at: n.Name


class ArgumentCount(Failure):
    method: Method
    given: int


class PrintCount(Failure):
    given: int


class AbstractSuper(Failure):
    method: Method


class LateSuper(Failure):
    pass


class ImpliedSuperNeedsArguments(Failure):
    at: n.Name
    constructor: Method


class AbstractClass(Failure):
    cls: Class
