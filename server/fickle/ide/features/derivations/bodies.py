"""Builds the steps for classes, methods and expressions from the proof that the checker's rules noted.

The walk follows the proof and not the syntax tree: the premises of a step are the parts that its rule typed.
In each function, `names` collects the definitions that the steps refer to.
"""

from __future__ import annotations

from typing import assert_never

from ....check.model import proof as p
from ....check.model.record import Failure
from ....check.model.result import Fact, KnownClass
from ....check.model.symbols import Class, Field, Main, Method
from ....check.model.types import CLASS, CNAME, ERROR
from ....check.program import Program
from ....check.rules.mcl import LOAD_CLASS
from ....source.diagnostic import Diagnostic
from ....source.dialect import Dialect
from ....source.place import Place
from ....syntax import nodes as n
from ....syntax.declarations import Decl, MainDecl
from ...support.cursor import span_of
from . import figures
from .conditions import conditions, header, method_type, state_set
from .mentions import Mentions
from .protocols import OriginNames
from .steps import SCRIPT, Code, Definitions, Step

_WithoutMember = (
    n.Literal | n.This | n.Unary | n.Binary | n.InstanceOf | n.Index | n.Reclassify | n.NewArray | n.Spawn
    | n.Block | n.Parens | n.Declaration | n.If | n.Loop | n.Break | n.Continue | n.Return | n.Assert
    | n.Throw | n.Try
)  # fmt: skip


def of_class(program: Program, cls: Class, names: Definitions) -> Step:
    """Derive that a class is well formed.

    The premises are the derivations of its methods that have a body.
    """
    assert cls.decl and cls.scope
    builder, inference = _Builder(program, cls.decl, cls.scope.tag, names), program.class_proof(cls)
    step = builder.declaration("cdec", "", f"class {cls.name}" if builder.is_mcl else f"{cls} ◇")
    methods = [method for method in cls.members.bodies() if method.decl and method.decl.body]
    methods.sort(key=lambda method: method.span.start)
    step.premises = [of_method(program, method, names) for method in methods]
    # What is about one of these methods is shown in its step instead.
    errors = _reported(inference) + cls.members.errors
    errors = [error for error in errors if not any(_is_in(error, method) for method in methods)]
    if cls.members.constructor.decl is None:
        errors += _reported(program.proof(cls.members.constructor).root)
    inference.premises = [one for one in inference.premises if _method_of(one) not in methods]
    builder.mentions.add(cls)
    load = cls.members.methods.get(LOAD_CLASS)
    if cls.scope.is_configuration and load and [load.result, *load.parameter_types] == [CLASS, CNAME]:
        step.conditions.append(f"it declares {method_type(load)}")
    builder.complete(step, inference, "", errors)
    step.depart(None if builder.is_mcl else figures.of_fickle_class(cls))
    return builder.finish(step)


def of_method(program: Program, method: Method, names: Definitions) -> Step:
    """Derive that a method is well formed. The one premise is the derivation of its body.

    What the rules for classes found about the method, such as how it overrides, is among the side conditions.
    """
    decl, owner = method.decl, method.owner
    assert decl and decl.body and owner.scope
    builder, proof = _Builder(program, decl, owner.scope.tag, names), program.proof(method)
    where = f"{owner} in {method.state}" if method.state else str(owner)
    claim = header(program, method, decl.source.dialect)
    step = builder.declaration("mdec", f", {where}", claim if builder.is_mcl else f"{claim} ◇")
    step.premises = [builder.body(proof, decl.body)]
    around = program.class_proof(owner)
    proof.root.premises += [one for one in around.premises if _method_of(one) is method]
    errors = [one for one in _reported(around) + owner.members.errors if _is_in(one, method)]
    builder.mentions.add(method)
    if proof.exit is not None:
        step.conditions.append(f"it ends in {state_set(proof.exit)}")
    if builder.is_mcl and (loader := owner.scope.tag):
        step.conditions += [f"{SCRIPT}D̃({loader}, {of.name}) = {of}" for of in method.parameter_types]
    builder.complete(step, proof.root, "", errors + builder.unclaimed_errors())
    step.depart(None if builder.is_mcl else figures.of_fickle_method(method))
    return builder.finish(step)


def of_main(program: Program, main: Main, names: Definitions) -> Step:
    """Derive the type of the main program."""
    return of_statements(program, main.anchor, main.anchor.body, program.proof(main), names)


def of_statements(program: Program, decl: Decl, body: n.Block, proof: p.Proof, names: Definitions) -> Step:
    """Derive the type of `body`, the statements of `decl`, from their proof.

    There is no step for a method.
    """
    builder = _Builder(program, decl, proof.loader, names)
    return builder.finish(builder.body(proof, body).close(_reported(proof.root) + builder.unclaimed_errors()))


def _reported(inference: p.Inference) -> list[Diagnostic]:
    """List the diagnostics that were reported for the failed premises of one use of a rule."""
    failures = [premise for premise in inference.premises if isinstance(premise, Failure)]
    return [inference.said[failure] for failure in failures if failure in inference.said]


