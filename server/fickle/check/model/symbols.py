"""Classes, members and locals: what names resolve to.

A `Class` is one (defining scope, name) and outlives edits. A `Field` or `Method` lasts as long as its
signature does. Each points at its declaration in the present text.

Several flags say that a mistake has already been reported. The rules then hold back the errors that would
only follow from it.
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
from .promises import Promise
from .scope import Scope
from .types import BOOL, Type

CONSTRUCTOR = "<constructor>"


class Order(NamedTuple):
    """Where a class sorts among the classes of its name. Edits to other classes do not disturb it."""

    path: str = ""
    rank: int = 0
    """How many classes of the same name come before it in the file."""
    tag: str = ""


@dataclass(slots=True, eq=False, repr=False)
class Class(Type):
    """A class, with its place in the hierarchy. The class table keeps it up to date."""

    scope: Scope | None
    decl: ClassDecl | None
    """A built-in class has neither a declaration nor a scope."""
    order: Order
    build_members: Callable[[Class], Members]
    kind: str | None = None
    """It is "root", "state", or None for an ordinary class."""
    is_abstract: bool = False
    declared_superclass: Class | None = None
    """The class that it says it extends, or None if that name means no class. These may form cycles."""
    extenders: set[Class] = field(default_factory=set)
    """The classes whose `declared_superclass` this is."""
    superclass: Class | None = None
    """The declared superclass, or `Object` if that is unknown or the class is in a cycle."""
    depth: int = 0
    """How many superclasses it has."""
    root: Class | None = None
    """R(c), the root class that it is or descends from. Ordinary and StateJ classes have none."""
    in_cycle: bool = False
    is_doubtful: bool = False
    """Its ancestry has a reported gap, so it may have any supertype and any member."""
    is_misplaced: bool = False
    """It or an ancestor breaks the rules for root and state classes, which has been reported."""
    cached_members: Members | None = None
    cached_mentions: Mentions | None = None
    cached_states: dict[str, State] | None = None
    cached_spellings: dict[object, Spellings] | None = None
    """The names of its members, indexed for suggesting what a misspelt one meant."""
    _fields: dict[str, Field | None] = field(default_factory=dict)
    _methods: dict[str, Method | None] = field(default_factory=dict)
    _receive: Effect | None = None

    def __str__(self) -> str:
        tag = self.scope and self.scope.tag
        return f"{self.name}@{tag}" if tag else self.name

    @property
    def span(self) -> Span:
        """The place of the class's name in its declaration."""
        assert self.decl, "a built-in class has no place"
        return self.decl.place(self.decl.name).span

    @property
    def is_state(self) -> bool:
        """Whether this is a state class of Fickle, which is a class below a root."""
        return self.root is not None and self.root is not self

    @property
    def has_doubtful_root(self) -> bool:
        """Whether a reported mistake in its ancestry may hide the root that was meant."""
        return self.is_misplaced or (self.is_doubtful and self.kind == "state")

    @property
    def has_states(self) -> bool:
        """Whether this is a state class of StateJ, whose objects have states and a lock."""
        return self.kind == "state" and self.span.source.dialect is Dialect.STATEJ

    @property
    def members(self) -> Members:
        """The members that the class itself declares, which are built when first asked for."""
        if self.cached_members is None:
            self.cached_members = self.build_members(self)
        return self.cached_members

    @property
    def receive_effect(self) -> Effect:
        """The effect of using an object of this class: ⟨{}, {R(c)}⟩, or none if it has no root."""
        root = self.root
        if root is None:
            return NO_EFFECT
        if root._receive is None:
            root._receive = receiving([root])
        return root._receive

    def ancestors(self) -> Iterator[Class]:
        """Yield this class and then each superclass, up to `Object`."""
        cls: Class | None = self
        while cls:
            yield cls
            cls = cls.superclass

    def subclasses(self) -> list[Class]:
        """Give the direct subclasses, sorted by name."""
        return sorted([c for c in self.extenders if c.superclass is self], key=lambda c: (c.name, c.order))

    def descendants(self) -> list[Class]:
        """Give all the classes below this one, the nearer ones first."""
        found = self.subclasses()
        for cls in found:
            found += cls.subclasses()
        return found

    def is_subclass_of(self, other: Class) -> bool:
        """Tell whether this class is `other` or descends from it."""
        cls: Class | None = self
        while cls and cls.depth > other.depth:
            cls = cls.superclass
        return cls is other

    def find_field(self, name: str) -> Field | None:
        """Give the field of this name that the class declares or inherits, if any."""
        if name not in self._fields:
            cls = self
            while name not in cls.members.fields and cls.superclass:
                cls = cls.superclass
            self._fields[name] = cls.members.fields.get(name)
        return self._fields[name]

    def find_method(self, name: str) -> Method | None:
        """Give the method of this name that the class declares or inherits, if any."""
        if name not in self._methods:
            cls = self
            while name not in cls.members.methods and cls.superclass:
                cls = cls.superclass
            self._methods[name] = cls.members.methods.get(name)
        return self._methods[name]

    def all_fields(self) -> dict[str, Field]:
        """Give the declared and inherited fields by name, those of superclasses first."""
        return {n: f for cls in reversed([*self.ancestors()]) for n, f in cls.members.fields.items()}

    def all_methods(self) -> dict[str, Method]:
        """Give, for each name, the method that an object of this class would run."""
        return {n: m for cls in reversed([*self.ancestors()]) for n, m in cls.members.methods.items()}

    def may_have(self, name: str) -> bool:
        """Tell whether a member that cannot be found may only be hidden by an error reported elsewhere."""
        return self.is_doubtful or any(
            c.decl and {name, ANY_NAME} & c.decl.skipped_names for c in self.ancestors()
        )

    def forget_lookups(self) -> None:
        """Clear the caches that depend on inherited members, after a change here or in a superclass."""
        self._fields.clear()
        self._methods.clear()
        self.cached_states = self.cached_spellings = None


