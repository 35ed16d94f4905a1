"""Shows a stopped run: its threads, their frames, and the values in them.

A *scope* is a named group of entries that is shown for a frame, such as its locals. Scopes and objects are
listed only when the user expands them, so each gets a number by which to ask.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

from ....check.model.effects import by_name
from ....machine.replay.naming import in_names, title_of
from ....machine.runtime.calls import held_locks, obstacle
from ....machine.runtime.code import Op, Registers
from ....machine.runtime.heap import Instance, describe
from ....machine.runtime.state import Machine, Thread
from ....source.dialect import Dialect
from ...records import RefusedError
from .expressions import fields

_MOST_ELEMENTS = 10_000


class Text(NamedTuple):
    """Something to show among the variables that is no value of the program."""

    text: str


class Shown(NamedTuple):
    """A value as the debugger shows it."""

    text: str
    type: str = ""
    """The class of an object, or the type of an array. Other values have none."""
    parts: int = 0
    """The number by which to ask for its parts, or 0 if it has none."""
    length: int | None = None
    """The length, if it is an array."""


Entries = list[tuple[str, Any]]
"""Names, each with a value of the program or a `Text`."""


class Frame(NamedTuple):
    """One frame of a thread: its registers, and the operation at which it stands."""

    thread: Thread
    registers: Registers
    op: Op

    def variables(self) -> Entries:
        """List `this`, if there is one, and the locals in scope, in the order of their declarations."""
        found, variable = [], self.op.variables
        while variable:
            found.append((variable.local.name, self.registers[variable.register]))
            variable = variable.outer
        this = [("this", self.registers[0])] if self.op.code.has_this else []
        return [*this, *reversed(found)]


class Inspection:
    """A view of a machine at one stop. Its numbers for frames and values are valid until the run moves."""

    def __init__(self, machine: Machine, object_names: Callable[[], dict[int, str]] = dict) -> None:
        self.machine = machine
        self._object_names = cache(object_names)
        self._frames: list[Frame] = []
        self._expansions: list[Callable[[int, int], Entries]] = []

    def thread_name(self, thread: Thread) -> str:
        """Give a thread's name for the list of threads, with what it waits for, if anything."""
        name = f"thread {thread.id} ({title_of(self.machine, thread)})"
        waits = obstacle(self.machine, thread)
        return f"{name}: {self._in_names(waits)}" if waits else name

    def _in_names(self, text: str) -> str:
        """Give a message as plain text, with the program's own names for its objects."""
        return in_names(text, self._object_names()).replace("`", "")

    def number_frame(self, frame: Frame) -> int:
        """Give a frame a new number, by which `frame` finds it again."""
        self._frames.append(frame)
        return len(self._frames)

    def frame(self, number: int) -> Frame:
        """Give the frame that has this number, or raise `RefusedError`."""
        if not 0 < number <= len(self._frames):
            raise RefusedError("that frame is gone")
        return self._frames[number - 1]

    def scopes(self, frame: Frame) -> list[tuple[str, int]]:
        """List the names of a frame's scopes, each with its number for `expand`.

        They are the locals, then γ or the locks if the dialect has either, and last the thread.
        """
        scopes: dict[str, Callable[[], Entries]] = {"Locals": frame.variables}
        if self.machine.image.dialect is Dialect.FICKLE:
            scopes["γ"] = self._gamma
        elif self.machine.image.dialect is Dialect.STATEJ:
            scopes["Locks"] = self._locks
        scopes["Thread"] = partial(self._about_thread, frame.thread)
        return [(name, self._number_expansion(partial(_whole, scope))) for name, scope in scopes.items()]

    def expand(self, number: int, start: int, count: int) -> list[tuple[str, Shown]]:
        """List the entries of the scope, object or array that has this number, or raise `RefusedError`.

        `start` and `count` choose among an array's elements, and a count of 0 means as many as can be shown.
        """
        if not 0 < number <= len(self._expansions):
            raise RefusedError("that value is gone")
        return [(name, self.show(value)) for name, value in self._expansions[number - 1](start, count)]

    def show(self, value: Any) -> Shown:
        """Give the form in which a value is shown. An object or an array gets a new number for `expand`."""
        if not isinstance(value, Instance):
            return Shown(value.text if isinstance(value, Text) else describe(value))
        shape, parts = value.shape, self._number_expansion(partial(self._parts, value))
        if shape.cls is None:
            size = len(value.values)
            return Shown(f"{describe(value)}, of length {size}", type=shape.name, parts=parts, length=size)
        state = f" in {shape.state}" if shape.state else ""
        return Shown(describe(value) + state, type=shape.name, parts=parts)

    def _number_expansion(self, expansion: Callable[[int, int], Entries]) -> int:
        """Keep a function that lists entries, given a start and a count, and give its number for `expand`."""
        self._expansions.append(expansion)
        return len(self._expansions)

    def _parts(self, of: Instance, start: int, count: int) -> Entries:
        """List some elements of an array, or an object's class, any state and lock, and its fields."""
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
        """List the counter in γ of each root class, with the threads that use it or may re-classify it."""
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
        """List each object that is locked, under a name that says which thread holds it."""
        return [
            (f"{self._in_names(describe(locked))}, held by thread {one.id}", locked)
            for one in self.machine.threads
            for locked in held_locks(one)
        ]

    def _about_thread(self, thread: Thread) -> Entries:
        """List what a thread waits for, what it holds in γ, and which locks it holds."""
        status = obstacle(self.machine, thread)
        entries: Entries = [("status", Text(self._in_names(status) if status else "not waiting"))]
        entries += [("holds in γ", Text(str(thread.held)))] if thread.held else []
        for locked in held_locks(thread):
            entries.append((f"holds the lock of {self._in_names(describe(locked))}", locked))
        return entries


def _whole(entries: Callable[[], Entries], start: int, count: int) -> Entries:
    """List all entries of a scope, whichever are asked for, since only arrays are shown in pages."""
    return entries()
