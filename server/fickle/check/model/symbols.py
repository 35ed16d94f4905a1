"""Classes, members and locals: what names resolve to.

A `Class` is one (defining scope, name) and outlives edits. A `Field` or `Method` lasts as long as its
signature does. Each points at the declaration that now stands for it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...source.diagnostic import Diagnostic
from ...source.dialect import Dialect
from ...source.place import Place, Span
from ...source.spelling import Spellings
from ...syntax.declarations import ANY_NAME, ClassDecl, Decl, FieldDecl, MainDecl, MethodDecl, StateDecl
from ...syntax.nodes import Declarator, Name, Parameter, Spawn
from .effects import NO_EFFECT, Effect, receiving
from .scope import Scope
from .types import Type

CONSTRUCTOR = "<constructor>"


class Class(Type):
    __slots__ = (
        "_build_members",
        "_fields",
        "_methods",
        "_receive",
        "decl",
        "declared_superclass",
        "depth",
        "extenders",
        "in_cycle",
        "is_abstract",
        "is_doubtful",
        "is_misplaced",
        "kind",
        "known_members",
        "known_mentions",
        "known_names",
        "known_states",
        "order",
        "root",
        "scope",
        "superclass",
    )  # fmt: skip

    def __init__(
        self,
        name: str,
        scope: Scope | None,
        decl: ClassDecl | None,
        build_members: Callable[[Class], Members],
    ) -> None:
        super().__init__(name)
        self.scope = scope
        self.decl = decl
        """None, like `scope`, for a built-in class."""
        self.order: tuple[str, int, str] = ("", 0, "")
        """Path, rank among its namesakes in that file, and tag: an order that edits do not disturb."""
        self.kind: str | None = None
        self.is_abstract = False
        self.declared_superclass: Class | None = None
        self.extenders: set[Class] = set()
        """The inverse of `declared_superclass`, which unlike `superclass` may form cycles."""
        self.superclass: Class | None = None
        self.depth = 0
        self.root: Class | None = None
        """R(c) for a root or state class."""
        self.in_cycle = False
        self.is_doubtful = False
        """Its ancestry has a reported gap, so it may have any supertype and any member."""
        self.is_misplaced = False
        """It or an ancestor breaks the rules for root and state classes, which has been reported."""
        self.known_members: Members | None = None
        self.known_mentions: Mentions | None = None
        self.known_states: dict[str, State] | None = None
        self.known_names: dict[object, Spellings] | None = None
        """Of its members, for suggestions."""
        self._build_members = build_members
        self._fields: dict[str, Field | None] = {}
        self._methods: dict[str, Method | None] = {}
        self._receive: Effect | None = None

    def __str__(self) -> str:
        tag = self.scope and self.scope.tag
        return f"{self.name}@{tag}" if tag else self.name

    @property
    def span(self) -> Span:
        assert self.decl, "a built-in class has no place"
        return self.decl.place(self.decl.name).span

    @property
    def is_state(self) -> bool:
        return self.root is not None and self.root is not self

    @property
    def has_doubtful_root(self) -> bool:
        """A reported mistake in its ancestry may hide the root that was meant."""
        return self.is_misplaced or (self.is_doubtful and self.kind == "state")

    @property
    def has_states(self) -> bool:
        """It is a state class of StateJ, whose objects have a lock."""
        return self.kind == "state" and self.span.source.dialect is Dialect.STATEJ

    @property
    def members(self) -> Members:
        """Its own, not the inherited ones."""
        if self.known_members is None:
            self.known_members = self._build_members(self)
        return self.known_members

    @property
    def receive_effect(self) -> Effect:
        """⟨{}, {R(c)}⟩ for a root or state class."""
        root = self.root
        if root is None:
            return NO_EFFECT
        if root._receive is None:
            root._receive = receiving([root])
        return root._receive

    def ancestors(self) -> Iterator[Class]:
        """Itself first, `Object` last."""
        cls: Class | None = self
        while cls:
            yield cls
            cls = cls.superclass

    def subclasses(self) -> list[Class]:
        """The direct ones, in name order."""
        return sorted([c for c in self.extenders if c.superclass is self], key=lambda c: (c.name, c.order))

    def descendants(self) -> list[Class]:
        """Not itself; nearer ones first."""
        found = self.subclasses()
        for cls in found:
            found += cls.subclasses()
        return found

    def is_subclass_of(self, other: Class) -> bool:
        cls: Class | None = self
        while cls and cls.depth > other.depth:
            cls = cls.superclass
        return cls is other

    def find_field(self, name: str) -> Field | None:
        if name not in self._fields:
            cls = self
            while name not in cls.members.fields and cls.superclass:
                cls = cls.superclass
            self._fields[name] = cls.members.fields.get(name)
        return self._fields[name]

    def find_method(self, name: str) -> Method | None:
        if name not in self._methods:
            cls = self
            while name not in cls.members.methods and cls.superclass:
                cls = cls.superclass
            self._methods[name] = cls.members.methods.get(name)
        return self._methods[name]

    def all_fields(self) -> dict[str, Field]:
        """Own and inherited, those of superclasses first."""
        return {n: f for cls in reversed([*self.ancestors()]) for n, f in cls.members.fields.items()}

    def all_methods(self) -> dict[str, Method]:
        """For each name, the method that an object of this class would run."""
        return {n: m for cls in reversed([*self.ancestors()]) for n, m in cls.members.methods.items()}

    def may_have(self, name: str) -> bool:
        """Whether a member that cannot be found may only be hidden by an error reported elsewhere."""
        return self.is_doubtful or any(
            c.decl and {name, ANY_NAME} & c.decl.skipped_names for c in self.ancestors()
        )

    def forget_lookups(self) -> None:
        self._fields.clear()
        self._methods.clear()
        self.known_states = self.known_names = None


@dataclass(slots=True, eq=False, repr=False)
class Field:
    owner: Class
    name: str
    type: Type
    is_private: bool
    decl: FieldDecl | StateDecl
    declarator: Declarator | Parameter
    is_attribute: bool = False
    """It belongs to a StateJ state. Attributes of one name are one member, whichever states have it."""

    @property
    def signature(self) -> object:
        return self.type, self.is_private, self.is_attribute

    @property
    def span(self) -> Span:
        return self.decl.place(self.declarator.name).span

    def __str__(self) -> str:
        return f"{self.owner}.{self.name}"


@dataclass(slots=True, eq=False, repr=False)
class Method:
    """A method or constructor. With no `decl` it is built in, or the default constructor."""

    owner: Class
    name: str
    decl: MethodDecl | None
    result: Type
    parameters: tuple[tuple[str, Type], ...] = ()
    throws: tuple[Type, ...] = ()
    is_static: bool = False
    is_private: bool = False
    is_abstract: bool = False
    declared_phi: frozenset[Class] | None = None
    declared: Effect | None = None
    """The whole effect, if the annotation is a pair."""
    has_doubtful_effect: bool = False
    """The annotation has a reported mistake, so nothing is held against it."""
    is_guessed: bool = False
    """The signature has a syntax error, so nothing is held against it."""
    is_overloaded: bool = False
    """A later one of its name is reported, and a call or an overrider may mean that one."""
    state: str | None = None
    """The StateJ state that declares it."""
    promise: Class | None = None
    """The C of its own `⇓C`. See `promiser` for an inherited one."""

    @property
    def signature(self) -> object:
        return (
            self.decl is None, self.result, self.parameters, self.throws, self.is_static, self.is_private,
            self.is_abstract, self.declared_phi, self.declared, self.has_doubtful_effect, self.is_guessed,
            self.is_overloaded, self.promise,
        )  # fmt: skip

    @property
    def parameter_types(self) -> list[Type]:
        return [of for _, of in self.parameters]

    @property
    def is_constructor(self) -> bool:
        return self.name == CONSTRUCTOR

    @property
    def does_nothing(self) -> bool:
        """Of a constructor: it and all that it runs are default ones, so there is nothing to call."""
        above = [cls.members.constructor for cls in self.owner.ancestors()]
        return not self.owner.has_states and not any(one.decl or one.parameters for one in above)

    @property
    def is_built_in(self) -> bool:
        return self.decl is None and (self.owner.decl is None or not self.is_constructor)

    @property
    def own_effect(self) -> Effect:
        """What a state method has whatever its body does: its own root in ψ."""
        is_state_method = self.owner.is_state and self.decl is not None and not self.is_static
        return self.owner.receive_effect if is_state_method else NO_EFFECT

    @property
    def anchor(self) -> Decl | None:
        """The declaration that places in the body count from."""
        return self.decl or (self.owner.decl if self.is_constructor else None)

    @property
    def span(self) -> Span:
        return self.decl.place(self.decl.name).span if self.decl else self.owner.span

    def overridden(self) -> Method | None:
        """The nearest method above of the same name."""
        superclass = self.owner.superclass
        return superclass.find_method(self.name) if superclass and not self.is_constructor else None

    def promiser(self) -> Method | None:
        """The method whose promise holds for this one: itself, or the nearest that it overrides."""
        method = self
        while method.promise is None:
            above = method.overridden() if method.owner.is_state else None
            if above is None or method.is_static or len(above.parameters) != len(method.parameters):
                return None
            method = above
        return method

    def overriders(self) -> list[Method]:
        """The methods that override this one directly."""
        if self.is_private or self.owner.members.methods.get(self.name) is not self:
            return []
        found, below = [], self.owner.subclasses()
        for cls in below:
            method = cls.members.methods.get(self.name)
            if method is None:
                below += cls.subclasses()
            elif method.is_static == self.is_static:
                found.append(method)
        return found

    def __str__(self) -> str:
        return f"new {self.owner}" if self.is_constructor else f"{self.owner}.{self.name}"

    def header(self) -> str:
        """As it is declared, without modifiers, effect and `throws`."""
        parameters = ", ".join(f"{declared} {name}" for name, declared in self.parameters)
        return f"{self.owner if self.is_constructor else f'{self.result} {self.name}'}({parameters})"


@dataclass(slots=True, eq=False, repr=False)
class State:
    """One class's declaration of a StateJ state."""

    owner: Class
    name: str
    decl: StateDecl
    attributes: tuple[tuple[str, Type], ...]

    @property
    def span(self) -> Span:
        return self.decl.place(self.decl.name).span

    def header(self) -> str:
        attributes = ", ".join(f"{declared} {name}" for name, declared in self.attributes)
        return f"{self.name}({attributes})" if attributes else self.name


