"""Builds the operations of one body.

Each operation becomes a Python function. Local computation is inline in it, and each atomic step is a
call of its rule. The generated text holds only numbers and names of our own: whatever comes from the
program is passed in as a constant.
"""

from __future__ import annotations

from typing import Any

from ...syntax.nodes import Loop, Node
from ..runtime import calls, rules
from ..runtime.code import Code, Handler, Op, Step, Variable

_RULES = {name: value for module in (rules, calls) for name, value in vars(module).items() if callable(value)}
_MOST_LINES = 200


class Emitter:
    def __init__(self, code: Code) -> None:
        self.code = code
        self.height = code.arity
        self.handler: Handler | None = None
        self.variables: Variable | None = None
        self.node: Node | None = None
        """The statement being compiled."""
        self.loops: tuple[Loop, ...] = ()
        self._size = code.arity
        self._namespace: dict[str, Any] = dict(_RULES)
        self._bodies: dict[Op, list[str]] = {}
        self._subjects: dict[Op, str] = {}
        self._open: Op | None = None

    @property
    def op(self) -> Op:
        """The one being written. After a jump that is a new one, which nothing reaches."""
        if self._open is None:
            self.begin(self.label())
        assert self._open
        return self._open

    def label(self) -> Op:
        op = Op(self.code, f"op{len(self._namespace)}")
        self._namespace[op.label] = op
        return op

    def constant(self, value: object) -> str:
        if value is None or isinstance(value, int):
            return f"({value})"
        name = f"k{len(self._namespace)}"
        self._namespace[name] = value
        return name

    def begin(self, op: Op) -> None:
        if self._open:
            self.jump(op)
        self._open, self._bodies[op] = op, []
        self._describe(op)

    def emit(self, line: str) -> None:
        lines = self._bodies[self.op]
        lines.append(line)
        if len(lines) > _MOST_LINES:
            self.begin(self.label())

    def leave(self, line: str) -> None:
        """Emit a line that does not come back."""
        self._bodies[self.op].append(line)
        self._open = None

    def jump(self, op: Op) -> None:
        if self._open:
            self.leave(f"return {op.label}")

    def jump_unless(self, condition: str, op: Op) -> None:
        self.emit(f"if not {condition}: return {op.label}")

    def reserve(self, register: int) -> str:
        """Make a register the top of the stack."""
        self.height = register + 1
        self._size = max(self._size, self.height)
        return f"f[{register}]"

    def store(self, register: int, expression: str) -> str:
        name = self.reserve(register)
        if expression != name:
            self.emit(f"{name} = {expression}")
        return name

    def step(self, step: Step, node: Node | None, subject: str | None = None, name: str = "") -> Op:
        """Open an operation that begins with an atomic step. Its operands must be in registers, or pure."""
        op = self._fresh()
        op.step, op.node, op.name = step, node, name
        if subject:
            self._subjects[op] = subject
        return op

    def statement(self, node: Node) -> None:
        """Open an operation at which a debugger can stop."""
        self.node = node
        self._fresh().starts_statement = True

    def resume_after(self, op: Op, line: str, register: int) -> str:
        """End a call's operation, and open the one at which its value has arrived in a register."""
        self.leave(line)
        op.result, op.resume = register, self.label()
        name = self.reserve(register)
        self.begin(op.resume)
        return name

    def finish(self) -> Code:
        source = [
            f"def run_{op.label}(m, t, f):\n " + "\n ".join(lines or ["pass"])
            for op, lines in self._bodies.items()
        ]
        source += [f"def subject_{op.label}(f): return {subject}" for op, subject in self._subjects.items()]
        exec(compile("\n".join(source), "<fickle>", "exec"), self._namespace)
        for op in self._bodies:
            op.run = self._namespace[f"run_{op.label}"]
            op.subject = self._namespace.get(f"subject_{op.label}")
        self.code.entry = next(iter(self._bodies))
        self.code.padding = [None] * (self._size - 1)
        return self.code

    def _fresh(self) -> Op:
        op = self.op
        if self._bodies[op] or op.step or op.starts_statement:
            self.begin(self.label())
        else:
            self._describe(op)
        return self.op

    def _describe(self, op: Op) -> None:
        op.height, op.handler, op.variables, op.node = self.height, self.handler, self.variables, self.node
        op.loops = self.loops
