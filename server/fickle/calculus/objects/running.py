"""Takes steps, each by the thread that the options choose, until the program ends or reaches a bound."""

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
from ..records import (
    ChoiceError,
    Ending,
    ReduceOptions,
    Reduction,
    Step,
    bound_reached,
    size_of,
    size_reached,
)
from .choice import ILL_TYPED, Move, next_move, wrong_type
from .lowering import main_term
from .showing import configuration
from .state import World
from .terms import Form, decompose, plug

_RELEASES = ("rets", "retn", "catch", "val")
"""Events of the machine's trace that may let another thread go on."""
_UNSEEN = ("throw", "load")
"""Those for which a reduction has no step."""


@deep_recursion()
def reduce(linked: Linked, options: ReduceOptions) -> Reduction:
    run = _Run(linked, (options.schedule or options).synchronised, options.max_size)
    start = configuration(run.world, run.moves)
    chosen = _as_saved(run, linked, options.schedule) if options.schedule else _as_told(run, options)
    size = 0
    while not (ending := run.ending()):
        if len(run.steps) >= options.max_steps:
            ending = bound_reached(options.max_steps)
        elif size > options.max_size:
            ending = size_reached(len(run.steps))
        elif (number := next(chosen, None)) is None:
            ending = Ending(Verdict.INCOMPLETE, "the saved schedule ends here")
        else:
            size += size_of(run.step(number).after)
            continue
        break
    return Reduction("FSJ" if run.world.is_fsj else "Fickle_MT", start, tuple(run.steps), ending)


class _Run:
    def __init__(self, linked: Linked, synchronised: bool, room: int) -> None:
        is_fsj = linked.file.dialect is Dialect.STATEJ
        gamma = {cls.root: 0 for cls in linked.classes if cls.root and synchronised}
        self.world = World(linked.program, is_fsj, synchronised, gamma, room)
        if linked.main:
            self.world.start({} if is_fsj else {"this": None}, main_term(linked.program, linked.main))
        self.is_well_typed = synchronised and not linked.errors
        self.steps: list[Step] = []
        self.failure: Ending | None = None
        self.moves = self._moves()

    def _moves(self) -> dict[int, Move]:
        return {t.number: move for t in self.world.threads if (move := next_move(self.world, t))}

    def step(self, number: int) -> Step:
        """(step): the redex is rewritten in its context."""
        w, (context, redex, rule, _) = self.world, self.moves[number]
        thread, lines = next(t for t in w.threads if t.number == number), len(w.output)
        try:
            thread.term = plug(context, rule.rewrite(w, thread, redex))
        except (Halt, *ILL_TYPED) as error:
            if self.is_well_typed and not isinstance(error, Halt):
                raise
            halt = error if isinstance(error, Halt) else wrong_type()
            self.failure = Ending(halt.verdict, halt.message, redex.span)
        self.moves = {} if self.failure else self._moves()
        printed = w.output[-1] if len(w.output) > lines else None
        after = configuration(w, self.moves)
        self.steps.append(Step(rule.name, after, number, rule.is_ours, redex.span, printed=printed))
        return self.steps[-1]

    def why_not(self, number: int) -> str:
        """Of a thread that cannot move."""
        if any(t.number == number and t.term.form is not Form.VALUE for t in self.world.threads):
            return "must wait"
        return "has ended" if 0 < number <= self.world.started else "has not started"

    def ending(self) -> Ending | None:
        if self.failure or self.moves:
            return self.failure
        waiting = [t for t in self.world.threads if t.term.form is not Form.VALUE]
        if not waiting:
            return Ending(Verdict.OK, "every thread has ended")
        return Ending(
            Verdict.DEADLOCK, "every remaining thread is waiting", decompose(waiting[0].term)[1].span
        )


def _as_told(run: _Run, options: ReduceOptions) -> Iterator[int]:
    for index, number in enumerate(options.threads, 1):
        if number not in run.moves:
            why = run.why_not(number)
            able = f"thread{'s' * (len(run.moves) > 1)} {joined([str(one) for one in run.moves])}"
            raise ChoiceError(f"step {index} is for thread {number}, which {why}: only {able} can move")
        yield number
    choose = random.Random(options.seed).choice
    while True:
        last = run.steps[-1].thread if run.steps else 1
        if options.seed is not None:
            yield choose(list(run.moves))
        else:
            yield last if last in run.moves else min(run.moves)


def _as_saved(run: _Run, linked: Linked, schedule: Schedule) -> Iterator[int]:
    """A schedule counts the machine's steps, which are coarser. So follow the actions in its trace."""
    image, events = image_of(linked), list[Event]()
    require_fit(image, schedule)
    halt = replay(Machine(image, lambda line: None, schedule.synchronised, events.append), schedule)
    ahead: Counter[int] = Counter()

    def unseen_steps(number: int) -> Iterator[int]:
        while (move := run.moves.get(number)) and not (move.rule.actions or move.ends):
            yield number

    for event in events:
        if event.rule in _RELEASES:
            yield from unseen_steps(event.thread)
        elif event.rule not in _UNSEEN:
            while not ahead[event.thread]:
                ahead[event.thread] += run.moves[event.thread].rule.actions
                yield event.thread
            ahead[event.thread] -= 1
    if halt and halt.verdict in (Verdict.EXCEPTION, Verdict.ASSERTION, Verdict.STUCK):
        while True:
            yield halt.threads[0].thread
    for number in list(run.moves):
        yield from unseen_steps(number)
