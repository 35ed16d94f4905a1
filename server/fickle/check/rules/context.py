"""The state that the typing rules pass along through one body, from left to right.

A *way* is one path of control through the body, such as one branch of an `if`. A *mark* is the length that
`Context.contributions` had at some point, so that the effect of all that was typed since can be told.
"""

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
from ..model.origins import Held, HeldVariables, Summary
from ..model.promises import Promise
from ..model.proof import Declared
from ..model.record import Failure, Premise
from ..model.result import Contribution, Details, Fact, KnownClass, KnownVariables
from ..model.scope import Scope
from ..model.symbols import Class, Field, Local, Method
from ..model.types import Type

Rule = Callable[["Context", Any], Type]
"""A function that types one kind of node, and gives its type."""
_Way = TypeVar("_Way")
Way = tuple[KnownClass | None, KnownVariables, HeldVariables]
"""What is known on one way: `Context.this`, `Context.known` and `Context.held`.

It is a plain tuple because the rules save and restore it at every branch.
"""


class Effects(Protocol):
    """The effects of other methods, as `Program` gives them."""

    def effect_of(self, method: Method) -> Effect: ...

    def summary_of(self, method: Method) -> Summary: ...

    def trail(self, method: Method, part: Effect) -> Trail:
        """Give an explanation of why the method's effect includes `part`."""


@dataclass(slots=True)
class Jumps(Generic[_Way]):
    """What is known at each `break` and `continue` of one loop."""

    breaks: list[_Way] = field(default_factory=list)
    continues: list[_Way] = field(default_factory=list)

    def count(self) -> int:
        """Give the number of `break`s and `continue`s that have been met so far."""
        return len(self.breaks) + len(self.continues)


class LastTurn(NamedTuple):
    """What typing a loop from its fixed point added to the context, kept so that it can be replayed."""

    start: object
    """What the turn depended on. It can be replayed while that is equal."""
    diagnostics: list[Diagnostic]
    contributions: list[Contribution]
    exits: list[Way]
    """What is known on each way out of the loop."""
    premises: list[Premise | Failure]


class Outcomes(NamedTuple):
    """What is known where the test `node` is true, and where it is false."""

    node: n.Node
    true: Way
    false: Way


class Ending(NamedTuple):
    """The type of a node, and what is known after it where it is true and where it is false."""

    type: Type
    true: Way
    false: Way


