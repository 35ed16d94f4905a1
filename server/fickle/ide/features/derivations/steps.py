"""The tree of judgements `c ⊢ e : t ‖ c′ ‖ Θ`, cut off at the first premise that fails."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from ....check.model.proof import Typed
from ....check.model.record import Failure, Premise
from ....check.model.symbols import Body, Main
from ....check.model.types import ERROR
from ....check.program import Program
from ....source.codes import Code, Severity
from ....source.diagnostic import Diagnostic
from ....source.dialect import Dialect
from ....source.place import Span
from ....syntax import nodes as n
from ....syntax.declarations import MainDecl, MethodDecl
from ....syntax.tokens import scan
from ...support.cursor import whole
from ...support.describe import method_header
from .conditions import conditions, join_at

_MOST_STEPS = 5_000
_LONGEST_SUBJECT = 44
_MISMATCHES = (Code.TYPE_MISMATCH, Code.LOADER_MISMATCH)


class NoDerivationError(Exception):
    def __init__(self, message: str, errors: list[Diagnostic] | None = None, is_limit: bool = False) -> None:
        super().__init__(message)
        self.errors = errors or []
        self.is_limit = is_limit


@dataclass(slots=True)
class Step:
    rule: str
    context: str
    """The class of `this` before it, where there is one."""
    subject: str
    result: str = ""
    premises: list[Step] = field(default_factory=list)
    conditions: list[str] = field(default_factory=list)
    failure: str = ""
    """The condition that fails, after all the premises."""
    holds: bool = True
    span: Span | None = None

    @property
    def outcome(self) -> str:
        return self.result if self.holds else ": ?"


def derive(program: Program, body: Body, in_file: list[Diagnostic]) -> Step:
    decl = body.anchor
    assert isinstance(decl, MethodDecl | MainDecl) and decl.body
    _, start, end = whole(decl)
    errors = [one for one in in_file if one.severity is Severity.ERROR and start <= one.span.start < end]
    if isinstance(decl, MainDecl):
        # Classes may stand between the statements.
        errors = [one for one in errors if _around(decl.body, one, start)[1:]]
    if decl.broken_at is not None:
        syntax = [one for one in in_file if one.code in (Code.SYNTAX_ERROR, Code.LIMIT_EXCEEDED)]
        raise NoDerivationError("a body with a syntax error has no derivation", syntax)
    builder = _Builder(program, body, decl, errors)
    if len(builder.details.facts) > _MOST_STEPS:
        raise NoDerivationError(f"the derivation has more than {_MOST_STEPS:,} steps", is_limit=True)
    if isinstance(body, Main):
        return builder.step(decl.body)
    where = f"{body.owner} in {body.state}" if body.state else str(body.owner)
    header = method_header(program, body) if decl.source.dialect is Dialect.FICKLE else body.header()
    root = Step(builder.proof.root.rule, where, header, "is well formed")
    return builder.complete(root, None)


def _around(root: n.Node, error: Diagnostic, base: int) -> list[n.Node]:
    """Outermost first."""
    start, end, path, level = error.span.start - base, error.span.end - base, list[n.Node](), [root]
    while inside := [node for node in level if node.start <= start and end <= node.end]:
        path.append(inside[0])
        level = n.children(inside[0])
    return path


class _Builder:
    def __init__(
        self, program: Program, body: Body, decl: MethodDecl | MainDecl, errors: list[Diagnostic]
    ) -> None:
        self.details = program.details(body)
        self.proof = program.proof(body)
        self._decl = decl
        self._program, self._body = program, body
        self._failures = {self._blamed(error): error for error in reversed(errors)}

    def step(self, node: n.Node) -> Step:
        while isinstance(node, n.Sequence) and len(node.statements) == 1 and node not in self._failures:
            node = node.statements[0]
        fact, dialect = self.details.facts[node], self._decl.source.dialect
        parts = [str(fact.type)]
        if dialect is not Dialect.MCL:
            parts.append(str(fact.after or "–"))
        if dialect is Dialect.FICKLE:
            parts.append(str(fact.effect))
        rule = self.proof.steps[node].rule
        step = Step(rule, str(fact.before or ""), self._subject(node), f": {' ‖ '.join(parts)}")
        return self.complete(step, node)

    def complete(self, step: Step, node: n.Node | None) -> Step:
        """The node of the method itself is None."""
        step.span = self._decl.place(node).span if node else whole(self._decl)
        error, premises = self._failures.get(node), self._premises(node)
        for premise in [one.node for one in premises if isinstance(one, Typed)]:
            step.premises.append(self.step(premise))
            if not step.premises[-1].holds:
                step.holds = False
                return step
            if error and self._decl.place(premise).span == error.span:
                break
        if error:
            step.failure, step.holds = f"{error.code}: {error.message}", False
        elif node and self.details.facts[node].type is ERROR:
            step.failure, step.holds = (
                "its type is unknown, because of an error in another declaration",
                False,
            )
        else:
            step.conditions = [*conditions(self._program, self._body, step.rule, premises)]
            step.conditions += join_at(node, self.details.facts[node]) if node else []
        return step

    def _premises(self, node: n.Node | None) -> list[Premise | Failure]:
        """An assignment's target and the `this` before `⇓` are no steps: their premises stand for them."""
        inner = (
            node.target
            if isinstance(node, n.Assign | n.Update)
            else node.this
            if isinstance(node, n.Reclassify)
            else None
        )
        found: list[Premise | Failure] = []
        for premise in (self.proof.steps[node] if node else self.proof.root).premises:
            is_inner = isinstance(premise, Typed) and premise.node is inner
            found += self.proof.steps[inner].premises if inner and is_inner else [premise]
        return found

    def _blamed(self, error: Diagnostic) -> n.Node | None:
        """The construct whose rule it breaks. A value of the wrong type breaks the rule that uses it."""
        assert self._decl.body
        path = _around(self._decl.body, error, self._decl.base)
        if path == [self._decl.body] and isinstance(self._decl, MethodDecl):
            return None
        if path and error.code in _MISMATCHES and self._is_sound_value(path[-1], error):
            inner = path.pop()
            while path and (
                isinstance(path[-1], n.Sequence)
                or (isinstance(path[-1], n.If) and inner is not path[-1].condition)
            ):
                inner = path.pop()
        typed = [node for node in path if node in self.details.facts]
        # The target of an assignment is no premise of its own.
        for outer, inner in pairwise(typed):
            if isinstance(outer, n.Assign | n.Update) and inner is outer.target and inner is typed[-1]:
                return outer
        if len(typed) > 1 and isinstance(typed[-2], n.Reclassify) and typed[-1] is typed[-2].this:
            return typed[-2]
        return typed[-1] if typed else None if isinstance(self._decl, MethodDecl) else self._decl.body

    def _is_sound_value(self, node: n.Node, error: Diagnostic) -> bool:
        fact = self.details.facts.get(node)
        return fact is not None and fact.type is not ERROR and self._decl.place(node).span == error.span

    def _subject(self, node: n.Node) -> str:
        """On one line, without comments, and cut short."""
        if node is self._decl.body and isinstance(self._decl, MainDecl):
            return "the main program"
        data, text, done = self._decl.text, "", node.start
        for token in scan(data, node.start, node.end):
            if not token.is_comment:
                text, done = text + " " * (token.start > done) + token.text, token.end
            if len(text) > _LONGEST_SUBJECT:
                return text[: _LONGEST_SUBJECT - 1].rstrip() + "…"
        return text
