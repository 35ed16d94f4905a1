"""The failures of the rules for `instanceof`, `var` and promises."""

from __future__ import annotations

from ...syntax import nodes as n
from ..model.record import Failure
from ..model.result import KnownClass
from ..model.symbols import Class, Local, Method
from ..model.types import Type


class OnlyInFickle(Failure):
    """At an `instanceof`, a promise or the word `var`."""


class NeverAnInstance(Failure):
    found: Class
    cls: Class


class NothingToInfer(Failure):
    found: Type
    name: str


class BadPromise(Failure):
    method: Method
    cls: Class


class BrokenPromise(Failure):
    """`promiser` is `method`, or the one whose promise it inherits. `exit` is a `return` or the last `}`."""

    method: Method
    promiser: Method
    exit: n.Node
    this: KnownClass


class VariableNotInState(Failure):
    """`known` is None where the variable has its declared type."""

    at: n.Name
    local: Local
    cls: Class
    known: KnownClass | None
    owners: list[Class]
    is_method: bool