def _is_in(error: Diagnostic, method: Method) -> bool:
    """Tell whether a diagnostic's place is inside the method's declaration."""
    return isinstance(error.at, Place) and error.at.anchor is method.decl


def _method_of(premise: object) -> Method | None:
    """Give the method that a premise about overriding concerns, or None for any other premise."""
    if isinstance(premise, p.Within):
        return premise.of
    return premise.method if isinstance(premise, p.SameSignature) else None


def _unbracketed(node: n.Node) -> n.Node:
    """Strip the brackets around a single statement, since they take no step.

    Those around a declaration stay, because they end the scope of its variable.
    """
    while isinstance(node, n.Sequence) and len(node.statements) == 1:
        if isinstance(node.statements[0], n.Declaration):
            break
        node = node.statements[0]
    return node


def _judged(proof: p.Proof, node: n.Node) -> figures.Judged:
    """Give a node, without its brackets, together with the proof's step for it and what that concludes."""
    node = _unbracketed(node)
    return figures.Judged(node, proof.steps[node], proof.details.facts[node])


def _use_of_member(node: n.Expression) -> tuple[bool, n.Name | None]:
    """Tell whether the node itself calls something, and give the name in it that may need a StateJ state.

    That is the name of what may be an attribute, or of a method that is called on `super`.
    """
    if isinstance(node, n.Call | n.NewObject | n.SuperCall):
        return True, node.name if isinstance(node, n.SuperCall) else None
    if isinstance(node, n.Assign | n.Update):
        return _use_of_member(node.target)
    if isinstance(node, n.Name | n.FieldAccess):
        return False, node if isinstance(node, n.Name) else node.name
    if isinstance(node, _WithoutMember):
        return False, None
    assert_never(node)


