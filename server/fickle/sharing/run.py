"""The rules for statements, which are the same in all three cores, and the heap that a run prints."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto

from ..source.limits import MAX_CALL_DEPTH
from ..source.place import Span
from . import tree as t
from .entities import Entity, Method
from .objects import Object, store_for
from .program import Program
from .tree import Node

Trace = Callable[[str, Span, str], None]
"""Takes the paper's name of a rule, the statement, and what happened."""


class Cause(Enum):
    NULL = auto()
    MISSING_MEMBER = auto()
    LIMIT = auto()


class RunError(Exception):
    def __init__(self, cause: Cause, message: str, node: Node) -> None:
        super().__init__(message)
        self.cause = cause
        self.node = node


@dataclass(slots=True)
class _Frame:
    receiver: Object
    entity: Entity
    """Which declares the running method: the paper's current type."""
    method: Method | None
    rest: Iterator[t.Statement]
    at: Node


class Run:
    """The top-level statements on a new object of the first entity. There must be both."""

    def __init__(self, program: Program, trace: Trace | None = None) -> None:
        assert program.first and program.file.main
        self.steps = 0
        self._program = program
        self._store = store_for(program)
        self._trace = trace
        self._main = self._store.create(program.first)
        self._stack = [_Frame(self._main, program.first, None, iter(program.file.main), program.file.main[0])]

    def finish(self, max_steps: int | None = None) -> None:
        """Raises `RunError`."""
        while self._stack:
            frame = self._stack[-1]
            statement = next(frame.rest, None)
            if statement is None:
                self._stack.pop()
                continue
            frame.at = statement
            if self.steps == max_steps:
                raise RunError(Cause.LIMIT, f"the program has not ended after step {max_steps:,}", statement)
            self.steps += 1
            try:
                self._execute(statement, frame)
            except KeyError as missing:
                raise RunError(
                    Cause.MISSING_MEMBER, f"there is no `{missing.args[0]}` here", statement
                ) from None

    def calls(self) -> list[tuple[str, Span]]:
        """Those in progress, innermost first, each with where it has got to."""
        return [
            (f"{one.entity}.{one.method.name}" if one.method else "the main program", one.at.span)
            for one in reversed(self._stack)
        ]

    def heap(self) -> list[str]:
        """A line for each object that the main one reaches, numbered depth first."""
        numbers: dict[Object, int] = {}
        pending = [self._main]
        while pending:
            reached = pending.pop()
            if reached not in numbers:
                numbers[reached] = len(numbers) + 1
                pending += [value for _, value in reversed(self._visible(reached)) if value]
        lines = []
        for reached, number in numbers.items():
            fields = [
                f"{name} = {f'#{numbers[to]}' if to else 'null'}" for name, to in self._visible(reached)
            ]
            lines.append(f"#{number} {reached.entity} {{ {', '.join(fields)}{' ' * bool(fields)}}}")
        return lines

    def _visible(self, target: Object) -> list[tuple[str, Object | None]]:
        names = sorted(field.name for field in target.entity.fields())
        return [(name, self._store.read(target, name)) for name in names]

    def _execute(self, statement: t.Statement, frame: _Frame) -> None:
        store = self._store
        if isinstance(statement, t.Assign):
            value, path = self._evaluate(statement.value, frame), statement.target
            store.write(self._holder(path, frame), path.name.text, value)
            if self._trace:
                text = f"{path.span.text} = {value.entity if value else 'null'}"
                self._trace("ASS2" if path.holder else "ASS1", statement.span, text)
        elif isinstance(statement, t.Call):
            target, path = self._holder(statement.path, frame), statement.path
            self._call(
                "CALL3" if path.holder else "CALL1", statement, target, store.method(target, path.name.text)
            )
        elif isinstance(statement, t.OverriddenCall):
            self._call(
                "CALL2", statement, frame.receiver, store.method_above(frame.entity, statement.name.text)
            )

    def _call(self, rule: str, call: t.Statement, receiver: Object, method: Method) -> None:
        if len(self._stack) > MAX_CALL_DEPTH:
            raise RunError(Cause.LIMIT, f"calls are nested more than {MAX_CALL_DEPTH:,} deep", call)
        if self._trace:
            self._trace(rule, call.span, f"calls {method.owner}.{method.name} on {receiver.entity}")
        self._stack.append(_Frame(receiver, method.owner, method, iter(method.decl.statements), method.decl))

    def _evaluate(self, value: t.Create | t.Receiver | t.Path | None, frame: _Frame) -> Object | None:
        if isinstance(value, t.Create):
            return self._store.create(self._program.entities.named[value.entity.text])
        if isinstance(value, t.Path):
            return self._store.read(self._holder(value, frame), value.name.text)
        return frame.receiver

    def _holder(self, path: t.Path, frame: _Frame) -> Object:
        if path.holder is None:
            return frame.receiver
        holder = self._store.read(frame.receiver, path.holder.text)
        if holder is None:
            message = f"`{path.holder.text}` is `null`, so it has no `{path.name.text}`"
            raise RunError(Cause.NULL, message, path)
        return holder
