"""Where objects come from, and which of them a method may re-classify. This is ours, not the papers'.

`rules/origins.py` and `rules/targets.py` define the terms, and work through examples.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple

from ...syntax import nodes as n
from .effects import NO_EFFECT, Effect
from .promises import RECEIVER
from .symbols import Class, Local, Method

ANY_OBJECT = -2
"""Stands, in place of a parameter's position, for an object whose origin is unknown."""


class Kind(IntEnum):
    """The sorts of origin."""

    THIS = auto()
    PARAMETER = auto()
    PLACE = auto()
    """The object was made by a `new`, or by a call of a creating method."""
    UNKNOWN = auto()
    RESULT = auto()
    """A call gave the object. That is a place if the callee is creating, and otherwise unknown. Which it is
    gets asked only when it matters, so that most bodies do not depend on the answer.
    """


class Origin(NamedTuple):
    """One way in which a body may have come by an object."""

    kind: Kind
    node: n.Node | None = None
    """The parameter's name, or the `new`, call, field, element or `catch` that gave the object. It is None
    for `this`, and for an unknown object that a callee finds by itself.
    """
    callee: Method | None = None
    subject: int = ANY_OBJECT
    """What the object is to the body's caller: `RECEIVER`, a parameter's position, or `ANY_OBJECT`."""

    @property
    def is_given(self) -> bool:
        """Whether the caller chose the object, as the receiver or as an argument."""
        return self.kind is Kind.THIS or self.kind is Kind.PARAMETER

    def may_meet(self, other: Origin) -> bool:
        """Tell whether one object can have both origins. Neither may be of the kind `RESULT`.

        It can if either is unknown, if they are the same, or if the caller chose both.
        """
        if self.kind is Kind.UNKNOWN or other.kind is Kind.UNKNOWN:
            return True
        return self.node is other.node or (self.is_given and other.is_given)


Origins = frozenset[Origin]
NO_ORIGINS: Origins = frozenset()
OF_THIS: Origins = frozenset([Origin(Kind.THIS, subject=RECEIVER)])
OF_ANYTHING: Origins = frozenset([Origin(Kind.UNKNOWN)])


@dataclass(slots=True, eq=False, repr=False)
class Held:
    """The origins that one variable has at one point. It is never changed, and compares by identity."""

    origins: Origins
    sources: tuple[Held, ...] = ()
    """What it was copied or joined from. If a later turn of a loop adds to one of them, it adds to this."""


HeldVariables = Mapping[Local, Held]
"""The origins of each variable of a class type."""


class Target(NamedTuple):
    """An object under `root` that one expression may re-classify."""

    root: Class
    origin: Origin
    """It is never of the kind `RESULT`."""
    subject: int
    """What the object is to the callee: `RECEIVER`, a parameter's position, or `ANY_OBJECT`."""
    through: n.Node | None
    """The receiver or argument that gives the object, if one is written."""


class Alias(NamedTuple):
    """The reason why a value lost its state: its `origin` may meet that of `target`."""

    origin: Origin
    target: Target


class Summary(NamedTuple):
    """All that is inferred of a method, from its body and from the methods that override it."""

    effect: Effect
    targets: frozenset[tuple[Class, int]]
    """Each root, with an object under it that the method may re-classify: `RECEIVER`, a parameter's
    position, or `ANY_OBJECT`.
    """
    is_creating: bool
    """Every object that it returns was made during the call. That is so, too, if it returns no objects."""

    def union(self, other: Summary) -> Summary:
        """Give the least summary that covers both. That is this very object if it covers the other."""
        if self is LEAST_SUMMARY:
            return self if other == self else other
        effect, is_creating = self.effect.union(other.effect), self.is_creating and other.is_creating
        if effect is self.effect and is_creating == self.is_creating and other.targets <= self.targets:
            return self
        return Summary(effect, self.targets | other.targets, is_creating)


LEAST_SUMMARY = Summary(NO_EFFECT, frozenset(), is_creating=True)
"""What every method starts from when summaries are solved."""
