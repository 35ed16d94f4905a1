"""What checking a body finds out. Editor features, the machine and the translators read this."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from ...source.diagnostic import Diagnostic
from ...syntax.declarations import Decl
from ...syntax.nodes import Node
from .effects import Effect, union
from .symbols import Class, Local, Method, Symbol
from .types import Type


class Change(Enum):
    RECLASSIFICATION = auto()
    CALL = auto()
    JOIN = auto()
    LOOP = auto()
    HANDLER = auto()
    TEST = auto()
    PROMISE = auto()
    ASSIGNMENT = auto()
    """Of a variable, or its declaration with `var`."""
    TRANSITION = auto()
    WAIT = auto()
    """In StateJ, a call on `this` that may wait for another state."""
    CALLBACK = auto()
    """In StateJ, any other call that may reach `this` and move it."""


@dataclass(slots=True, eq=False, repr=False)
class KnownClass:
    """The class of `this` or of a variable at one point, and why. At the body's start `change` is None."""

    cls: Class
    meant: Class
    """The class it would have if calls changed nothing: where to look for a member that `cls` lacks."""
    is_unsure: bool = False
    """After a reported `⇓`, when no missing member is held against it."""
    change: Change | None = None
    node: Node | None = None
    """The `⇓`, call, branching construct, loop, `catch`, `instanceof`, assignment or declarator."""
    callee: Method | None = None
    earlier: tuple[KnownClass, ...] = ()
    """What it was before the `⇓` or call; the ways into a join; for a handler, what the block did."""
    states: frozenset[str] | None = None
    """In a StateJ state class, Σ. It is empty where no run gets to."""
    variable: Local | None = None
    """Whose known class this is, if not that of `this`."""
    covers: tuple[KnownClass, ...] = ()
    """For a variable, what flows into it: if a loop widens one of these, it widens too."""
    learnt: Class | None = None
    """What was learnt on the way from `covers`, and so bounds that."""

    def __str__(self) -> str:
        if not self.states:
            return str(self.cls)
        return f"{self.cls} in {' | '.join(sorted(self.states)).replace('<unset>', 'no state yet')}"

    def differs(self, other: KnownClass) -> bool:
        return self.cls is not other.cls or self.states != other.states


Known = Mapping[Local, KnownClass]
"""K. A variable that it lacks has its declared type."""


class Contribution(NamedTuple):
    """An expression's own part of a body's effect."""

    node: Node
    effect: Effect
    direct: Effect
    """The part of `effect` that does not come from `callee`."""
    callee: Method | None


class Fact(NamedTuple):
    """The judgement `e : t ‖ c ‖ Θ` for one statement or expression."""

    type: Type
    before: KnownClass | None
    after: KnownClass | None
    """None, like `before`, where there is no `this`."""
    contributions: list[Contribution]
    first: int
    last: int
    known_before: Known
    known_after: Known

    @property
    def effect(self) -> Effect:
        return union([part.effect for part in self.contributions[self.first : self.last]])


class Details(NamedTuple):
    """Recorded only for the bodies that someone asks about."""

    facts: dict[Node, Fact]
    """For every statement and expression, assignment targets too. A class name before a `.` has none."""
    targets: dict[Node, Symbol]
    """What each `Name` in the body and parameter list means, and the constructor that each `NewObject`
    and `super(...)` runs. The built-in `print` and `length` have no entry."""
    locals: list[Local]
    entry: KnownClass | None
    """The class of `this` at the first written statement: after an implied `super()`."""


@dataclass(slots=True, eq=False, repr=False)
class BodyResult:
    anchor: Decl
    diagnostics: list[Diagnostic]
    contributions: list[Contribution]
    """Without those inside `spawn`."""
    seen: dict[Method, Effect]
    """The inferred effects that were read. The result holds as long as they do."""
    widened: bool
    """Some class was widened to its root by an effect, so which methods are called depends on effects."""
    details: Details | None

    @property
    def effect(self) -> Effect:
        return union([part.effect for part in self.contributions])
