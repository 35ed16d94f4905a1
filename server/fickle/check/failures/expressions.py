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
    """What is asked of a value where no single type is."""

    PRINTABLE = auto()
    JOINABLE = auto()
    COMPARABLE = auto()
    VALUE = auto()
    OBJECT = auto()
    ARRAY = auto()
    RUNNABLE = auto()
    TESTABLE = auto()


class Mismatch(Failure):
    """`name` is the operator, parameter or variable; `of` its method or state, or what is assigned to."""

    found: Type
    wanted: Type
    role: Role
    name: str
    of: n.Node | Method | State | None


class WrongKind(Failure):
    found: Type
    need: Need
    name: str = ""


class NumberTooLarge(Failure):
    pass


class DoubleNegation(Failure):
    pass


class NoIdentity(Failure):
    operator: str


class Incomparable(Failure):
    operator: str
    left: Type
    right: Type


class BranchesDiffer(Failure):
    one: Type
    other: Type


class BranchesOfTwoLoaders(Failure):
    pair: Twins


class JumpOutsideLoop(Failure):
    pass


class ReturnOutsideMethod(Failure):
    pass


class ReturnWithoutValue(Failure):
    method: Method


class ReturnWithValue(Failure):
    method: Method


class Unhandled(Failure):
    """`callee` is None for a `throw`."""

    method: Method
    escaping: tuple[Class, ...]
    covers: tuple[Type, ...]
    callee: Method | None


class DuplicateLocal(Failure):
    earlier: Local


class NoThis(Failure):
    """At `this`, at `super`, or at the bare name of a member."""

    member: Field | Method | None = None


class TransitionInFickle(Failure):
    pass


class BadTarget(Failure):
    current: Class
    target: Class


class AbstractTarget(Failure):
    target: Class
    root: Class


class EffectExceeded(Failure):
    part: Contribution
    method: Method
    excess: Effect


class OperandReclassifies(Failure):
    root: Class


class CatchMissesTwin(Failure):
    """The class that is caught, and its namesake under the loader of `callee`."""

    pair: tuple[Class, Class]
    callee: Method
