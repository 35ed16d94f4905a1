"""One program under analysis: its class table, and the results of checking it.

Nothing is checked until it is asked for, and a result is kept until something that it read changes. A *body*
is a method, a constructor or a file's main program. Each body and each class has one `_Work`, which is a unit
of the effect solver. So asking for a result first solves the effects that it depends on.
"""

from __future__ import annotations

from ..source.diagnostic import Diagnostic, Trail
from ..source.place import Source
from ..syntax.declarations import ClassDecl, MainDecl
from .classes.resolver import Resolver
from .classes.table import ClassTable
from .effects.inference import EffectTrail, covered_overriders
from .effects.solver import Solver, Status, Unit
from .effects.summaries import has_nothing_to_infer, summarise, summary_inputs
from .effects.width import check_effect_width
from .model.dependencies import BELOW, Dependencies
from .model.effects import Effect
from .model.origins import LEAST_SUMMARY, Summary
from .model.proof import Inference, Proof
from .model.record import Failure
from .model.result import BodyResult, Details
from .model.scope import Scope
from .model.symbols import CONSTRUCTOR, Body, Class, Main, Method
from .rules.body import check_body, prove_body
from .rules.classes import cdec
from .rules.signatures import build_members
from .statej.findings import check_states_of_this, prove_states, with_states
from .statej.follow import Run
from .statej.solution import LeastSolution


class _Work(Unit):
    """The task of checking one body or of gathering one class's diagnostics, together with its
    last outcome.
    """

    __slots__ = ("diagnostics", "result", "subject")

    def __init__(self, subject: Body | Class) -> None:
        super().__init__()
        self.subject = subject
        self.result: BodyResult | None = None
        """The outcome for a body. It is None if the body has yet to be checked, or is built in."""
        self.diagnostics: list[Diagnostic] = []
        """The outcome for a class, which includes the diagnostics of its bodies."""


class _FileReport:
    """The diagnostics of one file, kept by class so that an unchanged class costs nothing."""

    def __init__(self, classes: list[Class]) -> None:
        self.classes = classes
        self.pending = dict.fromkeys(reversed(classes))
        """The classes whose diagnostics have yet to be gathered. The last one is next."""
        self.diagnostics: dict[Class, list[Diagnostic]] = {}
        """A class that has no diagnostics has no entry."""


