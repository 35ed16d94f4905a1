"""The failures of the rules for `instanceof`, `var` and the known classes of variables."""

from __future__ import annotations

from ...syntax import nodes as n
from ..model.record import Failure
from ..model.result import KnownClass
from ..model.symbols import Class, Local
from ..model.types import Type


class OnlyInFickle(Failure):
    """Another dialect than Fickle uses `instanceof`, a promise, `T⇓C`, or `var` in the place of a type."""

    at: n.InstanceOf | n.Promise | n.TypeName


class NeverAnInstance(Failure):
    """`instanceof cls` tests a value of the class `found`, which can never be or become a `cls`."""

    found: Class
    cls: Class


class NothingToInfer(Failure):
    """`var name := e` gives the variable no type, since `e` is `null` or has no value."""

    found: Type
    name: str


class VariableNotInState(Failure):
    """A variable of the class `cls` lacks a member that the classes in `owners`, under its root, declare.

    `known` tells how the variable came to have that class. It is None if that is simply its declared type.
    """

    at: n.Name
    local: Local
    cls: Class
    known: KnownClass | None
    owners: list[Class]