class Context(Resolver):
    """The environment Γ at the point that typing has reached, and all that was found on the way there."""

    __slots__ = (
        "all_locals",
        "at_returns",
        "branch_types",
        "contributions",
        "effects",
        "effects_read",
        "endings",
        "endless",
        "handled_exceptions",
        "has_widened",
        "held",
        "held_at_use",
        "in_spawn",
        "jumps",
        "known",
        "known_at_use",
        "last_test",
        "last_turns",
        "learns_the_impossible",
        "locals",
        "loop_heads",
        "met_the_impossible",
        "method",
        "owner",
        "rules",
        "scope_end",
        "spawns",
        "summaries_read",
        "this",
        "warns_on_operands",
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
        """The method that is being checked, or None for a main program."""
        self.owner = method.owner if method else None
        cls = method.owner if method and not method.is_static else None
        self.this = KnownClass(cls=cls, cls_ignoring_calls=cls) if cls else None
        """The class of `this` here, or None where there is no `this`."""
        self.known: KnownVariables = {}
        """K here. It is replaced and never changed, so a way can keep it without copying."""
        self.known_at_use: dict[n.Name, KnownClass] = {}
        """K(x) as each use of a variable x read it."""
        self.held: HeldVariables = {}
        """The origins of the variables here. Like K, it is replaced and never changed."""
        self.held_at_use: dict[n.Name, Held] = {}
        """The origins of a variable as each use of it read them."""
        self.endless: set[n.Node] = set()
        """The sequences that have the type *never*."""
        self.endings: dict[n.Node, Ending] = {}
        """How each node ended. It is filled only after `kept_promises.watch_tails`."""
        self.learns_the_impossible = True
        self.met_the_impossible = False
        """These two are explained by `outcomes.may_learn`."""
        self.last_test: Outcomes | None = None
        """The outcomes of the last test that was typed."""
        self.at_returns: dict[n.Return, Way] = {}
        """What is known at each `return` of the method, for checking its promises."""
        self.spawns: list[tuple[Decl, n.Spawn]] | None = None
        """The `spawn` that `first_spawn` found, as a list of at most one, or None until it has looked."""
        self.locals: dict[str, Local] = {}
        """The variables that are in scope here, by name."""
        self.all_locals: dict[n.Name, Local] = {}
        """Every variable that the body has declared so far, by the node of its name."""
        self.scope_end = len(anchor.text)
        """The offset at which a variable that is declared here goes out of scope."""
        self.contributions: list[Contribution] = []
        self.effects_read: dict[Method, Effect] = {}
        self.summaries_read: dict[Method, Summary] = {}
        self.has_widened = False
        self.in_spawn = False
        self.jumps: Jumps[Way] | None = None
        """The jumps of the innermost loop, or None outside any loop."""
        self.loop_heads: dict[n.Loop, Way] = {}
        """What is known at the head of each loop, as far as it has grown."""
        self.last_turns: dict[n.Loop, LastTurn] = {}
        """The last turn of each inner loop. It is cleared whenever replaying them could be wrong."""
        self.handled_exceptions: tuple[Type, ...] = method.throws if method else ()
        """The exceptions that the method declares, or that a `try` around this point catches."""
        self.branch_types: dict[n.Node, tuple[Type, Type]] = {}
        """Two types that clash, for each `if` or `try` whose branches have no common type."""
        self.warns_on_operands = bool(method and method.declared_effect)
        """Whether to warn if an operand re-classifies `this`, as in a method with a declared pair."""

    @property
    def way(self) -> Way:
        """All that is known at this point. Setting it goes on from another point."""
        return self.this, self.known, self.held

    @way.setter
    def way(self, way: Way) -> None:
        self.this, self.known, self.held = way

    @property
    def at_top_level(self) -> bool:
        """Whether this is the main program or a `spawn`, where no effect keeps other threads out."""
        return self.method is None or self.in_spawn

    def type_of(self, node: n.Node) -> Type:
        """Type a node by the dialect's rule for its kind, and give its type."""
        return self.rules[type(node)](self, node)

    def record_fact(self, node: n.Node, of: Type, before: Way, mark: int) -> None:
        """Record the judgement of a node that has just been typed, if this context keeps judgements.

        The node has the type `of`. `before` is what was known at its start, and its effect begins at `mark`.
        """

    def operand(self, node: n.Node) -> Type:
        """Type a part that is not in statement position, and give its type.

        Fickle_MT forbids re-classifying `this` there, so a method with a declared pair gets a warning for
        that.
        """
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
        """Give the roots that the code typed since `mark` may re-classify."""
        if mark == len(self.contributions):
            return NO_EFFECT.phi
        return union([part.effect for part in self.contributions[mark:] if part.effect.phi]).phi

    def effect_of(self, method: Method) -> Effect:
        """Give a callee's effect, and if it is inferred, note that the result depends on it."""
        if method.declared_effect is not None:
            return method.declared_effect
        effect = self.effects_read.get(method)
        if effect is None:
            effect = self.effects_read[method] = self.effects.effect_of(method)
        return effect

    def summary_of(self, method: Method) -> Summary:
        """Give all that is inferred of a callee, and note that the body's result depends on it."""
        summary = self.summaries_read.get(method)
        if summary is None:
            summary = self.summaries_read[method] = self.effects.summary_of(method)
        return summary

    def find_field(self, cls: Class, name: str) -> Field | None:
        """Look up a declared or inherited field, and note that the result depends on the lookup."""
        self.reads.add(cls)
        self.reads.add((cls, name))
        return cls.find_field(name)

    def find_method(self, cls: Class, name: str) -> Method | None:
        """Look up a declared or inherited method, and note that the result depends on the lookup."""
        self.reads.add(cls)
        self.reads.add((cls, name))
        return cls.find_method(name)

    field_of = find_field
    """The lookup F(P, c, f) as a premise of a rule. Unlike `find_field`, it shows in a proof."""
    method_of = find_method
    """The lookup M(P, c, m) as a premise of a rule. Unlike `find_method`, it shows in a proof."""

    def root_and_states(self, root: Class) -> list[Class]:
        """Give a root and all its state classes, and note that the result depends on them."""
        classes = [root, *root.descendants()]
        self.reads.update(classes)
        self.reads.add((root, BELOW))
        return classes

    def declare(
        self, name: n.Name, declared: Type, start: int, end: int, is_parameter: bool = False
    ) -> Local:
        """Bring a variable into scope from offset `start` to `end`, and give it.

        It is reported if a variable of that name is in scope already.
        """
        # A loop may bring the rules here again, and with a wider type for a `var`.
        local = self.all_locals.get(name) or Local(
            name=name.text, type=declared, anchor=self.anchor, node=name, start=start, end=end,
            is_parameter=is_parameter,
        )  # fmt: skip
        if local.type is not declared:
            local.type = declared
            self.last_turns.clear()
        self.targets[name] = self.all_locals[name] = local
        earlier = self.locals.get(name.text)
        if earlier:
            self.fail(failed.DuplicateLocal(name, earlier))
        elif self.proof:
            self.proof.note(Declared(local))
        if name.text:
            self.locals[name.text] = local
        return local

    def hidden_by(self, statement: n.Node | None) -> list[tuple[str, Local | None]]:
        """Give each name that a statement is about to declare, with the variable that it means so far, if
        any. `restore_locals` takes this list when the scope ends.
        """
        declarators = statement.declarators if isinstance(statement, n.Declaration) else ()
        return [(one.name.text, self.locals.get(one.name.text)) for one in declarators]

    def restore_locals(self, hidden: list[tuple[str, Local | None]]) -> None:
        """End a scope, given each name that it declared and what that name meant before."""
        if self.known and hidden:
            self.known = known = dict(self.known)
            for name, _ in hidden:
                if name in self.locals:
                    known.pop(self.locals[name], None)
        if self.held and hidden:
            self.held = held = dict(self.held)
            for name, _ in hidden:
                if name in self.locals:
                    held.pop(self.locals[name], None)
        for name, earlier in reversed(hidden):
            if earlier:
                self.locals[name] = earlier
            else:
                self.locals.pop(name, None)


class RecordingContext(Context):
    """A context that also keeps the judgement of every node."""

    __slots__ = ("facts",)

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.facts: dict[n.Node, Fact] = {}

    def type_of(self, node: n.Node) -> Type:
        """Type a node, record its judgement, and give its type."""
        before, mark = (self.this, self.known, self.held), len(self.contributions)
        found = self.rules[type(node)](self, node)
        self.record_fact(node, found, before, mark)
        return found

    def record_fact(self, node: n.Node, of: Type, before: Way, mark: int) -> None:
        """Keep the judgement of a node that has just been typed, as a `Fact`."""
        (this, known, held), parts = before, self.contributions
        # This runs for every node, and building the record by keyword takes twice as long.
        self.facts[node] = Fact(of, this, self.this, parts, mark, len(parts), known, self.known, held)

    def details(self, entry: KnownClass | None, keepable: tuple[Promise, ...] = ()) -> Details:
        """Give all that was recorded. `entry` is the class of `this` at the first statement."""
        return Details(
            self.facts, self.targets, locals=[*self.all_locals.values()], entry=entry, keepable=keepable
        )
