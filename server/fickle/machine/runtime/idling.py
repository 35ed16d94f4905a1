"""Recognises idle servers, which are threads that wait for a method that the user named in `--may-wait`."""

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


def is_idle(m: Machine, t: Thread, may_wait: Collection[str]) -> bool:
    """Tell whether the thread has to wait, at a call of one of the methods in `may_wait`."""
    return bool(may_wait) and must_wait(m, t) and any(name in may_wait for name in called_names(t))
