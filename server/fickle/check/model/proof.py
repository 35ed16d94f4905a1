"""What the rules note when a proof is asked for: each rule's name, and its premises in order."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from ...source.diagnostic import Diagnostic
from ...syntax.nodes import Node
from .effects import Effect
from .record import Failure, Premise
from .result import Details, KnownClass
from .symbols import Class, Field, Local, Method, State
from .types import Type


class Environment(NamedTuple):
    """Γ."""

    this: KnownClass | None
    variables: dict[Local, Type]
    """Each one in scope, with its known class or else its declared type."""


@dataclass(slots=True, eq=False)
class Inference:
    """One use of a rule. For a node, its conclusion is the node's `Fact`."""

    rule: str
    premises: list[Premise | Failure] = field(default_factory=list)
    said: dict[Failure, Diagnostic] = field(default_factory=dict)
    """What was reported for each failure."""
    environments: tuple[Environment, ...] = ()
    """For a node: before it, after it, and for a test where it is true and where it is false."""

    def note(self, premise: Premise | Failure) -> None:
        self.premises.append(premise)


class Proof(NamedTuple):
    root: Inference
    """Of the method or main program as a whole."""
    steps: dict[Node, Inference]
    """Of each node that a `Typed` names."""
    loader: str | None
    """MCL's current loader, ℓ."""
    details: Details
    """The conclusions, with StateJ's states."""
    exit: frozenset[str] | None = None
    """The states in which a body of a StateJ state class may end."""
    of_states: Inference | None = None
    """What fails by the states of `this`."""


class Role(Enum):
    """What a value is used as."""

    CONDITION = auto()
    ASSERTED = auto()
    OPERAND = auto()
    SIDE = auto()
    INDEX = auto()
    SIZE = auto()
    THROWN = auto()
    ARGUMENT = auto()
    ATTRIBUTE = auto()
    RESULT = auto()
    INITIAL = auto()
    ASSIGNED = auto()
    UPDATED = auto()
    INCREMENT = auto()


class Whose(Enum):
    """The object to whose class φ is applied."""

    THIS = auto()
    RECEIVER = auto()
    NEW = auto()
    HANDLER = auto()
    """`this`, at the start of a handler."""


class Typed(Premise):
    """The judgement of a part."""

    node: Node


class ClassNamed(Premise):
    """The class that a name means; in MCL, D(ℓ, c)."""

    name: str
    cls: Class
    loader: str | None


class Declared(Premise):
    """Γ[x ↦ t]."""

    local: Local


class LocalLookup(Premise):
    """Γ(x) = t. `type` is K(x) if t is a class."""

    local: Local
    type: Type


class Assigned(Premise):
    """K[x ↦ c], after `x := e` or `var x := e`."""

    local: Local
    cls: Class


class Learnt(Premise):
    """Learning `cls` turns K(x) from `before` to `result`. With no `local`, x is `this`."""

    local: Local | None
    before: Class
    cls: Class
    result: Class


class Forgot(Premise):
    """K(x) widens from `cls` to `result`: by φ, or at a handler whose block assigns x."""

    local: Local
    phi: frozenset[Class]
    cls: Class
    result: Class


class JoinedKnown(Premise):
    """c₁ ⊔ … ⊔ cₙ = c, for a variable whose known classes differ."""

    local: Local
    classes: tuple[Class, ...]
    result: Class


class Related(Premise):
    """One of two classes is a subclass of the other."""

    cls: Class
    other: Class


class Promised(Premise):
    """A method promises `⇓C`, itself or by inheritance."""

    method: Method
    cls: Class


class ThisLookup(Premise):
    """Γ(this) = c."""

    cls: Class


class FieldLookup(Premise):
    """F(P, c, f), where c need not be the class that declares f."""

    cls: Class
    field: Field


class MethodLookup(Premise):
    """M(P, c, m), where c need not be the class that declares m."""

    cls: Class
    method: Method


class Applicable(Premise):
    """The method is static or not as the call needs, and takes as many arguments as it is given."""

    method: Method
    count: int


class Accessible(Premise):
    """A private member is used in its own class."""

    member: Field | Method


class StateLookup(Premise):
    """StateJ's attributes(C, S)."""

    cls: Class
    state: State


class Subtype(Premise):
    """t ≤ t′, also where they are the same."""

    node: Node
    given: Type
    wanted: Type
    role: Role


class SameTags(Premise):
    """MCL's (★): an argument or result has the declared type, as the method's own loader reads it."""

    node: Node
    given: Type
    wanted: Type


class Subclass(Premise):
    """c ⊑ c′."""

    cls: Class
    above: Class


class Applied(Premise):
    """φ@c = c′."""

    phi: frozenset[Class]
    cls: Class
    result: Class
    whose: Whose


class Shared(Premise):
    """A receiver at top level is taken at R(c), since another thread may re-classify it."""

    cls: Class
    root: Class


class Adds(Premise):
    """The effect of a call, `⇓`, test or field access: Θ(m) of its callee, and what it adds itself."""

    callee: Method | None
    of_callee: Effect
    direct: Effect


class Within(Premise):
    """Θ ⊆ Θ′, where Θ′ is the effect of the method `of`."""

    effect: Effect
    bound: Effect
    of: Method


class RootOrState(Premise):
    """P ⊢ c ◇rs."""

    cls: Class


class SameRoot(Premise):
    """R(d) = R(c)."""

    target: Class
    current: Class
    root: Class


class Concrete(Premise):
    """The class is not abstract."""

    cls: Class


class Handled(Premise):
    """A `catch`, a `throws` or `RuntimeException` covers an exception."""

    thrown: Type
    by: Type


class JoinedTypes(Premise):
    """t₁ ⊔ … ⊔ tₙ = t, which is `void` if they have no common type."""

    types: tuple[Type, ...]
    result: Type


class JoinedClasses(Premise):
    """c₁ ⊔ … ⊔ cₙ = c, for the class of `this`."""

    classes: tuple[Class, ...]
    result: Class


class Operands(Premise):
    """Types that `==`, `print` or the `+` of strings accepts."""

    types: tuple[Type, ...]


class Extends(Premise):
    """The class has no cycle, and is of a kind that may extend its superclass."""

    cls: Class
    above: Class


class FreshField(Premise):
    """No superclass has a field of its name."""

    field: Field


class SameSignature(Premise):
    """A method keeps the signature of the one that it overrides."""

    method: Method
    above: Method
