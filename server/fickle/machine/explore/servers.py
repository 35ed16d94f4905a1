"""Guesses whether a failure is only servers that wait for more work, in order to suggest `//~ may-wait`."""

from __future__ import annotations

from typing import NamedTuple

from ...source.place import Span
from ...syntax import nodes as n
from ...syntax.marks import MAY_WAIT, insertion_of_mark
from ..runtime.calls import must_wait, subject_of
from ..runtime.code import Op
from ..runtime.idling import called_names
from ..runtime.state import Thread
from .successors import Successors
from .walk import Walk
from .ways_out import has_written_way_out

_MAIN_THREAD = 1


class SuggestedMark(NamedTuple):
    """A line on which `//~ may-wait` would make every waiting thread of a failure idle."""

    call: Span
    """The call on that line in which the threads wait."""
    insert_at: Span
    """The empty span at which inserting `text` marks the line."""
    text: str
    methods: tuple[str, ...]
    """The methods for which the threads wait, each as `Class.method`."""


def suggested_mark(successors: Successors, walk: Walk) -> SuggestedMark | None:
    """Suggest a mark if, at the end of a run, all threads that wait do so at one line of a `while (true)`.

    Threads that are idle already are passed over, and the main thread is never taken for a server. Nor are
    threads that wait for different objects in the middle of a turn, since that is how a circular wait looks.
    """
    calls, receivers, methods = list[Op](), set(), set()
    for seat, number in enumerate(walk.threads):
        if successors.is_idle(walk.state, seat):
            continue
        thread = successors.thread(walk.state, seat)
        if not must_wait(successors.machine, thread):
            continue
        call = _call_in_endless_loop(thread)
        if call is None or number == _MAIN_THREAD:
            return None
        calls.append(call)
        receivers.add(subject_of(thread))
        methods.update(called_names(thread)[:1])
    spans = [call.span for call in calls if call.span]
    if len({(span.source, span.line_number) for span in spans}) != 1:
        return None
    if len(receivers) > 1 and not all(map(_begins_turn, calls)):
        return None
    source = spans[0].source
    offset, text = insertion_of_mark(source.text, spans[0].line_number - 1, MAY_WAIT)
    return SuggestedMark(spans[0], Span(source, offset, offset), text, tuple(sorted(methods)))


def _call_in_endless_loop(thread: Thread) -> Op | None:
    """Give the innermost call on a thread's stack that stands in a `while (true)` with no way out."""
    return next((op for _, op in thread.frames() if not all(map(has_written_way_out, op.loops))), None)


def _begins_turn(call: Op) -> bool:
    """Tell whether a call is the first in its innermost loop. `print` does not count."""
    calls = [node for node in n.walk(call.loops[-1]) if isinstance(node, n.Call | n.NewObject)]
    calls = [one for one in calls if one.name.text != "print"]
    return min(calls, key=lambda one: one.end, default=None) is call.node
