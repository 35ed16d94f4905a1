"""The failures of written types, effects and signatures."""

from __future__ import annotations

from ...syntax import nodes as n
from ..model.effects import Effect
from ..model.record import Failure
from ..model.scope import Unresolved
from ..model.symbols import Class, Method
from ..model.types import Type


class ValueTypeAsClass(Failure):
    at: n.Name


class UnknownClass(Failure):
    at: n.Name


class NotLoaded(Failure):
    at: n.Name
    why: Unresolved


class VoidVariable(Failure):
    pass


class NotAnException(Failure):
    named: Type


class MetatypeOutsideLoader(Failure):
    at: n.Name


class StateClassAsType(Failure):
    cls: Class
    root: Class
    role: str


class StateBlockInFickle(Failure):
    pass


class NoResultType(Failure):
    method: Method


class RootNamedTwice(Failure):
    root: Class
    first: n.Name


class NotARoot(Failure):
    cls: Class


class OwnRootMissing(Failure):
    method: Method
    declared: Effect


class EffectTooWide(Failure):
    method: Method
    declared: Effect
    needed: Effect


class RepeatedModifier(Failure):
    words: list[str]


class PublicAndPrivate(Failure):
    pass


class ModifierNotAllowed(Failure):
    word: str
    is_field: bool


class BodyMissing(Failure):
    at: n.Name


class AbstractWithBody(Failure):
    pass


class AbstractNeverOverridden(Failure):
    word: str


class AbstractInConcreteClass(Failure):
    at: n.Name
    cls: Class
