"""What a stopped run shows: threads, frames, and the values in them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ....check.model.effects import by_name
from ....machine.runtime.calls import held_locks, obstacle
from ....machine.runtime.code import Op, Registers
from ....machine.runtime.heap import Instance, describe
from ....machine.runtime.state import Machine, Thread
from ....source.dialect import Dialect
from .expressions import fields

_MOST_ELEMENTS = 10_000


class Text(NamedTuple):
    """Something to show among the variables that is no value of the program."""

    text: str


class Shown(NamedTuple):
    text: str
    type: str = ""
    """Of an object or array."""
    parts: int = 0
    """The number by which to ask for its parts, if it has any."""
    length: int | None = None
    """Of an array."""


Entries = list[tuple[str, Any]]


class Frame(NamedTuple):
    thread: Thread
    registers: Registers
    op: Op

    def variables(self) -> Entries:
        found, variable = [], self.op.variables
        while variable:
            found.append((variable.local.name, self.registers[variable.register]))
            variable = variable.outer
        has_this = self.op.code.method is not None and not self.op.code.method.is_static
        return [*([("this", self.registers[0])] if has_this else []), *reversed(found)]


class Inspection:
    """Its numbers for frames and values are good until the run moves."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self._frames: list[Frame] = []
        self._expansions: list[Callable[[int, int], Entries]] = []

    def thread_name(self, thread: Thread) -> str:
        name = "thread 1 (main)" if thread.id == 1 else f"thread {thread.id}"
        waits = obstacle(self.machine, thread)
        return f"{name}: {waits.replace('`', '')}" if waits else name

    def number_frame(self, frame: Frame) -> int:
        self._frames.append(frame)
        return len(self._frames)

    def frame(self, number: int) -> Frame | None:
        return self._frames[number - 1] if 0 < number <= len(self._frames) else None

    def scopes(self, frame: Frame) -> list[tuple[str, int]]:
        scopes: dict[str, Callable[[], Entries]] = {"Locals": frame.variables}
        if self.machine.image.dialect is Dialect.FICKLE:
            scopes["γ"] = self._gamma
        elif self.machine.image.dialect is Dialect.STATEJ:
            scopes["Locks"] = self._locks
        scopes["Thread"] = partial(self._thread, frame.thread)
        return [(name, self._number(partial(_whole, entries))) for name, entries in scopes.items()]

    def expand(self, number: int, start: int, count: int) -> list[tuple[str, Shown]] | None:
        if not 0 < number <= len(self._expansions):
            return None
        return [(name, self.show(value)) for name, value in self._expansions[number - 1](start, count)]

    def show(self, value: Any) -> Shown:
        if not isinstance(value, Instance):
            return Shown(value.text if isinstance(value, Text) else describe(value))
        shape, parts = value.shape, self._number(partial(self._parts, value))
        if shape.cls is None:
            length = len(value.values)
            return Shown(f"{describe(value)}, of length {length}", shape.name, parts, length)
        return Shown(describe(value) + (f" in {shape.state}" if shape.state else ""), shape.name, parts)

    def _number(self, expansion: Callable[[int, int], Entries]) -> int:
        self._expansions.append(expansion)
        return len(self._expansions)

    def _parts(self, of: Instance, start: int, count: int) -> Entries:
        shape = of.shape
        if shape.cls is None:
            elements = of.values[start : start + (count or _MOST_ELEMENTS)]
            return [(f"[{index}]", value) for index, value in enumerate(elements, start)]
        about: Entries = [("<class>", Text(shape.name))]
        if shape.has_lock:
            holders = [thread.id for thread in self.machine.threads if of in held_locks(thread)]
            about.append(("<state>", Text(shape.state or "none yet")))
            about.append(("<lock>", Text(f"held by thread {holders[0]}" if holders else "free")))
        return about + fields(of)

    def _gamma(self) -> Entries:
        if not self.machine.synchronised:
            return [("γ", Text("switched off"))]
        entries: Entries = []
        for root in by_name(self.machine.image.roots):
            users = ", ".join(
                f"thread {one.id}" for one in self.machine.threads if one.held and root in one.held.roots
            )
            count = self.machine.gamma.get(root, 0)
            meaning = f" ({'may be re-classified' if count < 0 else 'in use'} by {users})" if count else ""
            entries.append((str(root), Text(f"{count}{meaning}")))
        return entries

    def _locks(self) -> Entries:
        return [
            (f"{describe(locked)}, held by thread {one.id}", locked)
            for one in self.machine.threads
            for locked in held_locks(one)
        ]

    def _thread(self, thread: Thread) -> Entries:
        entries: Entries = [
            ("status", Text((obstacle(self.machine, thread) or "not waiting").replace("`", "")))
        ]
        entries += [("holds in γ", Text(str(thread.held)))] if thread.held else []
        return entries + [(f"holds the lock of {describe(locked)}", locked) for locked in held_locks(thread)]


def _whole(entries: Callable[[], Entries], start: int, count: int) -> Entries:
    return entries()