class _Builder:
    """Builds the steps for one declaration: a class, a method or the main program."""

    def __init__(self, program: Program, decl: Decl, loader: str | None, names: Definitions) -> None:
        self._program, self._decl, self._loader, self._names = program, decl, loader, names
        self._dialect = decl.source.dialect
        self.is_mcl = self._dialect is Dialect.MCL
        self._classes = (f"Γ; {SCRIPT}D" if loader else "Γ") if self.is_mcl else "P"
        """What stands for the program at the start of each judgement."""
        self._state_errors: dict[n.Node, Diagnostic] = {}
        """The errors from the analysis of StateJ's states that no step has taken yet, by their node."""
        self._origins = OriginNames(names)
        self._steps: dict[n.Node, Step] = {}
        self.mentions = Mentions()

    def declaration(self, rule: str, where: str, claim: str) -> Step:
        """Start the step for the declaration itself.

        Except in MCL, `where` follows the `P` of its context.
        """
        context = self._classes if self.is_mcl else self._classes + where
        return Step(rule, span_of(self._decl), context=context, claim=(claim,))

    def body(self, proof: p.Proof, node: n.Node) -> Step:
        """Derive the type of `node`, which is a whole body, from its proof."""
        self._names.count_steps(len(proof.steps))
        said = proof.of_states.said if proof.of_states else {}
        self._state_errors = {failure.at: error for failure, error in said.items()}
        return self._step(proof, node)

    def unclaimed_errors(self) -> list[Diagnostic]:
        """List the errors about StateJ's states that belong to no single step of the body."""
        return [*self._state_errors.values()]

    def complete(self, step: Step, inference: p.Inference, gamma: str, errors: list[Diagnostic]) -> Step:
        """Add to a step the side conditions and failures of its inference, and the further `errors`, and
        close it.

        `gamma` is the name of the step's environment. For a class only `errors` count, since its methods show
        the rest.
        """
        step.loader = self._loader
        step.is_ours = step.rule not in figures.NAMED.get(self._dialect, ())
        step.depart(figures.of_rule(step.rule, inference, self._dialect, self._loader))
        step.conditions[:0] = conditions(
            self._program, inference, self._dialect, gamma, self._loader, self._origins
        )
        self.mentions.add(*inference.premises)
        return step.close(errors if step.rule == "cdec" else _reported(inference) + errors)

    def finish(self, step: Step) -> Step:
        """Define the classes and places that the steps have mentioned, and give back the root step."""
        for node, name in self._origins.places.items():
            self._steps[node].conditions.append(f"it has the origin {name}")
            self._steps[node].depart(figures.PROTOCOLS)
        self._names.methods |= dict.fromkeys(self.mentions.methods, self._program)
        self._names.program |= self.mentions.definitions(self._program, self._dialect)
        return step

    def _step(self, proof: p.Proof, node: n.Node) -> Step:
        """Derive the type of one expression, with a premise for each part that its rule typed."""
        node = _unbracketed(node)
        fact, inference, span = proof.details.facts[node], proof.steps[node], self._decl.place(node).span
        before, after, *outcomes = inference.environments
        gamma = self._environment(before, fact.before)
        main = self._decl.body if isinstance(self._decl, MainDecl) else None
        is_main = main is not None and node is main and len(main.statements) > 1
        leaves = "" if after.variables == before.variables else f" ⊣ {self._environment(after, fact.after)}"
        term = self._names.term(span, is_long=is_main) or Code("{ }")
        context = f"{self._classes}{';' if self.is_mcl else ','} {gamma}"
        claim = (term, f" : {self._result(fact)}{leaves}")
        step = self._steps[node] = Step(
            self._rule_name(node, inference, fact), span, context=context, claim=claim
        )
        typed = [one.node for one in inference.premises if isinstance(one, p.Typed)]
        step.premises = [self._step(proof, one) for one in typed]
        self._names.define(step, as_sequence=is_main)
        for outcome, word in zip(outcomes, ("true", "false"), strict=False):
            step.conditions.append(f"where {word}: {self._environment(outcome, outcome.this)}")
        self.mentions.add(fact.type, fact.effect)
        self.complete(step, inference, gamma, self._add_state_conditions(proof, node, typed, step))
        self._hold_against_figure(step, _judged(proof, node), [_judged(proof, one) for one in typed], gamma)
        if fact.type is ERROR and step.holds:
            step.failures.append("its type is unknown, because of an error elsewhere")
        return step.close()

    def _hold_against_figure(
        self, step: Step, whole: figures.Judged, parts: list[figures.Judged], gamma: str
    ) -> None:
        """Add the side conditions that only the paper has, and mark the step if the paper forbids it."""
        if self.is_mcl:
            step.depart(figures.of_mcl_expression(step.rule, whole, parts))
            if step.rule == "sum-1":
                step.conditions.append("the left operand ∉ UsrVal")
        elif self._dialect is Dialect.FICKLE:
            step.depart(figures.of_fickle_expression(step.rule, whole, parts))
            if condition := figures.condition_on_operands(step.rule, whole, parts, gamma):
                step.conditions.insert(0, condition)
            if step.rule == "spawn" and step.holds:
                step.conditions.append("this does not occur in the thread")

    def _rule_name(self, node: n.Node, inference: p.Inference, fact: Fact) -> str:
        """Give the name to print for a rule.

        MCL has its own for a number and for a class name as a constant. Under a loader it has two for a sum,
        of which the second is for a left operand that is a value.
        """
        if inference.rule == "sum" and self._loader and isinstance(node, n.Binary):
            return "sum-2" if isinstance(_unbracketed(node.left), n.Literal) else "sum-1"
        if self.is_mcl and inference.rule == "int":
            return "n"
        is_class_name = fact.type is CNAME and inference.rule == "var" and not inference.premises
        return "c" if is_class_name else inference.rule

    def _result(self, fact: Fact) -> str:
        """Write what follows the colon: the type and, as far as the dialect has them, `this` afterwards and
        the effect.
        """
        parts = [str(fact.type)]
        if not self.is_mcl:
            parts.append(_class_and_states(fact.after) if fact.after else "–")
        if self._dialect is Dialect.FICKLE:
            parts.append(str(fact.effect))
        return " ‖ ".join(parts)

    def _add_state_conditions(
        self, proof: p.Proof, node: n.Node, typed: list[n.Node], step: Step
    ) -> list[Diagnostic]:
        """Add to the step of `node` the conditions on StateJ's states that hold, and give the errors of those
        that fail.

        `typed` are the node's parts, which run before it calls a method or uses an attribute.
        """
        facts, fact = proof.details.facts, proof.details.facts[node]
        now = facts[typed[-1]].after if typed else fact.before
        if not (now and fact.after) or now.states is None or fact.after.states is None:
            return []
        assert isinstance(node, n.Expression)
        is_call, name = _use_of_member(node)
        if is_call and step.rule not in ("print", "join"):
            before, after = state_set(now.states), state_set(fact.after.states)
            step.conditions.append(f"the call takes {before} to {after}")
        if name in self._state_errors:
            return [self._state_errors.pop(name)]
        field = proof.details.targets.get(name) if name else None
        if isinstance(field, Field) and field.is_attribute:
            step.conditions.append(f"{field.name} is an attribute of each of {state_set(now.states)}")
        return []

    def _environment(self, environment: p.Environment, this: KnownClass | None) -> str:
        """Give the name, such as `Γ₂`, of the environment of `this` and the variables in scope."""
        bindings = [f"this: {_class_and_states(this)}"] if this else []
        for local, known in environment.variables.items():
            binding = f"{'var ' if local.is_var else ''}{local.name}: {local.type}"
            bindings.append(binding if known is local.type else f"{binding} as {known}")
            self.mentions.add(local.type, known)
        self.mentions.add(this and this.cls)
        return self._names.environment("Π" if self.is_mcl else "Γ", bindings)


def _class_and_states(this: KnownClass) -> str:
    """Write the class of `this` and, in a StateJ state class, the states that it may be in."""
    return str(this.cls) if this.states is None else f"{this.cls} in {state_set(this.states)}"
