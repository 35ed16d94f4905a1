"""Words the head of a story: how each thread stands at the end, and which writes brought it there."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Literal, NamedTuple

from ...source.place import Span
from ...source.wording import joined
from ...syntax import nodes as n
from ..runtime.calls import must_wait
from ..runtime.heap import Instance, describe
from ..runtime.idling import is_idle
from ..runtime.outcomes import ThreadReport
from ..runtime.state import Event, Thread
from .dependence import Dependence, Read, is_within
from .schedule_file import Schedule


class Cause(NamedTuple):
    """One line at the head of a story: how a thread stands at the end, or a write that brought it there."""

    kind: Literal["fails", "waits", "loops", "idle", "wrote"]
    thread: int
    text: str
    """The rest of a sentence that begins "thread 2 "."""
    span: Span | None
    event: int | None
    """The index of the write, or else of the thread's last event."""


def causes_of(
    report: ThreadReport,
    run: Dependence,
    schedule: Schedule,
    events: Sequence[Event],
    writes: Mapping[int, int],
) -> Iterator[Cause]:
    """Yield how a thread stands at the end, and then the listed writes that brought it there.

    `writes` has the index in `events` for each decisive step.
    """
    machine, number = run.machine, report.thread
    thread = next(one for one in machine.threads if one.id == number)
    last = next((at for at in reversed(range(len(events))) if events[at].thread == number), None)
    span, reads = report.frames[0].span, run.reads[number]
    caught = next((one for one in schedule.caught if one.thread == number), None)
    unwritten = [f"{one.name} is {one.value}" for one in reads if one.name and one.written not in writes]
    values = f", where {joined(unwritten)}, as from the start" if unwritten else ""
    cause = partial(Cause, thread=number, span=span, event=last)
    if not report.situation:
        variables = joined(_variables_in(span, thread)) if span else ""
        given = f" with {variables}" if variables else ""
        yield cause("fails", text=f"fails in `{report.frames[0].title}`{given}{values}")
    elif is_idle(machine, thread, schedule.may_wait) and not caught:
        yield cause("idle", text=report.situation)
        return
    elif caught.in_loop if caught else not must_wait(machine, thread):
        yield cause("loops", text=report.situation + values)
    else:
        unmoved = [one.value for one in reads if one.value and one.written is None and not one.name]
        never = f"; {unmoved[0]} has never left this state" if unmoved else ""
        yield cause("waits", text=report.situation + never)
    for read in reads:
        if read.written is not None and read.written in writes:
            index = writes[read.written]
            event = events[index]
            text = _what_was_written(read, event, has_ended=machine.thread(event.thread) is None)
            yield Cause("wrote", thread=event.thread, text=text, span=event.span, event=index)


def _what_was_written(read: Read, event: Event, has_ended: bool) -> str:
    """Say that a thread, by this event, wrote the value that `read` saw or took away the state it needs."""
    if read.left:
        return f"{'has ended, and ' * has_ended}was the last to move {read.value} out of `{read.left}`"
    return f"last set {read.name}, to {read.value}" if read.name else f"made it so ({event.text})"


def _variables_in(failed: Span, thread: Thread) -> list[str]:
    """List the values, as "round = 2", of the variables that a failed expression names, other than objects.

    The operation knows only the variables that were in scope at its start. Those that have gone out of scope
    since are left out, as their registers may hold something else.
    """
    code, variable = thread.op.code, thread.op.variables
    body = getattr(code.anchor, "body", None)
    nodes = list(n.walk(body)) if body else []
    members = {node.name for node in nodes if isinstance(node, n.FieldAccess | n.Call)}
    named = [one for one in nodes if isinstance(one, n.Name) and one not in members]
    used = [one for one in named if is_within(code.span(one), failed)]
    found: dict[str, str] = {}
    while variable:
        local, register, variable = variable
        value = thread.registers[register]
        is_used = any(one.text == local.name and local.start <= one.start <= local.end for one in used)
        if is_used and not isinstance(value, Instance | None):
            found.setdefault(local.name, describe(value))
    return [f"{name} = {value}" for name, value in reversed(found.items())]
