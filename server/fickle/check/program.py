"""One program under analysis: its class table, and lazily the results of checking it."""

from __future__ import annotations

from ..source.diagnostic import Diagnostic, Trail
from ..source.place import Source
from ..syntax.declarations import ClassDecl, MainDecl
from .classes.resolver import Resolver
from .classes.table import ClassTable
from .effects.inference import EffectTrail, covered_overriders, infer
from .effects.solver import Solver, Status, Unit
from .effects.width import check_effect_width
from .model.dependencies import BELOW, Dependencies
from .model.effects import NO_EFFECT, Effect
from .model.proof import Inference, Proof
from .model.record import Failure
from .model.result import BodyResult, Details
from .model.scope import Scope
from .model.symbols import CONSTRUCTOR, Body, Class, Main, Method
from .rules.body import check_body, prove_body
from .rules.classes import check_class
from .rules.signatures import build_members
from .statej.findings import check_flow, prove_states, with_states
from .statej.follow import Run
from .statej.solution import LeastSolution


class _Work(Unit):
    """Checking one body, or gathering all that there is to report about one class."""

    __slots__ = ("report", "result", "subject")

    def __init__(self, subject: Body | Class) -> None:
        super().__init__()
        self.subject = subject
        self.result: BodyResult | None = None
        self.report: list[Diagnostic] = []


class _Sheet:
    """What there is to report about the classes of one file, so that unchanged ones cost nothing."""

    def __init__(self, classes: list[Class]) -> None:
        self.classes = classes
        self.pending = dict.fromkeys(reversed(classes))
        """The last is gathered next."""
        self.reports: dict[Class, list[Diagnostic]] = {}
        """None is empty."""


