"""Guesses whether a deadlock is only servers that wait for more work, in order to suggest `--may-wait`."""

from __future__ import annotations

from ...syntax import nodes as n
from ..runtime.calls import held_locks, subject_of
from ..runtime.heap import Instance
from ..runtime.idling import called_names
from ..runtime.snapshot import Snapshot
from ..runtime.state import Thread
from .successors import Successors


def idle_methods(successors: Successors, state: Snapshot) -> tuple[str, ...]:
    """Give the methods for which the threads of a deadlock wait, if all of them look like idle servers.

    A thread does if it holds no lock, waits for an unlocked object's state, and is between two jobs. Threads
    that `--may-wait` already covers are passed over. If any other thread does not, the result is empty.
    """
    names = set()
    for seat in range(len(state) - 1):
        if successors.is_idle(state, seat):
            continue
        thread = successors.thread(state, seat)
        receiver = subject_of(thread)
        is_unlocked = isinstance(receiver, Instance) and receiver.shape.has_lock and not receiver.values[0]
        if not is_unlocked or held_locks(thread) or not _is_between_jobs(thread):
            return ()
        names.add(called_names(thread)[0])
    return tuple(sorted(names))


def _is_between_jobs(thread: Thread) -> bool:
    """Tell whether the thread is at the first call of a `while` loop, or of a method that calls itself.

    That call may have led to further calls, if each is the first in its method. `print` does not count.
    """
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
