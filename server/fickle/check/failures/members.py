"""The failures of the rules for names, members and calls."""

from __future__ import annotations

from ...syntax import nodes as n
from ..model.record import Failure
from ..model.result import KnownClass
from ..model.symbols import Class, Field, Method
from ..model.types import Type


class UnknownName(Failure):
    """A bare name is no local, parameter or field. `cls` is the class of `this`, if there is one."""

    at: n.Name
    cls: Class | None


class UnknownMember(Failure):
    """Neither `cls` nor another state of its root has the member.

    `is_bare` says that no receiver is written.
    """

    at: n.Name
    cls: Class
    is_method: bool
    is_bare: bool


class MemberOfNonClass(Failure):
    """A member is asked of a type that is no class, such as an array."""

    at: n.Name
    found: Type


class FieldOfClass(Failure):
    """A field is asked of a class rather than of an object, as in `C.f`."""

    at: n.Name
    cls: Class


class LengthAssigned(Failure):
    """The `length` of an array is the target of an assignment."""


class ThisNotInState(Failure):
    """The class of `this` lacks a member that the classes in `owners`, under the same root, declare.

    `had_it` says whether the method's own class has the member, or `this` would have it if calls changed
    nothing.
    """

    at: n.Name
    this: KnownClass
    owners: list[Class]
    had_it: bool


class ObjectNotInState(Failure):
    """A receiver of the class `cls` lacks a member that the classes in `owners`, under its root, declare.

    `written` is the receiver's class before it was widened to `cls`, by an effect or because threads share
    it.
    """

    at: n.Name
    receiver: n.Node
    cls: Class
    written: Class | None
    owners: list[Class]


class SuperNotInState(Failure):
    """`super` would run `method`, but `this` may no longer be an object of the class `needed`."""

    this: KnownClass
    method: Method
    needed: Class


class PrivateAccess(Failure):
    """A private member is used outside its class."""

    member: Field | Method


class FieldOfOtherStateObject(Failure):
    """StateJ code uses a field of a state class on a receiver other than `this`."""

    field: Field


class StaticOnObject(Failure):
    """A static method is called on an object."""

    method: Method


class NoStaticMethod(Failure):
    """`cls` has no static method of this name. `is_bare` says that the call does not name the class."""

    at: n.Name
    cls: Class
    is_bare: bool = False


class CallAtTopLevel(Failure):
    """Top-level code calls a method without a receiver or a class."""

    at: n.Name


class ArgumentCount(Failure):
    method: Method
    given: int


class PrintArgumentCount(Failure):
    """`print` is given another number of arguments than one."""

    given: int


class JoinArgumentCount(Failure):
    """`join` is given arguments."""

    given: int


class JoinInSpawn(Failure):
    """`join()` stands inside a `spawn` of the main program."""


class AbstractSuper(Failure):
    """`super.m(…)` names a method that has no body."""

    method: Method


class LateSuper(Failure):
    """`super(…)` stands elsewhere than at the start of a constructor."""


class ImpliedSuperNeedsArguments(Failure):
    at: n.Name
    constructor: Method


class AbstractInstantiation(Failure):
    """`new` names an abstract class."""

    cls: Class
