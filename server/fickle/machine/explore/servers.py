"""Guesses whether a deadlock is only servers that wait for more work."""

from __future__ import annotations

from ...syntax import nodes as n
from ..runtime.calls import held_locks, subject_of
from ..runtime.heap import Instance
from ..runtime.idling import called_names
from ..runtime.snapshot import Snapshot
from ..runtime.state import Thread
from .successors import Successors


def idle_methods(successors: Successors, state: Snapshot) -> tuple[str, ...]:
    """What the threads wait for, if each has finished one job and waits for the next."""
    names = set()
    for slot in range(len(state) - 1):
        if successors.is_idle(state, slot):
            continue
        thread = successors.thread(state, slot)
        receiver = subject_of(thread)
        is_free = isinstance(receiver, Instance) and receiver.shape.has_lock and not receiver.values[0]
        if not is_free or held_locks(thread) or not _starts_a_round(thread):
            return ()
        names.add(called_names(thread)[0])
    return tuple(sorted(names))


def _starts_a_round(thread: Thread) -> bool:
    """Whether it is at the first call of a `while` loop, or of a method that calls itself."""
    for _, op in thread.frames():
        method = op.code.method
        scope = op.loops[-1] if op.loops else method.decl.body if method and method.decl else None
        calls = [node for node in n.walk(scope) if isinstance(node, n.Call)] if scope else []
        calls = [call for call in calls if call.receiver or call.name.text != "print"]
        if not calls or min(calls, key=lambda call: call.end) is not op.node:
            return False
        if op.loops:
            return op.loops[-1].update is None
        if method and any(call.name.text == method.name and call is not op.node for call in calls):
            return True
    return False