@dataclass(slots=True, eq=False, repr=False)
class Field:
    """A field of a class, or an attribute of a StateJ state."""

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
        """All that other code can depend on. While it is equal, an edit keeps this `Field`."""
        return self.type, self.is_private, self.is_attribute

    @property
    def span(self) -> Span:
        """The place of its name in its declaration."""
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
    """The name and the type of each parameter."""
    throws: tuple[Type, ...] = ()
    is_static: bool = False
    is_private: bool = False
    is_abstract: bool = False
    declared_phi: frozenset[Class] | None = None
    """The φ that its annotation gives, in either form, or None if it has no annotation."""
    declared_effect: Effect | None = None
    """The whole effect, if the annotation is a pair."""
    has_doubtful_effect: bool = False
    """The annotation has a reported mistake, so no effect is said to exceed it."""
    is_guessed: bool = False
    """The signature has a reported mistake and is partly guessed, so neither the body nor calls are reported
    for disagreeing with it.
    """
    is_overloaded: bool = False
    """A later method has its name and other parameters. That is reported, and a call or an overrider may mean
    either.
    """
    state: str | None = None
    """The name of the StateJ state that declares it, if any."""
    parameter_states: tuple[Class | None, ...] = ()
    """For each parameter, the C of its `T⇓C`, or None. It is empty if no parameter has a state."""
    result_state: Class | None = None
    """The C of a result that is written `T⇓C`."""
    promises: tuple[Promise, ...] = ()
    """The promises in its own header. `binding_promises` also finds the inherited ones."""
    has_subjects: bool = False
    """Its receiver or a parameter has a root, so that it can make or inherit a promise."""
    is_constructor: bool = field(init=False)

    def __post_init__(self) -> None:
        self.is_constructor = self.name == CONSTRUCTOR

    @property
    def signature(self) -> object:
        """All that other code can depend on. While it is equal, an edit keeps this `Method`."""
        return (
            self.decl is None, self.result, self.parameters, self.throws, self.is_static, self.is_private,
            self.is_abstract, self.declared_phi, self.declared_effect, self.has_doubtful_effect,
            self.is_guessed, self.is_overloaded, self.parameter_states, self.result_state, self.promises,
            self.has_subjects,
        )  # fmt: skip

    @property
    def parameter_types(self) -> list[Type]:
        return [of for _, of in self.parameters]

    @property
    def is_trivial_constructor(self) -> bool:
        """Whether calling this constructor can be left out, because it and all those above it are default
        constructors that set no StateJ state.
        """
        above = [cls.members.constructor for cls in self.owner.ancestors()]
        return not self.owner.has_states and not any(one.decl or one.parameters for one in above)

    @property
    def is_built_in(self) -> bool:
        """Whether the toolchain supplies it. The default constructor of a written class does not count."""
        return self.decl is None and (self.owner.decl is None or not self.is_constructor)

    @property
    def own_effect(self) -> Effect:
        """The effect that it has whatever its body does. A written instance method or constructor of a state
        class has its root in ψ, and other methods have none.
        """
        is_state_method = self.owner.is_state and self.decl is not None and not self.is_static
        return self.owner.receive_effect if is_state_method else NO_EFFECT

    @property
    def anchor(self) -> Decl | None:
        """The declaration from which offsets in the body count. A default constructor uses its class's."""
        return self.decl or (self.owner.decl if self.is_constructor else None)

    @property
    def span(self) -> Span:
        """The place of its name, or of its class's name if it is not written."""
        return self.decl.place(self.decl.name).span if self.decl else self.owner.span

    def overridden(self) -> Method | None:
        """Give the method of the same name in the nearest superclass that has one."""
        superclass = self.owner.superclass
        return superclass.find_method(self.name) if superclass and not self.is_constructor else None

    def state_of(self, position: int) -> Class | None:
        """Give the state that the parameter at a position requires, if any."""
        return self.parameter_states[position] if self.parameter_states else None

    def binding_promises(self) -> list[tuple[Promise, Method]]:
        """List the promises that bind this method, each with the method that writes it.

        There is at most one about the receiver, which comes first, and one about each parameter. It is this
        method's own, or else that of the nearest one that it overrides with the same parameter types.
        """
        found: dict[int, tuple[Promise, Method]] = {}
        method = self if self.has_subjects else None
        while method:
            for promise in method.promises:
                is_like = (
                    method.is_static == self.is_static and method.parameter_types == self.parameter_types
                )
                if is_like and (self.result is BOOL or not promise.decides):
                    found.setdefault(promise.subject, (promise, method))
            method = method.overridden()
        return [found[subject] for subject in sorted(found)] if found else []

    def promise_about(self, subject: int) -> Promise | None:
        """Give the written or inherited promise about `RECEIVER`, or about the parameter at a position."""
        return next((one for one, _ in self.binding_promises() if one.subject == subject), None)

    def overriders(self) -> list[Method]:
        """Give the methods of subclasses that override this one, with no other in between."""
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
        """Write the header as it is declared, without modifiers, effect, promise and `throws`."""
        parameters = ", ".join(
            f"{with_state(declared, self.state_of(position))} {name}"
            for position, (name, declared) in enumerate(self.parameters)
        )
        result = with_state(self.result, self.result_state)
        return f"{self.owner if self.is_constructor else f'{result} {self.name}'}({parameters})"


