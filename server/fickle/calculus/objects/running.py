"""Reduces a Fickle or StateJ program, giving each step to the thread that the options choose."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator

from ...machine.compile.bodies import image_of
from ...machine.replay.endings import replay, require_fit
from ...machine.replay.schedule_file import Schedule
from ...machine.runtime.outcomes import Halt, Verdict
from ...machine.runtime.state import Event, Machine
from ...project.linking import Linked
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.wording import joined
from ...syntax.marks import marked_threads
from ..records import ChoiceError, Configuration, Ending, ReduceOptions, Reduction, Step, ending_at_bound
from .choice import ILL_TYPED, PendingStep, pending_step, wrong_type
from .conditions import departure, premises, waits_for
from .lowering import main_term
from .showing import configuration
from .soundness import fickle_mt, fsj
from .state import Frame, World
from .terms import Expr, Form, decompose, plug

_RELEASES = ("rets", "retn", "catch", "val")
"""The events of the machine's trace that may let another thread go on."""
_UNSEEN = ("throw", "load")
"""The events of the machine's trace for which a reduction has no step."""


@deep_recursion()
def reduce(linked: Linked, options: ReduceOptions) -> Reduction:
    """Reduce the main program in Fickle_MT or FSJ, until it ends or reaches a bound."""
    run = _Run(linked, (options.schedule or options).synchronised, options.max_size, options.types)
    chosen = _saved_turns(run, linked, options.schedule) if options.schedule else _chosen_turns(run, options)
    size = 0
    while not (ending := run.ending() or ending_at_bound(len(run.steps), size, options)):
        if (number := next(chosen, None)) is None:
            ending = Ending(Verdict.INCOMPLETE, "the saved schedule ends here")
            break
        size += run.step(number).after.size()
    return run.reduction(ending)


class _Run:
    """A reduction in progress: the world, the steps taken so far, and each thread's pending step."""

    def __init__(self, linked: Linked, synchronised: bool, room: int, types: bool) -> None:
        is_fsj = linked.file.dialect is Dialect.STATEJ
        gamma = {cls.root: 0 for cls in linked.classes if cls.root and synchronised}
        self.world = World(linked.program, is_fsj=is_fsj, synchronised=synchronised, gamma=gamma, room=room)
        if linked.main:
            frame: Frame = {} if is_fsj else {"this": None}
            self.world.start_thread(frame, main_term(linked.program, linked.main), linked.main)
        self._linked = linked
        self.is_well_typed = synchronised and not linked.errors
        self.steps: list[Step] = []
        self.marked_steps = 0
        self.failure: Ending | None = None
        self.pending = self._pending_steps()
        self._types, self._invariant = types, fickle_mt.Invariant(self.world, linked.classes)
        self._start = self._configuration()

    def reduction(self, ending: Ending) -> Reduction:
        """Give the record of the steps that have been taken so far."""
        calculus = "FSJ" if self.world.is_fsj else "Fickle_MT"
        return Reduction(calculus, self._start, tuple(self.steps), ending, self.marked_steps)

    def marked_turns(self) -> Iterator[int]:
        """Yield the threads that the program's mark lists, passing over any that cannot move in its turn.

        So one mark serves both with γ and without it.
        """
        for number in marked_threads(self._linked.file.source.text):
            if number in self.pending:
                self.marked_steps += 1
                yield number

    def _configuration(self) -> Configuration:
        """Write out the present configuration, with its typing if that is asked for."""
        shown = configuration(self.world, self.pending)
        if not self._types:
            return shown
        halts = {number: step.failure for number, step in self.pending.items() if step.failure}
        stuck = {number: halt.message for number, halt in halts.items() if halt.verdict is Verdict.STUCK}
        if self.world.is_fsj:
            return shown._replace(typing=fsj.typing(self.world, stuck))
        return shown._replace(typing=self._invariant.typing(self.pending, stuck))

    def _failed_configuration(self, failure: Ending) -> Configuration:
        """Write out the configuration in which a step has failed.

        It keeps the typing of the one before, except that being stuck breaks the invariant.
        """
        typing = (self.steps[-1].after if self.steps else self._start).typing
        if typing and typing.holds is not False and failure.verdict is Verdict.STUCK:
            typing = typing._replace(holds=False, reason=f"no rule applies, since {failure.message}")
        elif typing and failure.verdict is not Verdict.STUCK:
            typing = typing._replace(
                lines=("the run has ended, with the heap and threads of the step before",)
            )
        return configuration(self.world, {})._replace(typing=typing)

    def _pending_steps(self) -> dict[int, PendingStep]:
        """Give the next step of each thread that can move, by the thread's number."""
        return {one.number: step for one in self.world.threads if (step := pending_step(self.world, one))}

    def step(self, number: int) -> Step:
        """Take and record the pending step of the thread `number`. This is the paper's rule (step)."""
        context, redex, rule, _ = pending = self.pending[number]
        world, lines_before = self.world, len(self.world.output)
        thread = next(one for one in world.threads if one.number == number)
        name, since, beyond = rule.name, premises(world, thread, pending), departure(world, thread, pending)
        is_ours = rule.is_ours or bool(beyond)
        try:
            thread.term = plug(context, rule.rewrite(world, thread, redex))
        except (Halt, *ILL_TYPED) as error:
            if self.is_well_typed and not isinstance(error, Halt):
                raise
            halt = error if isinstance(error, Halt) else wrong_type()
            self.failure = Ending(halt.verdict, halt.message, redex.span)
            if halt.verdict is Verdict.STUCK:
                name, since, beyond, is_ours = "stuck", (), "", True
        self.pending = {} if self.failure else self._pending_steps()
        printed = world.output[-1] if len(world.output) > lines_before else None
        after = self._failed_configuration(self.failure) if self.failure else self._configuration()
        step = Step(
            name, after, number, is_ours, redex.span, printed=printed, premises=since, departure=beyond
        )
        self.steps.append(step)
        return step

    def why_unable(self, number: int) -> str:
        """Say why the thread `number` cannot move, in words that go on from "which"."""
        for thread in self.world.threads:
            if thread.number == number and (awaited := waits_for(self.world, thread)):
                return f"must wait for {awaited}"
        return "has ended" if 0 < number <= self.world.threads_started else "has not started"

    def ending(self) -> Ending | None:
        """Give the way in which the program has ended, or None while some thread can move."""
        if self.failure or self.pending:
            return self.failure
        waiting = [one for one in self.world.threads if one.term.form is not Form.VALUE]
        if not waiting:
            return Ending(Verdict.OK, "every thread has ended")
        is_marked = image_of(self._linked).is_marked
        busy = [one for one in waiting if not any(is_marked(call.span) for call in _calls_on_stack(one.term))]
        if not busy:
            return Ending(Verdict.OK, "every remaining thread is idle")
        _, redex = decompose(busy[0].term)
        return Ending(Verdict.DEADLOCK, "every remaining thread is waiting", redex.span)


