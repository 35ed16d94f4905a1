"""What a diagnostic tells a quick fix, so that the fix need not work the mistake out again."""

from __future__ import annotations

from typing import NamedTuple

from .effects import Effect
from .symbols import Class, Method


class Respell(NamedTuple):
    """The diagnostic's own span should read `name`."""

    name: str


class UseRoot(NamedTuple):
    """The state class at the diagnostic's span should be its root."""

    root: Class
    state: Class | None = None
    """It is set for a parameter or a result, whose type can keep the state as `Root⇓State`."""


class GrowEffect(NamedTuple):
    """The annotation of `method` should also cover `needed`."""

    method: Method
    needed: Effect


class NarrowEffect(NamedTuple):
    """The annotation of `method` need cover no more than `needed`."""

    method: Method
    needed: Effect


class AddMethods(NamedTuple):
    """The class should implement the abstract methods that are `missing`."""

    cls: Class
    missing: tuple[Method, ...]


class AddThrows(NamedTuple):
    """The method should declare these exceptions."""

    method: Method
    exceptions: tuple[Class, ...]


class RequireState(NamedTuple):
    """The parameter of `method` at `position` could be written `T⇓C`, to ask callers for the state."""

    method: Method
    position: int


class AddPromise(NamedTuple):
    """A call of `method` took the state away, so a promise about `subject` could give it back.

    `Details.keepable` tells which promise the method keeps already.
    """

    method: Method
    subject: int


class CheckState(NamedTuple):
    """The object can be in these states, each of which would do, so a test for one can hold."""

    states: tuple[str, ...]
    require: RequireState | None = None
    promise: AddPromise | None = None


class CreateInstead(NamedTuple):
    """The abstract class at the diagnostic's span should be one of these subclasses."""

    classes: tuple[str, ...]


class CallRun(NamedTuple):
    """`run()` should be called on the object at the diagnostic's span."""

    lacks_arguments: bool
    """The object is written `new C`, without parentheses."""


class Decrement(NamedTuple):
    """The `--target` at the diagnostic's span should subtract one."""

    target: str
