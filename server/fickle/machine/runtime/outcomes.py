"""The ways in which a step can end other than by going on to the next."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from ...source.place import Span
from .heap import Instance


class Verdict(StrEnum):
    OK = "ok"
    DEADLOCK = "deadlock"
    EXCEPTION = "exception"
    ASSERTION = "assertion"
    STUCK = "stuck"
    HANG = "hang"
    STARVATION = "starvation"
    INCOMPLETE = "incomplete"


class Frame(NamedTuple):
    title: str
    span: Span | None


class ThreadReport(NamedTuple):
    thread: int
    frames: list[Frame]
    """Innermost first."""
    situation: str = ""
    """In a deadlock, what it waits for and what it holds."""


class Caught(NamedTuple):
    """A thread that never gets past a call or a loop, in a hang or in starvation."""

    thread: int
    in_loop: bool
    """Otherwise it waits at the call at which the schedule leaves it."""
    depth: int
    """Of the frame that has the call or loop: 0 is the thread's top-level code."""
    offset: int
    """Where the call or the loop starts, as its node has it. For a loop, see `Op.loops`."""


class Note(NamedTuple):
    message: str
    span: Span | None


class Halt(Exception):
    """The whole program ends: it has failed, or reached a limit."""

    def __init__(self, verdict: Verdict, message: str, span: Span | None = None) -> None:
        self.verdict = verdict
        self.message = message
        self.span = span
        self.threads: list[ThreadReport] = []


class Thrown(Exception):
    """A Fickle exception on its way to a handler."""

    def __init__(self, exception: Instance, span: Span | None, cause: str = "") -> None:
        self.exception = exception
        self.span = span
        self.cause = cause
        """Why the machine threw it, if the machine did."""


class Waiting(Exception):
    """The step cannot be taken now. Nothing has changed."""


class Pause(Exception):
    """The thread has ended or started another, so the scheduler should choose again."""
