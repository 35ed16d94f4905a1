"""The steps of classes, methods and expressions, from what the rules noted."""

from __future__ import annotations

from ....check.model import proof as p
from ....check.model.record import Failure
from ....check.model.result import Fact, KnownClass
from ....check.model.symbols import Class, Field, Main, Method
from ....check.model.types import CNAME, ERROR
from ....check.program import Program
from ....source.diagnostic import Diagnostic
from ....source.dialect import Dialect
from ....source.place import Place
from ....syntax import nodes as n
from ....syntax.declarations import Decl, MainDecl
from ...support.cursor import whole
from .conditions import conditions, header, state_set
from .mentions import Mentions
from .steps import SCRIPT, Code, Definitions, Step

_PAPERS_RULES: dict[Dialect | None, tuple[str, ...]] = {
    Dialect.FICKLE: ("seq", "cond", "meth", "spawn"),
    Dialect.MCL: ("cdec", "mdec", "var", "n", "true", "false", "sum", "if", "new", "meth", "c"),
}


def of_class(program: Program, cls: Class, names: Definitions) -> Step:
    assert cls.decl and cls.scope
    builder, inference = Builder(program, cls.decl, cls.scope.tag, names), program.class_proof(cls)
    step = builder.declaration("cdec", "", f"class {cls.name}" if builder.is_mcl else f"{cls} ◇")
    methods = [one for one in cls.members.bodies() if one.decl and one.decl.body]
    step.premises = [
        of_method(program, one, names) for one in sorted(methods, key=lambda one: one.span.start)
    ]
    errors = [
        one for one in _said(inference) + cls.members.errors if not any(_is_in(one, m) for m in methods)
    ]
    if cls.members.constructor.decl is None:
        errors += _said(program.proof(cls.members.constructor).root)
    inference.premises = [one for one in inference.premises if _method_of(one) not in methods]
    builder.mentions.add(cls)
    return builder.finish(builder.complete(step, inference, "", errors))


def of_method(program: Program, method: Method, names: Definitions) -> Step:
    decl, owner = method.decl, method.owner
    assert decl and decl.body and owner.scope
    builder, proof = Builder(program, decl, owner.scope.tag, names), program.proof(method)
    where = f"{owner} in {method.state}" if method.state else str(owner)
    claim = header(program, method, decl.source.dialect)
    step = builder.declaration("mdec", f", {where}", claim if builder.is_mcl else f"{claim} ◇")
    step.premises = [builder.body(proof, decl.body)]
    around = program.class_proof(owner)
    proof.root.premises += [one for one in around.premises if _method_of(one) is method]
    errors = [one for one in _said(around) + owner.members.errors if _is_in(one, method)]
    builder.mentions.add(method)
    if proof.exit is not None:
        step.conditions.append(f"it ends in {state_set(proof.exit)}")
    return builder.finish(builder.complete(step, proof.root, "", errors + builder.unclaimed()))


def of_main(program: Program, main: Main, names: Definitions) -> Step:
    return of_statements(program, main.anchor, main.anchor.body, program.proof(main), names)


def of_statements(program: Program, decl: Decl, body: n.Block, proof: p.Proof, names: Definitions) -> Step:
    builder = Builder(program, decl, proof.loader, names)
    return builder.finish(builder.body(proof, body).close(_said(proof.root) + builder.unclaimed()))


def _said(inference: p.Inference) -> list[Diagnostic]:
    return [
        inference.said[one]
        for one in inference.premises
        if isinstance(one, Failure) and one in inference.said
    ]


def _is_in(error: Diagnostic, method: Method) -> bool:
    return isinstance(error.at, Place) and error.at.anchor is method.decl


def _method_of(premise: object) -> Method | None:
    if isinstance(premise, p.Within):
        return premise.of
    return premise.method if isinstance(premise, p.SameSignature) else None


def _unbracketed(node: n.Node) -> n.Node:
    """Brackets around one statement take no step, unless they end the scope of its variable."""
    while isinstance(node, n.Sequence) and len(node.statements) == 1:
        if isinstance(node.statements[0], n.Declaration):
            break
        node = node.statements[0]
    return node