@dataclass(slots=True, eq=False, repr=False)
class Main:
    """The top-level statements of one file."""

    scope: Scope
    anchor: MainDecl


@dataclass(slots=True, eq=False, repr=False)
class Local:
    """A local variable, parameter or caught exception, in scope from offset `start` to `end`."""

    name: str
    type: Type
    anchor: Decl
    node: Name
    start: int
    end: int
    is_parameter: bool = False
    is_var: bool = False
    """Declared with `var`, so its known class follows what is assigned to it."""

    @property
    def span(self) -> Span:
        return Place(self.anchor, self.node.start, self.node.end).span


@dataclass(slots=True, eq=False, repr=False)
class Members:
    constructor: Method
    fields: dict[str, Field] = field(default_factory=dict)
    methods: dict[str, Method] = field(default_factory=dict)
    duplicates: list[Field | Method] = field(default_factory=list)
    """Later declarations of a name. They are checked, but no lookup finds them."""
    errors: list[Diagnostic] = field(default_factory=list)
    """In the types and effects that the signatures name."""
    states: dict[str, State] = field(default_factory=dict)
    in_states: dict[tuple[str, str], Method] = field(default_factory=dict)
    """By state and name. A name that only states declare is in `methods` too, as the first of them."""
    attributes: list[Field] = field(default_factory=list)
    """Those that repeat, in another state, an attribute in `fields`."""

    def written(self) -> list[Method]:
        """Every method and the constructor, without duplicates."""
        plain = [method for method in self.methods.values() if method.state is None]
        return [self.constructor, *plain, *self.in_states.values()]

    def bodies(self) -> list[Method]:
        return [*self.written(), *[m for m in self.duplicates if type(m) is Method]]


class Mentions(NamedTuple):
    """A class's or main program's first `spawn` or, if it has none, the class names in it."""

    decl: Decl
    spawn: tuple[Decl, Spawn] | None
    names: tuple[str, ...]
    unless_fields: tuple[str, ...]
    """Bare names before a dot, where `this` may have a field of that name."""


Body = Method | Main
Symbol = Class | Field | Method | Local | State
