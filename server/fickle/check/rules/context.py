"""The state that the typing rules thread through one body, left to right."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from ...source.diagnostic import Diagnostic, Trail
from ...syntax import nodes as n
from ...syntax.declarations import Decl
from ..classes.resolver import Resolver
from ..classes.table import ClassTable
from ..failures import expressions as failed
from ..model.dependencies import BELOW
from ..model.effects import NO_EFFECT, Effect, union
from ..model.proof import Declared, Environment, FieldLookup, Inference, MethodLookup, Typed
from ..model.record import Failure, Premise
from ..model.result import Contribution, Details, Fact, Known, KnownClass
from ..model.scope import Scope
from ..model.symbols import Class, Field, Local, Method
from ..model.types import Type

Rule = Callable[["Context", Any], Type]
_Rule = TypeVar("_Rule", bound=Rule)
_Way = TypeVar("_Way")
Way = tuple[KnownClass | None, Known]
"""The class of `this` and K, on one way through a body."""
_NAMES: dict[Rule, tuple[str, str]] = {}


def rule(name: str, in_mcl: str = "") -> Callable[[_Rule], _Rule]:
    """Gives a rule its name in proofs. One with several cases may rename its inference."""

    def named(function: _Rule) -> _Rule:
        _NAMES[function] = name, in_mcl or name
        return function

    return named


class Effects(Protocol):
    def effect_of(self, method: Method) -> Effect: ...

    def trail(self, method: Method, part: Effect) -> Trail:
        """The way from `method` down to whatever gives it `part`."""


@dataclass(slots=True)
class Jumps(Generic[_Way]):
    """What is known at each `break` and `continue` of one loop."""

    breaks: list[_Way] = field(default_factory=list)
    continues: list[_Way] = field(default_factory=list)

    def count(self) -> int:
        return len(self.breaks) + len(self.continues)


class LastTurn(NamedTuple):
    """The turn of a loop that started from its fixed point."""

    start: object
    diagnostics: list[Diagnostic]
    contributions: list[Contribution]
    exits: list[Way]
    premises: list[Premise | Failure]


class Outcomes(NamedTuple):
    node: n.Node
    true: Way
    false: Way


class Context(Resolver):
    __slots__ = (
        "branch_types", "contributions", "declared", "effects", "epoch", "handled", "in_spawn", "jumps",
        "known", "known_at", "last_turns", "locals", "loop_heads", "method", "owner", "returns", "rules",
        "scope_end", "seen", "spawns", "tested", "this", "warns_on_operands", "widened",
    )  # fmt: skip

    def __init__(
        self,
        rules: Mapping[type, Rule],
        table: ClassTable,
        effects: Effects,
        scope: Scope,
        anchor: Decl,
        method: Method | None,
    ) -> None:
        super().__init__(table, scope, anchor)
        self.rules = rules
        self.effects = effects
        self.method = method
        self.owner = method.owner if method else None
        self.this = KnownClass(method.owner, method.owner) if method and not method.is_static else None
        self.known: Known = {}
        self.known_at: dict[n.Name, KnownClass] = {}
        """K(x) as each use of a variable read it."""
        self.tested: Outcomes | None = None
        """Of the last test that was typed."""
        self.returns: dict[n.Node, KnownClass | None] = {}
        self.spawns: list[tuple[Decl, n.Spawn]] | None = None
        """What `first_spawn` found, once it has looked."""
        self.locals: dict[str, Local] = {}
        self.declared: dict[n.Name, Local] = {}
        self.scope_end = len(anchor.text)
        self.contributions: list[Contribution] = []
        self.seen: dict[Method, Effect] = {}
        self.widened = False
        self.in_spawn = False
        self.jumps: Jumps[Way] | None = None
        self.loop_heads: dict[n.Loop, Way] = {}
        self.last_turns: dict[n.Loop, LastTurn] = {}
        self.epoch = 0
        """Goes up when the `last_turns` can no longer be used again."""
        self.handled: tuple[Type, ...] = method.throws if method else ()
        self.branch_types: dict[n.Node, tuple[Type, Type]] = {}
        """For each `if` or `try` that is `void` only because its branches have no common type."""
        self.warns_on_operands = bool(method and method.declared)

    @property
    def at_top_level(self) -> bool:
        """In the main program or a `spawn`, where other threads may re-classify whatever they reach."""
        return self.method is None or self.in_spawn

    def type_of(self, node: n.Node) -> Type:
        return self.rules[type(node)](self, node)

    def note(self, node: n.Node, of: Type, before: Way, mark: int) -> None:
        """Record the judgement of a node that does not pass through `type_of`."""

    def operand(self, node: n.Node) -> Type:
        """Type a part that is not in statement position, where Fickle_MT forbids re-classifying `this`."""
        if not self.warns_on_operands or self.this is None or self.owner is None:
            return self.type_of(node)
        # Of nested operands, only the outermost is worth a warning.
        root, mark, self.warns_on_operands = self.owner.root, len(self.contributions), False
        found = self.type_of(node)
        self.warns_on_operands = True
        if root and root in self.phi_since(mark):
            self.fail(failed.OperandReclassifies(node, root))
        return found

    def phi_since(self, mark: int) -> frozenset[Class]:
        """φ of all that was typed since `len(contributions)` was `mark`."""
        if mark == len(self.contributions):
            return NO_EFFECT.phi
        return union([part.effect for part in self.contributions[mark:] if part.effect.phi]).phi

    def effect_of(self, method: Method) -> Effect:
        if method.declared is not None:
            return method.declared
        effect = self.seen.get(method)
        if effect is None:
            effect = self.seen[method] = self.effects.effect_of(method)
        return effect

    def find_field(self, cls: Class, name: str) -> Field | None:
        self.reads.add(cls)
        self.reads.add((cls, name))
        return cls.find_field(name)

    def find_method(self, cls: Class, name: str) -> Method | None:
        self.reads.add(cls)
        self.reads.add((cls, name))
        return cls.find_method(name)

    field_of = find_field
    """F(P, c, f) as a premise, where `find_field` only looks."""
    method_of = find_method
    """M(P, c, m), likewise."""

    def family(self, root: Class) -> list[Class]:
        """A root and its state classes."""
        classes = [root, *root.descendants()]
        self.reads.update(classes)
        self.reads.add((root, BELOW))
        return classes

    def declare(
        self, name: n.Name, declared: Type, start: int, end: int, is_parameter: bool = False
    ) -> Local:
        # A loop may bring the rules here again, and with a wider type for a `var`.
        local = self.declared.get(name) or Local(
            name.text, declared, self.anchor, name, start, end, is_parameter
        )
        if local.type is not declared:
            local.type = declared
            self.epoch += 1
        self.targets[name] = self.declared[name] = local
        earlier = self.locals.get(name.text)
        if earlier:
            self.fail(failed.DuplicateLocal(name, earlier))
        elif self.proof:
            self.proof.note(Declared(local))
        if name.text:
            self.locals[name.text] = local
        return local

    def hidden_by(self, statement: n.Node | None) -> list[tuple[str, Local | None]]:
        """What each name that a statement is about to declare means now."""
        declarators = statement.declarators if isinstance(statement, n.Declaration) else ()
        return [(one.name.text, self.locals.get(one.name.text)) for one in declarators]

    def restore_locals(self, hidden: list[tuple[str, Local | None]]) -> None:
        """End a scope, given what each name that it declared meant before."""
        if self.known and hidden:
            self.known = known = dict(self.known)
            for name, _ in hidden:
                if name in self.locals:
                    known.pop(self.locals[name], None)
        for name, earlier in reversed(hidden):
            if earlier:
                self.locals[name] = earlier
            else:
                self.locals.pop(name, None)


class RecordingContext(Context):
    """Also keeps the judgement of every node."""

    __slots__ = ("facts",)

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.facts: dict[n.Node, Fact] = {}

    def type_of(self, node: n.Node) -> Type:
        before, mark = (self.this, self.known), len(self.contributions)
        found = self.rules[type(node)](self, node)
        self.note(node, found, before, mark)
        return found

    def note(self, node: n.Node, of: Type, before: Way, mark: int) -> None:
        parts = self.contributions
        self.facts[node] = Fact(of, before[0], self.this, parts, mark, len(parts), before[1], self.known)

    def details(self, entry: KnownClass | None) -> Details:
        return Details(self.facts, self.targets, [*self.declared.values()], entry)


class ProvingContext(RecordingContext):
    """Also keeps the rule and the premises of every node."""

    __slots__ = ("steps",)

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.steps: dict[n.Node, Inference] = {}

    def type_of(self, node: n.Node) -> Type:
        outer, function = self.proof, self.rules[type(node)]
        assert outer
        outer.note(Typed(node))
        step = self.proof = self.steps[node] = Inference(_NAMES[function][self.is_mcl])
        before = self._environment(self.this, self.known)
        found = super().type_of(node)
        tested = self.tested[1:] if self.tested and self.tested.node is node else ()
        step.environments = before, *[self._environment(*way) for way in ((self.this, self.known), *tested)]
        self.proof = outer
        return found

    def _environment(self, this: KnownClass | None, known: Known) -> Environment:
        return Environment(this, {x: known[x].cls if x in known else x.type for x in self.locals.values()})

    def field_of(self, cls: Class, name: str) -> Field | None:
        found = self.find_field(cls, name)
        if self.proof and found:
            self.proof.note(FieldLookup(cls, found))
        return found

    def method_of(self, cls: Class, name: str) -> Method | None:
        found = self.find_method(cls, name)
        if self.proof and found:
            self.proof.note(MethodLookup(cls, found))
        return found