class Builder:
    """For one declaration."""

    def __init__(self, program: Program, decl: Decl, loader: str | None, names: Definitions) -> None:
        self._program, self._decl, self._loader, self._names = program, decl, loader, names
        self._dialect = decl.source.dialect
        self.is_mcl = self._dialect is Dialect.MCL
        self._classes = (f"Γ; {SCRIPT}D" if loader else "Γ") if self.is_mcl else "P"
        self._by_states: dict[n.Node, Diagnostic] = {}
        self.mentions = Mentions()

    def declaration(self, rule: str, where: str, claim: str) -> Step:
        return Step(rule, whole(self._decl), self._classes + where * (not self.is_mcl), (claim,))

    def body(self, proof: p.Proof, node: n.Node) -> Step:
        self._names.count_steps(len(proof.steps))
        said = proof.of_states.said if proof.of_states else {}
        self._by_states = {failure.at: error for failure, error in said.items()}
        return self._step(proof, node)

    def unclaimed(self) -> list[Diagnostic]:
        """What fails by StateJ's states, and is about no single step."""
        return [*self._by_states.values()]

    def complete(self, step: Step, inference: p.Inference, gamma: str, errors: list[Diagnostic]) -> Step:
        step.loader, step.is_ours = self._loader, step.rule not in _PAPERS_RULES.get(self._dialect, ())
        step.conditions[:0] = conditions(self._program, inference, self._dialect, gamma, self._loader)
        self.mentions.add(*inference.premises)
        return step.close(errors if step.rule == "cdec" else _said(inference) + errors)

    def finish(self, step: Step) -> Step:
        self._names.program |= self.mentions.definitions(self._program, self._dialect)
        return step

    def _step(self, proof: p.Proof, node: n.Node) -> Step:
        node = _unbracketed(node)
        fact, inference, span = proof.details.facts[node], proof.steps[node], self._decl.place(node).span
        before, after, *outcomes = inference.environments
        gamma = self._environment(before, fact.before)
        is_main = (
            isinstance(self._decl, MainDecl)
            and node is self._decl.body
            and len(self._decl.body.statements) > 1
        )
        leaves = "" if after.variables == before.variables else f" ⊣ {self._environment(after, fact.after)}"
        term = self._names.term(span, is_long=is_main) or Code("{ }")
        context = f"{self._classes}{';' if self.is_mcl else ','} {gamma}"
        step = Step(self._rule(inference, fact), span, context, (term, f" : {self._result(fact)}{leaves}"))
        typed = [one.node for one in inference.premises if isinstance(one, p.Typed)]
        step.premises = [self._step(proof, one) for one in typed]
        self._names.define(step, as_sequence=is_main)
        for outcome, word in zip(outcomes, ("true", "false"), strict=False):
            step.conditions.append(f"where {word}: {self._environment(outcome, outcome.this)}")
        self.mentions.add(fact.type, fact.effect)
        self.complete(step, inference, gamma, self._states(proof, node, typed, step))
        if fact.type is ERROR and step.holds:
            step.failures.append("its type is unknown, because of an error elsewhere")
        return step.close()

    def _rule(self, inference: p.Inference, fact: Fact) -> str:
        """MCL has its own names for a number and for a class name as a constant."""
        if self.is_mcl and inference.rule == "int":
            return "n"
        is_class_name = fact.type is CNAME and inference.rule == "var" and not inference.premises
        return "c" if is_class_name else inference.rule

    def _result(self, fact: Fact) -> str:
        """What stands after the colon."""
        parts = [str(fact.type)]
        if not self.is_mcl:
            parts.append(_class_of(fact.after) if fact.after else "–")
        if self._dialect is Dialect.FICKLE:
            parts.append(str(fact.effect))
        return " ‖ ".join(parts)

    def _states(self, proof: p.Proof, node: n.Node, typed: list[n.Node], step: Step) -> list[Diagnostic]:
        """Adds the conditions on StateJ's states, and gives those that fail."""
        facts, fact = proof.details.facts, proof.details.facts[node]
        now = facts[typed[-1]].after if typed else fact.before
        if not (now and fact.after) or now.states is None or fact.after.states is None:
            return []
        if isinstance(node, n.Call | n.SuperCall | n.NewObject) and step.rule != "print":
            step.conditions.append(
                f"the call takes {state_set(now.states)} to {state_set(fact.after.states)}"
            )
        used = node.target if isinstance(node, n.Assign | n.Update) else node
        name = used.name if isinstance(used, n.FieldAccess | n.SuperCall) else used
        if name in self._by_states:
            return [self._by_states.pop(name)]
        field = proof.details.targets.get(name) if name else None
        if isinstance(field, Field) and field.is_attribute:
            step.conditions.append(f"{field.name} is an attribute of each of {state_set(now.states)}")
        return []

    def _environment(self, environment: p.Environment, this: KnownClass | None) -> str:
        bindings = [f"this: {_class_of(this)}"] if this else []
        for x, known in environment.variables.items():
            bindings.append(f"{'var ' * x.is_var}{x.name}: {x.type}" + f" as {known}" * (known is not x.type))
            self.mentions.add(x.type, known)
        self.mentions.add(this and this.cls)
        return self._names.environment("Π" if self.is_mcl else "Γ", bindings)


def _class_of(this: KnownClass) -> str:
    return str(this.cls) if this.states is None else f"{this.cls} in {state_set(this.states)}"
