"""Runs a `.sharing` program, and prints the objects that it ends with. Statements are alike in all cores.

`calculus/sharing/rules.py` has the same rules as rewriting on statements, for `fickle reduce`. This version
stays apart for speed, since it keeps a stack of calls, where that one rebuilds every running call at each
step. The tests also check each version against the other.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import assert_never

from ..source.limits import MAX_CALL_DEPTH
from ..source.place import Span
from . import tree as t
from .entities import Entity, Method
from .objects import Object, store_for
from .program import Program
from .tree import Node

Trace = Callable[[str, Span, str], None]
"""A function that is told of each statement: the paper's name of its rule, its place, and what it did."""


class Cause(Enum):
    """Why a run has failed."""

    NULL = auto()
    MISSING_MEMBER = auto()
    LIMIT = auto()


class RunError(Exception):
    """A run has failed, or reached a limit, at the statement or path `node`."""

    def __init__(self, cause: Cause, message: str, node: Node) -> None:
        super().__init__(message)
        self.cause = cause
        self.node = node


def why_null_fails(path: t.Path) -> str:
    """Word the failure of a path `a.b` whose `a` is `null`."""
    return f"`{path.first.text}` is `null`, so it has no `{path.name.text}`"


def why_missing(error: KeyError) -> str:
    """Word the failure of a lookup or update that has raised `error` for a missing member."""
    return f"there is no `{error.args[0]}` here"


@dataclass(slots=True)
class _Frame:
    """A running method, or the top level if `method` is None.

    It has got to `at`, and `rest` is still to run.
    """

    receiver: Object
    entity: Entity
    """The entity that declares the running method, which the paper calls the current type."""
    method: Method | None
    rest: Iterator[t.Statement]
    at: Node


class Run:
    """One run of the top-level statements on a new object of the first entity. The program must have both."""

    def __init__(self, program: Program, trace: Trace | None = None) -> None:
        assert program.first and program.file.main
        self.steps = 0
        self._program = program
        self._store = store_for(program)
        self._trace = trace
        self._main = self._store.create(program.first)
        main = program.file.main
        self._stack = [_Frame(self._main, program.first, method=None, rest=iter(main), at=main[0])]

    def finish(self, max_steps: int | None = None) -> None:
        """Run to the end. Raise `RunError` if the program fails or needs more than `max_steps` statements."""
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
                raise RunError(Cause.MISSING_MEMBER, why_missing(missing), statement) from None

    def calls(self) -> list[tuple[str, Span]]:
        """List the calls in progress, innermost first, each as its title and the place that it has got to."""
        return [
            (f"{one.entity}.{one.method.name}" if one.method else "the main program", one.at.span)
            for one in reversed(self._stack)
        ]

    def heap(self) -> list[str]:
        """Write a line for each object that the main object reaches, numbered depth first."""
        numbers: dict[Object, int] = {}
        pending = [self._main]
        while pending:
            reached = pending.pop()
            if reached not in numbers:
                numbers[reached] = len(numbers) + 1
                pending += [value for _, value in reversed(self._visible(reached)) if value]
        lines = []
        for reached, number in numbers.items():
            visible = self._visible(reached)
            fields = [f"{name} = {f'#{numbers[held]}' if held else 'null'}" for name, held in visible]
            lines.append(f"#{number} {reached.entity} {{ {', '.join(fields)}{' ' * bool(fields)}}}")
        return lines

    def _visible(self, target: Object) -> list[tuple[str, Object | None]]:
        """List every field that an object can see, shared ones too, with its value and in name order."""
        names = sorted(field.name for field in target.entity.fields())
        return [(name, self._store.read(target, name)) for name in names]

    def _execute(self, statement: t.Statement, frame: _Frame) -> None:
        """Carry out an assignment, or push the frame for a call."""
        store = self._store
        if isinstance(statement, t.Assign):
            value, path = self._evaluate(statement.value, frame), statement.target
            store.write(self._holder(path, frame), path.name.text, value)
            if self._trace:
                text = f"{path.span.text} = {value.entity if value else 'null'}"
                self._trace("ASS2" if path.holder else "ASS1", statement.span, text)
        elif isinstance(statement, t.MethodCall):
            target, path = self._holder(statement.path, frame), statement.path
            method = store.method(target, path.name.text)
            self._call("CALL3" if path.holder else "CALL1", statement, target, method)
        elif isinstance(statement, t.OverriddenCall):
            method = store.method_above(frame.entity, statement.name.text)
            self._call("CALL2", statement, frame.receiver, method)
        else:
            assert_never(statement)

    def _call(self, rule: str, call: t.Statement, receiver: Object, method: Method) -> None:
        """Push the frame for a method, and trace the call under the name `rule`."""
        if len(self._stack) > MAX_CALL_DEPTH:
            raise RunError(Cause.LIMIT, f"calls are nested more than {MAX_CALL_DEPTH:,} deep", call)
        if self._trace:
            self._trace(rule, call.span, f"calls {method.owner}.{method.name} on {receiver.entity}")
        self._stack.append(_Frame(receiver, method.owner, method, iter(method.decl.statements), method.decl))

    def _evaluate(self, value: t.Value | None, frame: _Frame) -> Object | None:
        """Give the value of an assignment's right side."""
        if isinstance(value, t.Create):
            return self._store.create(self._program.entities.named[value.entity.text])
        if isinstance(value, t.Path):
            return self._store.read(self._holder(value, frame), value.name.text)
        return frame.receiver if value is None or isinstance(value, t.Receiver) else assert_never(value)

    def _holder(self, path: t.Path, frame: _Frame) -> Object:
        """Give the object in which a path's last name is looked up. Raise `RunError` if it is `null`."""
        if path.holder is None:
            return frame.receiver
        holder = self._store.read(frame.receiver, path.holder.text)
        if holder is None:
            raise RunError(Cause.NULL, why_null_fails(path), path)
        return holder
