"""The failures of the rules for values, control and `this`."""

from __future__ import annotations

from enum import Enum, auto

from ...syntax import nodes as n
from ..model.effects import Effect
from ..model.proof import Role
from ..model.record import Failure
from ..model.result import Contribution
from ..model.symbols import Class, Field, Local, Method, State
from ..model.tags import Twins
from ..model.types import Type


class Need(Enum):
    """What is asked of a value in a place where more than one type will do."""

    PRINTABLE = auto()
    JOINABLE = auto()
    COMPARABLE = auto()
    VALUE = auto()
    OBJECT = auto()
    ARRAY = auto()
    RUNNABLE = auto()
    TESTABLE = auto()


class TypeMismatch(Failure):
    """A value of the type `found` stands where a `wanted` is needed."""

    found: Type
    wanted: Type
    role: Role
    name: str
    """The operator, parameter, attribute, variable or method that the value is for."""
    of: n.Node | Method | State | None
    """The method that has the parameter, the state that has the attribute, or the assignment's target."""


class WrongKind(Failure):
    """A value of the type `found` does not meet a `need`. `name` is the operator or member that has it."""

    found: Type
    need: Need
    name: str = ""


class NumberTooLarge(Failure):
    """An integer literal lies outside the range of `int`."""


class DoubleNegation(Failure):
    """`--x` negates twice, where a Java programmer expects it to subtract one."""


class IdleSpawn(Failure):
    """A `spawn` only creates or names an object of `cls`, whose `run()` was probably meant to be called."""

    cls: Class


class NoIdentity(Failure):
    """An MCL program compares objects, which have no identity there."""

    operator: str


class Incomparable(Failure):
    operator: str
    left: Type
    right: Type


class BranchesDiffer(Failure):
    """The branches of an MCL `if` have no common type."""

    one: Type
    other: Type


class BranchesOfTwoLoaders(Failure):
    """The branches of an `if` give classes of one name from different loaders."""

    pair: Twins


class JumpOutsideLoop(Failure):
    at: n.Break | n.Continue


class ReturnOutsideMethod(Failure):
    """A `return` stands in the main program or in a `spawn`."""


class ReturnWithoutValue(Failure):
    method: Method


class ReturnWithValue(Failure):
    """A `return` gives a value in a constructor or in a `void` method."""

    method: Method


class UnhandledException(Failure):
    """The exceptions in `escaping` are neither caught nor declared in `method`.

    `covers` are the types that are handled at that point. `callee` is the method that throws them, or None if
    a `throw` does.
    """

    method: Method
    escaping: tuple[Class, ...]
    covers: tuple[Type, ...]
    callee: Method | None


class DuplicateLocal(Failure):
    earlier: Local


class NoThis(Failure):
    """Code that has no `this` uses `this`, `super`, or the bare name of the instance member `member`."""

    at: n.This | n.SuperCall | n.Name
    member: Field | Method | None = None


class TransitionInFickle(Failure):
    """A `.fickle` file has a StateJ transition, which is a `⇓` with arguments."""


class BadReclassification(Failure):
    """`this⇓target` is impossible, since `target` shares no root with `current`, the class of `this`."""

    current: Class
    target: Class


class ReclassificationToAbstract(Failure):
    """`this⇓target` names an abstract class."""

    target: Class
    root: Class


class EffectExceeded(Failure):
    """An expression's own contribution, `part`, goes beyond the declared effect of `method` by `excess`."""

    part: Contribution
    method: Method
    excess: Effect


class OperandReclassifies(Failure):
    """An operand may re-classify `this`, which Fickle_MT allows only a whole statement to do."""

    root: Class


class CatchMissesTwin(Failure):
    """A `catch` names a class, but `callee` may throw its twin, a class of that name from another loader.

    `pair` holds the class that is caught and then the one that is thrown.
    """

    pair: tuple[Class, Class]
    callee: Method
