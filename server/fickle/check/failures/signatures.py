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
    """The loaders give no class for a name, for the reason `why`."""

    at: n.Name
    why: Unresolved


class VoidVariable(Failure):
    """`void` is written elsewhere than as a method's result type."""


class NotAnException(Failure):
    named: Type


class MetatypeOutsideLoader(Failure):
    """`class`, `cname` or `cdec` is used as a type outside a loader program."""

    at: n.Name


class StateClassAsType(Failure):
    """A state class is a declared type. `role` is the noun for what is declared, such as "local"."""

    cls: Class
    root: Class
    role: str
    may_have_state: bool
    """`Root⇓State` could be written here."""


class StateBlockInFickle(Failure):
    """A `.fickle` file has one of StateJ's state blocks."""


class NoResultType(Failure):
    """A method has no result type, and is not named after its class as a constructor would be."""

    method: Method


class RootNamedTwice(Failure):
    root: Class
    first: n.Name


class NotARoot(Failure):
    """An effect annotation names a class that is no root."""

    cls: Class


class OwnRootMissing(Failure):
    """The declared effect of a state class's method does not name that class's root."""

    method: Method
    declared: Effect


class EffectTooWide(Failure):
    """A method declares a wider effect than it needs."""

    method: Method
    declared: Effect
    needed: Effect


class RepeatedModifier(Failure):
    """A modifier is written twice. `words` are all the modifiers of the declaration."""

    words: list[str]


class PublicAndPrivate(Failure):
    """A member is declared both `public` and `private`."""


class ModifierNotAllowed(Failure):
    """A field, or else a constructor, has a modifier that makes no sense for it."""

    word: str
    is_field: bool


class BodyMissing(Failure):
    """A method that is not abstract has no body."""

    at: n.Name


class AbstractWithBody(Failure):
    """An abstract method has a body."""


class AbstractNeverOverridden(Failure):
    """An abstract method has the modifier `word`, which rules out overriding it."""

    word: str


class AbstractInConcreteClass(Failure):
    at: n.Name
    cls: Class