class Program:
    """Call `define` for each file that changed, then `settle`, then ask. Needs `deep_recursion`."""

    def __init__(self) -> None:
        self.table = ClassTable(build_members, _report)
        self.bodies_checked = 0
        """How often a written body has been checked: what tests of incrementality count."""
        self._mains: dict[tuple[Scope, Source], Main] = {}
        self._work: dict[Body | Class, _Work] = {}
        self.classes_gathered = 0
        """How often the diagnostics of a class have been put together."""
        self.states = LeastSolution(self.types)
        """StateJ's analysis of the states of `this`."""
        self._sheets: dict[tuple[Scope | None, Source], _Sheet] = {}
        self._state_details: dict[Body, Details] = {}
        self._solver = Solver(self._evaluate)
        self._reads: Dependencies[_Work] = Dependencies()
        self._overrider_reads: Dependencies[_Work] = Dependencies()

    def define(
        self,
        scope: Scope,
        source: Source,
        classes: list[ClassDecl],
        main: MainDecl | None = None,
        skipped_names: frozenset[str] = frozenset(),
    ) -> None:
        """Replace what a file adds to a scope."""
        self.table.define(scope, source, classes, skipped_names)
        sheet = self._sheets.get((scope, source))
        if sheet and sheet.classes is not self.table.classes_in(scope, source):
            del self._sheets[scope, source]
        old = self._mains.get((scope, source))
        if old and old.anchor is not main:
            self._retire(self._mains.pop((scope, source)))
        if main:
            self._mains.setdefault((scope, source), Main(scope, main))

    def settle(self) -> None:
        changes = self.table.settle()
        self._state_details = {}
        if not self._work:
            return
        for subject in changes.retired:
            self._retire(subject)
        outdated = self._reads.readers_of(changes.keys)
        for work in outdated:
            work.result = None
        retyped = [work.subject for work in outdated if isinstance(work.subject, Method)]
        outdated |= self._overrider_reads.readers_of(changes.keys)
        self._invalidate([*outdated, *[self._work[c] for c in changes.classes if c in self._work]])
        for method in changes.edited:
            if method in self._work:
                self._body_edited(self._work[method], method)
        for cls in self.states.update(changes.keys, changes.retired, {*changes.edited, *retyped}):
            self._report_again(cls)

    def main(self, scope: Scope, source: Source) -> Main | None:
        return self._mains.get((scope, source))

    def diagnostics(self, scope: Scope, source: Source) -> list[Diagnostic]:
        """Of what a file adds to a scope, without its syntax errors."""
        while self.check_next(scope, source):
            pass
        found = [one for report in self._sheet(scope, source).reports.values() for one in report]
        main = self.main(scope, source)
        result = self.result(main) if main else None
        return found + result.diagnostics if result else found

    def check_next(self, scope: Scope, source: Source) -> bool:
        """Do the work that `diagnostics` needs for one more class. Tells whether there was any."""
        sheet = self._sheet(scope, source)
        if not sheet.pending:
            return False
        cls = next(reversed(sheet.pending))
        self.classes_gathered += 1
        report = self._solved(cls).report
        if cls.has_states and cls.decl:
            resolver = Resolver(self.table, scope, cls.decl)
            check_flow(cls, self.states, resolver)
            report = report + resolver.diagnostics
        if report:
            sheet.reports[cls] = report
        sheet.pending.popitem()
        return True

    def effect_of(self, method: Method) -> Effect:
        return method.declared or self._solved(method).effect

    def result(self, body: Body) -> BodyResult | None:
        """None for a built-in method."""
        return self._solved(body).result

    def details(self, body: Body) -> Details:
        """The judgement of every node in a body. Not for built-in methods."""
        if isinstance(body, Main) or not body.owner.has_states:
            return self.types(body)
        if body not in self._state_details:
            self._state_details[body] = with_states(body, self.types(body), self.states)
        return self._state_details[body]

    def types(self, body: Body) -> Details:
        """`details` without StateJ's states."""
        work = self._solved(body)
        assert work.result
        details = work.result.details or self._check(work, body, detailed=True).details
        assert details
        return details

    def proof(self, body: Body) -> Proof:
        """The rule and the premises behind each judgement of `details`. It is made anew each time."""
        self._solved(body)
        proof = prove_body(body, self.table, self)
        return self.proof_with_states(body, proof) if isinstance(body, Method) else proof

    def proof_with_states(self, body: Method, proof: Proof, runs: list[Run] | None = None) -> Proof:
        """The same proof, unless the body is of a StateJ state class."""
        anchor, scope = body.anchor, body.owner.scope
        if not (anchor and scope and body.owner.has_states):
            return proof
        return prove_states(body, proof, self.states, Resolver(self.table, scope, anchor), runs)

    def class_proof(self, cls: Class) -> Inference:
        """The premises of a written class, but for its bodies."""
        assert cls.scope and cls.decl
        resolver = Resolver(self.table, cls.scope, cls.decl)
        proof = resolver.proof = Inference("cdec")
        check_class(cls, resolver, self)
        return proof

    def trail(self, method: Method, part: Effect) -> Trail:
        return EffectTrail(self, method, part)

    def _sheet(self, scope: Scope, source: Source) -> _Sheet:
        if (scope, source) not in self._sheets:
            self._sheets[scope, source] = _Sheet(self.table.classes_in(scope, source))
        return self._sheets[scope, source]

    def _report_again(self, cls: Class) -> None:
        sheet = self._sheets.get((cls.scope, cls.decl.source)) if cls.decl else None
        if sheet and cls in self._work:
            sheet.pending[cls] = None
            sheet.reports.pop(cls, None)

    def _invalidate(self, works: list[_Work]) -> None:
        for work in self._solver.invalidate(works):
            if isinstance(work, _Work) and isinstance(work.subject, Class):
                self._report_again(work.subject)

    def _solved(self, subject: Body | Class) -> _Work:
        work = self._work.get(subject)
        if work is None:
            work = self._work[subject] = _Work(subject)
        self._solver.demand(work)
        return work

    def _evaluate(self, work: _Work) -> Effect:
        subject = work.subject
        if isinstance(subject, Class):
            self._gather(work, subject)
            return NO_EFFECT
        if subject.anchor and not self._still_holds(work.result, subject):
            self._check(work, subject)
        if isinstance(subject, Main) or subject.declared:
            return NO_EFFECT
        parts = [part.effect for part in work.result.contributions] if work.result else []
        if not subject.is_constructor:
            self._overrider_reads.record(work, ((subject.owner, BELOW), (subject.owner, BELOW, subject.name)))
            if subject.owner.extenders:
                parts += [self.effect_of(overrider) for overrider in covered_overriders(subject)]
        return infer(subject, parts)

    def _still_holds(self, result: BodyResult | None, body: Body) -> bool:
        if result is None or result.anchor is not body.anchor:
            return False
        for callee, effect in result.seen.items():  # noqa: SIM110 (no recursion through `all`)
            if self.effect_of(callee) != effect:
                return False
        return True

    def _check(self, work: _Work, body: Body, detailed: bool = False) -> BodyResult:
        if not detailed and (isinstance(body, Main) or body.decl):
            self.bodies_checked += 1
        work.result, reads = check_body(body, self.table, self, detailed)
        self._reads.record(work, reads)
        return work.result

    def _gather(self, work: _Work, cls: Class) -> None:
        assert cls.scope and cls.decl
        resolver = Resolver(self.table, cls.scope, cls.decl)
        check_class(cls, resolver, self)
        work.report = resolver.diagnostics
        for method in cls.members.bodies():
            result = None if _only_calls_a_default(method, resolver) else self.result(method)
            if result:
                work.report += result.diagnostics
                check_effect_width(method, result, resolver, self)
        self._reads.record(work, resolver.reads)

    def _body_edited(self, work: _Work, method: Method) -> None:
        """Leave the readers alone if the new body gives its effect in the same way as the old one."""
        old = work.result
        if work.status is Status.SOLVED and old and not method.declared:
            new = self._check(work, method)
            if _recipe(new) == _recipe(old) and not (work.is_cyclic and new.widened):
                return
        self._invalidate([work])

    def _retire(self, subject: Body | Class) -> None:
        work = self._work.pop(subject, None)
        if work:
            self._invalidate([work])
            self._solver.disconnect(work)
            self._reads.forget(work)
            self._overrider_reads.forget(work)


def _report(failure: Failure, resolver: Resolver) -> None:
    # A program without mistakes never loads the wording.
    from .messages.report import report

    report(failure, resolver)


def _only_calls_a_default(method: Method, resolver: Resolver) -> bool:
    """A default constructor under another has nothing to report, and most classes have one."""
    above = method.owner.superclass
    if method.decl or above is None:
        return False
    resolver.reads.add((above, CONSTRUCTOR))
    return not (above.members.constructor.decl or above.members.constructor.parameters)


def _recipe(result: BodyResult) -> object:
    return {(part.direct, part.callee) for part in result.contributions}, result.seen
