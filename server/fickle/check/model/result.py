"""What checking a body finds out. Editor features, the machine and the translators read this."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from typing import NamedTuple

from ...source.diagnostic import Diagnostic
from ...syntax import nodes as n
from ...syntax.declarations import Decl
from .effects import Effect, union
from .origins import Alias, HeldVariables, Origins, Summary, Target
from .promises import Promise
from .symbols import Class, Local, Method, Symbol
from .types import Type


class Change(Enum):
    """The kind of event that gave `this` or a variable its known class, or its StateJ states."""

    RECLASSIFICATION = auto()
    CALL = auto()
    JOIN = auto()
    """Several ways meet, such as the branches of an `if`, or the outcomes of a call that decides."""
    LOOP = auto()
    """The ways into a loop's head meet."""
    HANDLER = auto()
    """A `catch` block starts, after any part of its `try` block."""
    TEST = auto()
    """An `instanceof` is true."""
    PROMISE = auto()
    """A method that promises `⇓C` has returned."""
    ASSIGNMENT = auto()
    """A variable is assigned, or declared with `var`."""
    PARAMETER = auto()
    """A parameter is declared with a state, as `T⇓C`."""
    TRANSITION = auto()
    """StateJ's `this!!S` sets a state."""
    WAIT = auto()
    """A StateJ call on `this` may wait for another state."""
    CALLBACK = auto()
    """Any other StateJ call may reach `this` and move it to another state."""


@dataclass(slots=True, eq=False, repr=False)
class KnownClass:
    """What is known about the class of `this` or of one variable at one point, and why it is known.

    The first few fields are the knowledge, those from `change` on explain it to the user, and the last two
    serve the typing of loops. An instance is never changed, and compares by identity.
    """

    cls: Class
    """The object is sure to be of this class, or of a subclass."""
    cls_ignoring_calls: Class
    """The class that the object would have if no call had re-classified anything. The programmer probably has
    it in mind, so a member that `cls` lacks is looked for here.
    """
    _: KW_ONLY
    follows_error: bool = False
    """A reported mistake in a `⇓` or an assignment has left the class in doubt, so no member is reported as
    missing from it.
    """
    states: frozenset[str] | None = None
    """In a StateJ state class, the states Σ that `this` may be in. It is empty where no run gets to."""
    variable: Local | None = None
    """The variable that is described, or None for `this`."""
    change: Change | None = None
    """The kind of event that last changed the class, or None if it is still as declared."""
    changed_at: n.Node | None = None
    """Where that happened: a `⇓`, call, branching construct, loop, `catch`, test or assignment."""
    callee: Method | None = None
    """The method that was called there, if any."""
    alias: Alias | None = None
    """If a call or `⇓` took a variable's state away, why the variable may be an object that it changes."""
    came_from: tuple[KnownClass, ...] = ()
    """What was known just before the change, with one entry for each way into a join. At the start of a
    handler, it is the event in the `try` block that is to blame.
    """
    sources: tuple[KnownClass, ...] = ()
    """The known classes that this variable's was computed from, by a copy, a join, an effect or a test. If a
    later turn of a loop widens one of them, this one widens too.
    """
    learnt_bound: Class | None = None
    """The class that a test or a promise established, which holds however wide the `sources` get."""

    def __str__(self) -> str:
        if not self.states:
            return str(self.cls)
        return f"{self.cls} in {' | '.join(sorted(self.states)).replace('<unset>', 'no state yet')}"

    def differs(self, other: KnownClass) -> bool:
        """Tell whether the class or the states differ, whatever their causes."""
        return self.cls is not other.cls or self.states != other.states

    def then(
        self, cls: Class, change: Change, node: n.Node, callee: Method | None, *,
        meant: Class, sources: tuple[KnownClass, ...] = (), alias: Alias | None = None,
    ) -> KnownClass:  # fmt: skip
        """Give what is known of the same object once `change`, at `node`, has left it of class `cls`."""
        return KnownClass(
            cls=cls, cls_ignoring_calls=meant, follows_error=self.follows_error, variable=self.variable,
            change=change, changed_at=node, callee=callee, came_from=(self,), sources=sources, alias=alias,
        )  # fmt: skip


KnownVariables = Mapping[Local, KnownClass]
"""K: the known class of each variable. A variable without an entry has its declared type."""


FieldUse = n.Name | n.FieldAccess | n.Assign | n.Update
Contributor = n.Call | n.SuperCall | n.NewObject | n.Reclassify | n.Promise | n.InstanceOf | FieldUse
"""The kinds of node that can add to an effect. An implied `super()` is placed at a `Name`."""


class Contribution(NamedTuple):
    """What one expression adds to a body's effect, apart from what its parts add."""

    node: Contributor
    effect: Effect
    direct: Effect
    """The part of `effect` that does not come from `callee`."""
    callee: Method | None
    targets: tuple[Target, ...]
    """The objects that the expression itself may re-classify."""


class Fact(NamedTuple):
    """The judgement `e : t ‖ c ‖ Θ` for one statement or expression: its type t, the class c of `this`
    afterwards, and its effect Θ.
    """

    type: Type
    before: KnownClass | None
    after: KnownClass | None
    """The class of `this` after the node. Like `before`, it is None where there is no `this`."""
    contributions: list[Contribution]
    """The list that the whole body shares. This node's are `contributions[first:last]`."""
    first: int
    last: int
    known_before: KnownVariables
    known_after: KnownVariables
    held_before: HeldVariables
    """The origins of the variables before the node."""

    @property
    def effect(self) -> Effect:
        """Θ, the union of what the node and all its parts contribute."""
        return union([part.effect for part in self.contributions[self.first : self.last]])


class Details(NamedTuple):
    """The judgements and the meanings of names in a body. They are recorded only on request."""

    facts: dict[n.Node, Fact]
    """Every statement and expression has an entry, assignment targets too. A class name before a `.` has
    none.
    """
    targets: dict[n.Node, Symbol]
    """What each `Name` in the body and parameter list means, and the constructor that each `NewObject`
    and `super(...)` runs. The built-in `print` and `length` have no entry."""
    locals: list[Local]
    entry: KnownClass | None
    """The class of `this` at the first written statement, which is after an implied `super()`."""
    keepable: tuple[Promise, ...]
    """For each subject that the body leaves in some state, the strongest promise that it keeps, whether
    or not that is written. Overriding methods are not looked at.
    """


@dataclass(slots=True, eq=False, repr=False)
class BodyResult:
    """The outcome of checking one body."""

    anchor: Decl
    """The declaration that was checked, from which the offsets of its nodes count."""
    diagnostics: list[Diagnostic]
    contributions: list[Contribution]
    """The parts of the body's effect, in order. Code inside a `spawn` adds none."""
    effects_read: dict[Method, Effect]
    """The inferred effects of the callees. The result holds as long as they stay the same."""
    summaries_read: dict[Method, Summary]
    """Likewise for the callees whose targets mattered, or of which it mattered whether they are creating."""
    returned: Origins
    """The origins of the objects that the body returns. None is of the kind `RESULT`."""
    has_widened: bool
    """An effect widened some class to its root, so which methods are called depends on effects."""
    details: Details | None

    @property
    def effect(self) -> Effect:
        """The union of the body's contributions, without what annotations and overriders add."""
        return union([part.effect for part in self.contributions])