class Program:
    """The classes and main programs that are checked together.

    Call `define` for each file that changed, then `settle`, and then ask for results under `deep_recursion`.
    """

    def __init__(self) -> None:
        self.table = ClassTable(build_members, _report)
        self.bodies_checked = 0
        """How often a written body has been checked. Tests of incrementality read it."""
        self._mains: dict[tuple[Scope, Source], Main] = {}
        self._work_on: dict[Body | Class, _Work] = {}
        self.classes_gathered = 0
        """How often the diagnostics of a class have been put together."""
        self.states = LeastSolution(self.details_without_states)
        """StateJ's analysis of the states of `this`."""
        self._file_reports: dict[tuple[Scope | None, Source], _FileReport] = {}
        self._state_details: dict[Body, Details] = {}
        self._solver = Solver(self._evaluate)
        self._reads: Dependencies[_Work] = Dependencies()
        self._overrider_reads: Dependencies[_Work] = Dependencies()
        """The keys on which the set of a method's overriders depends. When one changes, the method's effect
        is solved again, but its body need not be checked again.
        """

    def define(
        self,
        scope: Scope,
        source: Source,
        classes: list[ClassDecl],
        main: MainDecl | None = None,
        skipped_names: frozenset[str] = frozenset(),
    ) -> None:
        """Replace the classes and the main program that a file adds to a scope.

        `skipped_names` are the names in text that the parser had to skip, any of which may be a class.
        """
        self.table.define(scope, source, classes, skipped_names)
        file_report = self._file_reports.get((scope, source))
        if file_report and file_report.classes is not self.table.classes_in(scope, source):
            del self._file_reports[scope, source]
        old = self._mains.get((scope, source))
        if old and old.anchor is not main:
            self._retire(self._mains.pop((scope, source)))
        if main:
            self._mains.setdefault((scope, source), Main(scope, main))

    def settle(self) -> None:
        """Apply the definitions since the last call, and mark the results that they outdate."""
        changes = self.table.settle()
        self._state_details = {}
        if not self._work_on:
            return
        for subject in changes.retired:
            self._retire(subject)
        outdated = self._reads.readers_of(changes.keys)
        for work in outdated:
            work.result = None
        retyped = [work.subject for work in outdated if isinstance(work.subject, Method)]
        outdated |= self._overrider_reads.readers_of(changes.keys)
        self._invalidate([*outdated, *[self._work_on[c] for c in changes.classes if c in self._work_on]])
        for method in changes.edited:
            if method in self._work_on:
                self._body_edited(self._work_on[method], method)
        for cls in self.states.update(changes.keys, changes.retired, {*changes.edited, *retyped}):
            self._report_again(cls)

    def main(self, scope: Scope, source: Source) -> Main | None:
        """Give the file's main program, or None if it has no top-level statements."""
        return self._mains.get((scope, source))

    def diagnostics(self, scope: Scope, source: Source) -> list[Diagnostic]:
        """Give the checker's diagnostics for a file as one scope reads it, without syntax errors."""
        while self.check_next_class(scope, source):
            pass
        found = [one for report in self._file_report(scope, source).diagnostics.values() for one in report]
        main = self.main(scope, source)
        result = self.result(main) if main else None
        return found + result.diagnostics if result else found

    def check_next_class(self, scope: Scope, source: Source) -> bool:
        """Gather the diagnostics of one more class of a file, and tell whether one was left.

        An editor calls this to do the work of `diagnostics` in slices.
        """
        file_report = self._file_report(scope, source)
        if not file_report.pending:
            return False
        cls = next(reversed(file_report.pending))
        self.classes_gathered += 1
        report = self._solved(cls).diagnostics
        if cls.has_states and cls.decl:
            resolver = Resolver(self.table, scope, cls.decl)
            check_states_of_this(cls, self.states, resolver)
            report = report + resolver.diagnostics
        if report:
            file_report.diagnostics[cls] = report
        file_report.pending.popitem()
        return True

    def effect_of(self, method: Method) -> Effect:
        """Give a method's whole effect, inferring whatever its annotation leaves open."""
        return method.declared_effect or self._solved(method).summary.effect

    def summary_of(self, method: Method) -> Summary:
        """Give a method's effect, the objects that it may re-classify, and whether its result is new."""
        if method.declared_effect and has_nothing_to_infer(method):
            return LEAST_SUMMARY._replace(effect=method.declared_effect)
        return self._solved(method).summary

    def result(self, body: Body) -> BodyResult | None:
        """Give the result of checking a body, or None for a built-in method."""
        return self._solved(body).result

    def details(self, body: Body) -> Details:
        """Give the judgement of every node in a body, which must not be built in.

        In a StateJ state class, the judgements include the states that `this` may be in.
        """
        if isinstance(body, Main) or not body.owner.has_states:
            return self.details_without_states(body)
        if body not in self._state_details:
            self._state_details[body] = with_states(body, self.details_without_states(body), self.states)
        return self._state_details[body]

    def details_without_states(self, body: Body) -> Details:
        """Give the same as `details`, but without the states of `this`, which are found from these."""
        work = self._solved(body)
        assert work.result
        details = work.result.details or self._check(work, body, detailed=True).details
        assert details
        return details

    def proof(self, body: Body) -> Proof:
        """Check a body again, and give the rule and the premises behind each of its judgements."""
        self._solved(body)
        proof = prove_body(body, self.table, self)
        return self.proof_with_states(body, proof) if isinstance(body, Method) else proof

    def proof_with_states(self, body: Method, proof: Proof, runs: list[Run] | None = None) -> Proof:
        """Add the states of `this` to a proof, if the body is in a StateJ state class.

        For a body that is no part of the program, `runs` says in which classes and states to follow it.
        """
        anchor, scope = body.anchor, body.owner.scope
        if not (anchor and scope and body.owner.has_states):
            return proof
        return prove_states(body, proof, self.states, Resolver(self.table, scope, anchor), runs)

    def class_proof(self, cls: Class) -> Inference:
        """Give the premises that make a written class well formed, apart from its bodies."""
        assert cls.scope and cls.decl
        resolver = Resolver(self.table, cls.scope, cls.decl)
        proof = resolver.proof = Inference("cdec")
        cdec(cls, resolver, self)
        return proof

    def trail(self, method: Method, part: Effect) -> Trail:
        """Give an explanation, worked out on demand, of why a method's effect includes `part`."""
        return EffectTrail(self, method, part)

    def _file_report(self, scope: Scope, source: Source) -> _FileReport:
        """Give the report for a file in a scope. A new one has all the file's classes pending."""
        if (scope, source) not in self._file_reports:
            self._file_reports[scope, source] = _FileReport(self.table.classes_in(scope, source))
        return self._file_reports[scope, source]

    def _report_again(self, cls: Class) -> None:
        """Drop a class's diagnostics from its file's report, so that they are gathered again."""
        file_report = self._file_reports.get((cls.scope, cls.decl.source)) if cls.decl else None
        if file_report and cls in self._work_on:
            file_report.pending[cls] = None
            file_report.diagnostics.pop(cls, None)

    def _invalidate(self, works: list[_Work]) -> None:
        """Mark these tasks as stale, along with all that depend on their effects."""
        for work in self._solver.invalidate(works):
            if isinstance(work, _Work) and isinstance(work.subject, Class):
                self._report_again(work.subject)

    def _solved(self, subject: Body | Class) -> _Work:
        """Give the task for a body or class, after bringing it up to date."""
        work = self._work_on.get(subject)
        if work is None:
            work = self._work_on[subject] = _Work(subject)
        self._solver.demand(work)
        return work

    def _evaluate(self, work: _Work) -> Summary:
        """Do a task for the solver, and give the summary that it infers for a method.

        It is the least one where there is none to infer, as for a class or a main program.
        """
        subject = work.subject
        if isinstance(subject, Class):
            self._gather_diagnostics(work, subject)
            return LEAST_SUMMARY
        if subject.anchor and not self._is_up_to_date(work.result, subject):
            self._check(work, subject)
        if isinstance(subject, Main) or (subject.declared_effect and has_nothing_to_infer(subject)):
            return LEAST_SUMMARY
        overriders = []
        if not subject.is_constructor:
            self._overrider_reads.record(work, ((subject.owner, BELOW), (subject.owner, BELOW, subject.name)))
            if subject.owner.extenders:
                overriders = [self.summary_of(overrider) for overrider in covered_overriders(subject)]
        return summarise(subject, work.result, overriders)

    def _is_up_to_date(self, result: BodyResult | None, body: Body) -> bool:
        """Tell whether a result is for the body's present text, and what it read of its callees' summaries is
        unchanged.
        """
        if result is None or result.anchor is not body.anchor:
            return False
        for callee, effect in result.effects_read.items():
            if self.effect_of(callee) != effect:
                return False
        for callee, summary in result.summaries_read.items():  # noqa: SIM110 (no recursion through `all`)
            if self.summary_of(callee) != summary:
                return False
        return True

    def _check(self, work: _Work, body: Body, detailed: bool = False) -> BodyResult:
        """Run the typing rules on a body, and store the result in `work`.

        If `detailed` is set, the result includes the judgement of every node.
        """
        if not detailed and (isinstance(body, Main) or body.decl):
            self.bodies_checked += 1
        work.result, reads = check_body(body, self.table, self, detailed)
        self._reads.record(work, reads)
        return work.result

    def _gather_diagnostics(self, work: _Work, cls: Class) -> None:
        """Check a class and all its bodies, and store their diagnostics in `work`."""
        assert cls.scope and cls.decl
        resolver = Resolver(self.table, cls.scope, cls.decl)
        cdec(cls, resolver, self)
        work.diagnostics = resolver.diagnostics
        for method in cls.members.bodies():
            result = None if _only_calls_a_default(method, resolver) else self.result(method)
            if result:
                work.diagnostics += result.diagnostics
                check_effect_width(method, result, resolver, self)
        self._reads.record(work, resolver.reads)

    def _body_edited(self, work: _Work, method: Method) -> None:
        """Handle new text in a method's body, whose signature is unchanged.

        The method's callers are invalidated, unless the new body gets its summary just as the old one did.
        """
        old = work.result
        if work.status is Status.SOLVED and old and not has_nothing_to_infer(method):
            new = self._check(work, method)
            if summary_inputs(new) == summary_inputs(old) and not (work.is_cyclic and new.has_widened):
                return
        self._invalidate([work])

    def _retire(self, subject: Body | Class) -> None:
        """Forget a body or class that has left the program, and invalidate what depended on it."""
        work = self._work_on.pop(subject, None)
        if work:
            self._invalidate([work])
            self._solver.disconnect(work)
            self._reads.forget(work)
            self._overrider_reads.forget(work)


def _report(failure: Failure, resolver: Resolver) -> None:
    """Word a failure, and add it to the resolver's diagnostics."""
    # A program without mistakes never loads the wording.
    from .messages.report import report

    report(failure, resolver)


def _only_calls_a_default(method: Method, resolver: Resolver) -> bool:
    """Tell whether a method is a default constructor that calls another default constructor.

    Such a constructor has nothing to report, and most classes have one, so it is worth skipping.
    """
    above = method.owner.superclass
    if method.decl or above is None:
        return False
    resolver.reads.add((above, CONSTRUCTOR))
    return not (above.members.constructor.decl or above.members.constructor.parameters)
