"""Recognises idle servers: the threads that wait where the program's author has said that they may.

The author says so with the mark `//~ may-wait` on the line of any call on the thread's stack, or by naming
the method for which it waits in `--may-wait`.
"""

from __future__ import annotations

from collections.abc import Collection

from ...check.model.symbols import Method
from .calls import must_wait, subject_of
from .code import Step
from .heap import Instance
from .state import Machine, Thread


def called_names(t: Thread) -> list[str]:
    """List each `Class.method` that names the thread's next call, the receiver's own class first.

    The list is empty if the next step is no call.
    """
    op, receiver = t.op, subject_of(t)
    if op.step is not Step.CALL and op.step is not Step.NEW:
        return []
    if isinstance(receiver, Instance) and receiver.shape.cls:
        return [f"{cls.name}.{op.member_name}" for cls in receiver.shape.cls.ancestors()]
    return [f"{op.callee.owner.name}.{op.callee.name}"] if isinstance(op.callee, Method) else []


def is_in_marked_call(t: Thread) -> bool:
    """Tell whether any call on the thread's stack, its next one included, is marked `//~ may-wait`."""
    return any(op.is_marked for _, op in t.frames())


def is_idle(m: Machine, t: Thread, may_wait: Collection[str]) -> bool:
    """Tell whether the thread has to wait, either in a marked call or for a method in `may_wait`."""
    if not must_wait(m, t):
        return False
    return is_in_marked_call(t) or any(name in may_wait for name in called_names(t))