def _calls_on_stack(term: Expr) -> list[Expr]:
    """List the calls that a waiting thread is inside, and last the one at which it waits.

    As on the machine, a method's last call of itself does not count once it has begun.
    """
    context, redex = decompose(term)
    calls, caller, entered = [], None, None
    for outer, _ in context:
        if outer.form is Form.RET:
            callee = outer.label.receiver, outer.label.method.owner, outer.label.method.name
            if callee != caller:
                calls.append(outer)
            caller = entered = callee
        else:
            # A `return` abandons the rest of the body, so its call is still the last action.
            caller = entered if outer.form is Form.RETURN else None
    return [*calls, redex]


def _chosen_turns(run: _Run, options: ReduceOptions) -> Iterator[int]:
    """Yield the thread for each step: first those of the options or a mark, then by seed or by default.

    The caller takes each step before it asks for the next. A listed thread that cannot move raises
    `ChoiceError`.
    """
    if not options.threads and options.seed is None:
        yield from run.marked_turns()
    for index, number in enumerate(options.threads, 1):
        if number not in run.pending:
            why = run.why_unable(number)
            able = f"thread{'s' * (len(run.pending) > 1)} {joined([str(one) for one in run.pending])}"
            message = f"step {index} is for thread {number}, which {why}: only {able} can move"
            raise ChoiceError(message, run.reduction(Ending(Verdict.INCOMPLETE, message)))
        yield number
    choose = random.Random(options.seed).choice
    while True:
        last = run.steps[-1].thread if run.steps else 1
        if options.seed is not None:
            yield choose(list(run.pending))
        else:
            yield last if last in run.pending else min(run.pending)


def _saved_turns(run: _Run, linked: Linked, schedule: Schedule) -> Iterator[int]:
    """Yield the thread for each step, so that the reduction follows a schedule saved by the machine.

    The machine's steps are coarser than the rules, so the schedule is replayed there and its trace is
    followed. An action is an event such as a call or the read of a field, and a silent step is one that makes
    no action, such as (var). For each action in the trace, its thread steps until it has made one too. So the
    only action of `print(1 + 2)` is `print`, and to match it the thread takes the steps (op) and (print).
    """
    image, events = image_of(linked), list[Event]()
    require_fit(image, schedule)
    halt = replay(Machine(image, lambda line: None, schedule.synchronised, events.append), schedule)
    # One rule may make several actions, which puts its thread ahead of the trace.
    ahead: Counter[int] = Counter()

    def silent_steps(number: int) -> Iterator[int]:
        """Yield `number` for as long as that thread's next step has no action and does not fail."""
        while (step := run.pending.get(number)) and not (step.rule.actions or step.failure):
            yield number

    for event in events:
        if event.rule in _RELEASES:
            yield from silent_steps(event.thread)
        elif event.rule not in _UNSEEN:
            while not ahead[event.thread]:
                ahead[event.thread] += run.pending[event.thread].rule.actions
                yield event.thread
            ahead[event.thread] -= 1
    if halt and halt.verdict in (Verdict.EXCEPTION, Verdict.ASSERTION, Verdict.STUCK):
        while True:
            yield halt.threads[0].thread
    for number in list(run.pending):
        yield from silent_steps(number)
