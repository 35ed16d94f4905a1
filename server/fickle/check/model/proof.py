"""What the rules note when a proof is asked for: each rule's name, and its premises in order.

The notation is the papers'. P is the program, Γ gives the types of `this` and the variables, and K(x) is the
known class of the variable x. R(c) is the root above the class c, and φ@c is R(c) if that is in φ, or else c.
Each subclass of `Premise` states one fact that a rule has established.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from ...source.diagnostic import Diagnostic
from ...syntax.nodes import Node
from .effects import Effect
from .origins import Origins, Target
from .promises import Promise
from .record import Failure, Premise
from .result import Details, KnownClass
from .symbols import Class, Field, Local, Method, State
from .types import Type


class Environment(NamedTuple):
    """Γ: the class of `this` and the types of the variables at one point."""

    this: KnownClass | None
    variables: dict[Local, Type]
    """Each variable in scope, with its known class or else its declared type."""


@dataclass(slots=True, eq=False)
class Inference:
    """One use of a rule. If the rule types a node, the conclusion is that node's `Fact`."""

    rule: str
    premises: list[Premise | Failure] = field(default_factory=list)
    said: dict[Failure, Diagnostic] = field(default_factory=dict)
    """The diagnostic that was reported for each failure among the premises."""
    environments: tuple[Environment, ...] = ()
    """Γ before and after the node. A test also has Γ where it is true, and where it is false."""

    def note(self, premise: Premise | Failure) -> None:
        """Append a premise that holds, or the failure of one that does not."""
        self.premises.append(premise)


class Proof(NamedTuple):
    """The inferences that type one body."""

    root: Inference
    """The inference for the method or main program as a whole."""
    steps: dict[Node, Inference]
    """The inference for each node that a `Typed` premise names."""
    loader: str | None
    """MCL's current loader, ℓ."""
    details: Details
    """The conclusions of the steps, including the states of `this` in StateJ."""
    exit: frozenset[str] | None = None
    """The states in which a body of a StateJ state class may end."""
    of_states: Inference | None = None
    """The failures that StateJ's analysis of the states of `this` found in the body."""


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
    ARGUMENT = auto()
    NEW = auto()
    HANDLER = auto()
    """The object is `this`, at the start of a `catch` block."""


class Typed(Premise):
    """A part of the construct is typed, by the inference that `Proof.steps` has for it."""

    node: Node


class ClassNamed(Premise):
    """A name means a class. MCL writes this lookup D(ℓ, c)."""

    name: str
    cls: Class
    loader: str | None


class Declared(Premise):
    """A variable is added to the environment: Γ[x ↦ t]."""

    local: Local


class LocalLookup(Premise):
    """A variable has a type: Γ(x) = t. If t is a class, `type` is the known class K(x)."""

    local: Local
    type: Type


class Assigned(Premise):
    """The known class of x becomes c, after `x := e` or `var x := e`: K[x ↦ c]."""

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


class Spared(Premise):
    """A value keeps the state `cls` although φ holds its root, since none of its origins may meet a target.

    It is the variable `local`, or else the receiver or argument that `whose` tells.
    """

    local: Local | None
    whose: Whose | None
    cls: Class
    origins: Origins
    targets: tuple[Target, ...]


class JoinedKnown(Premise):
    """A variable's known classes differ on the ways that meet, and join as c₁ ⊔ … ⊔ cₙ = c."""

    local: Local
    classes: tuple[Class, ...]
    result: Class


class Related(Premise):
    """One of two classes is a subclass of the other."""

    cls: Class
    other: Class


class Promised(Premise):
    """A method makes a promise, itself or by inheritance."""

    method: Method
    promise: Promise


class ThisLookup(Premise):
    """`this` has a class: Γ(this) = c."""

    cls: Class


class FieldLookup(Premise):
    """A class declares or inherits a field: F(P, c, f)."""

    cls: Class
    field: Field


class MethodLookup(Premise):
    """A class declares or inherits a method: M(P, c, m)."""

    cls: Class
    method: Method


class Undefined(Premise):
    """A class has no method or no field of this name: M(P, c, m) = Udf, or F(P, c, f) = Udf."""

    cls: Class
    name: str
    is_method: bool


class Applicable(Premise):
    """The method is static or not as the call needs, and takes as many arguments as it is given."""

    method: Method
    count: int


class Accessible(Premise):
    """A private member is used in its own class."""

    member: Field | Method


class StateLookup(Premise):
    """A StateJ class has a state, whose attributes the paper writes attributes(C, S)."""

    cls: Class
    state: State


class Subtype(Premise):
    """A value's type is the wanted one or a subtype of it: t ≤ t′."""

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
    """A class is `above` or descends from it: c ⊑ c′."""

    cls: Class
    above: Class


class Applied(Premise):
    """An effect is applied to the class of an object: φ@c = c′."""

    phi: frozenset[Class]
    cls: Class
    result: Class
    whose: Whose


class Shared(Premise):
    """A receiver or argument at top level is taken at R(c), since another thread may re-classify it."""

    cls: Class
    root: Class
    whose: Whose


class Adds(Premise):
    """A call, `⇓`, test or field access adds to the effect: its callee's Θ(m), and a `direct` part."""

    callee: Method | None
    of_callee: Effect
    direct: Effect


class Within(Premise):
    """An effect is covered by `bound`, which is the effect of the method `of`: Θ ⊆ Θ′."""

    effect: Effect
    bound: Effect
    of: Method


class RootOrState(Premise):
    """A class is a root or state class: P ⊢ c ◇rs."""

    cls: Class


class SameRoot(Premise):
    """The target of a `⇓` is under the same root as the class of `this`: R(d) = R(c)."""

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
    """The types of branches join as t₁ ⊔ … ⊔ tₙ = t, where t is `void` if they have no common type."""

    types: tuple[Type, ...]
    result: Type


class JoinedClasses(Premise):
    """The classes of `this` on the ways that meet join as c₁ ⊔ … ⊔ cₙ = c."""

    classes: tuple[Class, ...]
    result: Class


class Operands(Premise):
    """The operands have types that `==`, `print` or the `+` of strings accepts."""

    types: tuple[Type, ...]


class Extends(Premise):
    """The class is in no cycle, and is of a kind that may extend its superclass."""

    cls: Class
    above: Class


class FreshField(Premise):
    """No superclass has a field with this field's name."""

    field: Field


class SameSignature(Premise):
    """A method keeps the signature of the one that it overrides."""

    method: Method
    above: Method