def with_state(declared: Type, state: Class | None) -> str:
    """Write the type of a parameter or result, as `T⇓C` if it has a state."""
    return f"{declared}⇓{state}" if state else str(declared)


@dataclass(slots=True, eq=False, repr=False)
class State:
    """One class's declaration of a StateJ state."""

    owner: Class
    name: str
    decl: StateDecl
    attributes: tuple[tuple[str, Type], ...]

    @property
    def span(self) -> Span:
        """The place of its name in its declaration."""
        return self.decl.place(self.decl.name).span

    def header(self) -> str:
        """Write the state's name and attributes as they are declared, such as `SHARED(int n)`."""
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
    """It is declared with `var`, so its known class follows what is assigned to it."""

    @property
    def span(self) -> Span:
        """The place of its name in its declaration."""
        return Place(self.anchor, self.node.start, self.node.end).span


@dataclass(slots=True, eq=False, repr=False)
class Members:
    """The members that one class declares, without the inherited ones."""

    constructor: Method
    fields: dict[str, Field] = field(default_factory=dict)
    methods: dict[str, Method] = field(default_factory=dict)
    duplicates: list[Field | Method] = field(default_factory=list)
    """Later declarations of a name. They are checked, but no lookup finds them."""
    errors: list[Diagnostic] = field(default_factory=list)
    """The diagnostics that were found in reading the signatures."""
    states: dict[str, State] = field(default_factory=dict)
    in_states: dict[tuple[str, str], Method] = field(default_factory=dict)
    """The methods inside StateJ states, by state and name. If only states declare a name, the first such
    method is in `methods` too.
    """
    attributes: list[Field] = field(default_factory=list)
    """The StateJ attributes that repeat, in another state, an attribute that is in `fields`."""

    def without_duplicates(self) -> list[Method]:
        """Give the constructor, even a default one, and every method that is no duplicate."""
        plain = [method for method in self.methods.values() if method.state is None]
        return [self.constructor, *plain, *self.in_states.values()]

    def bodies(self) -> list[Method]:
        """Give the constructor and every method, including the duplicates."""
        return [*self.without_duplicates(), *[m for m in self.duplicates if type(m) is Method]]


class Mentions(NamedTuple):
    """What a class or main program names, as far as that decides whether it can start a thread."""

    decl: Decl
    spawn: tuple[Decl, Spawn] | None
    """Its first `spawn`, with the declaration around it. If there is one, no names are collected."""
    names: tuple[str, ...]
    """The names that it uses as classes."""
    classes_or_fields: tuple[str, ...]
    """The bare names before a dot in instance methods. Each is a class unless it is a field."""


Body = Method | Main
Symbol = Class | Field | Method | Local | State
