"""The ways in which a step can end other than by going on to the next, and the records that report them."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from ...source.place import Span
from .heap import Instance


class Verdict(StrEnum):
    """How a run or a search has ended. docs/running.md says what each verdict means."""

    OK = "ok"
    DEADLOCK = "deadlock"
    EXCEPTION = "exception"
    ASSERTION = "assertion"
    STUCK = "stuck"
    HANG = "hang"
    STARVATION = "starvation"
    INCOMPLETE = "incomplete"


class Frame(NamedTuple):
    """One line of a stack trace: the title of a body, and where the thread stands in it."""

    title: str
    span: Span | None


class ThreadReport(NamedTuple):
    """Where one thread stands when the program halts."""

    thread: int
    frames: list[Frame]
    """Its stack trace, innermost frame first."""
    situation: str = ""
    """What the thread is doing and which locks it holds. This is empty for a thread that fails."""


WHOLE_METHOD = -1
"""What stands for the offset of a loop, if the loop is a method that calls itself as its last action."""


class Caught(NamedTuple):
    """A thread that never gets past a call or a loop, in a hang or in starvation."""

    thread: int
    """The thread's number. Inside a search it is the thread's seat, until the counterexample is made."""
    in_loop: bool
    """Whether it is caught in a loop. If not, it waits at the call at which the schedule leaves it."""
    depth: int
    """The depth of the frame that has the call or the loop, where the thread's top-level code is 0."""
    offset: int
    """The `start` of the call's or the loop's node, which counts from the start of its member."""
    is_never_left: bool = False
    """Whether the search has shown that no run at all leaves the loop."""


class Note(NamedTuple):
    """A remark about the program that is no failure."""

    message: str
    span: Span | None


class Halt(Exception):
    """The whole program ends: it has failed, or reached a limit."""

    def __init__(self, verdict: Verdict, message: str, span: Span | None = None) -> None:
        self.verdict = verdict
        self.message = message
        self.span = span
        self.threads: list[ThreadReport] = []
        self.titles: dict[int, str] = {}
        """What each thread runs, such as `Customer.run`, where that is known."""


class Thrown(Exception):
    """A Fickle exception on its way to a handler."""

    def __init__(self, exception: Instance, span: Span | None, cause: str = "") -> None:
        self.exception = exception
        self.span = span
        self.cause = cause
        """The reason, such as a division by zero, if the machine threw it and not a `throw`."""


class Waiting(Exception):
    """The step cannot be taken now. Nothing has changed."""


class Pause(Exception):
    """The thread has ended or started another, so the scheduler should choose again."""
