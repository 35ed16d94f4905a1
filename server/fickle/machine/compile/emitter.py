"""Builds the operations of one body, as Python functions.

Local computation is inline in an operation's function, and each atomic step is a call of its rule. At most
one operation is *open*, and lines are added to that one. The generated text holds only numbers and names of
our own: whatever comes from the program is passed in as a constant.
"""

from __future__ import annotations

from typing import Any

from ...syntax.nodes import Loop, Node
from ..runtime import calls, rules
from ..runtime.code import Code, Handler, Op, Step, Variable
from ..runtime.reaching import ReachRecorder

_RULES = {name: value for module in (rules, calls) for name, value in vars(module).items() if callable(value)}
"""The runtime's functions that generated code can call, by their names."""
_MOST_LINES = 200


class Emitter:
    """Collects the lines of each operation of one body, and at last makes functions of them.

    Each operation records the `height`, `handler`, `variables`, `node` and `loops` that hold when it is
    opened.
    """

    def __init__(self, code: Code) -> None:
        self.code = code
        self.height = code.arity
        """The number of registers in use."""
        self.handler: Handler | None = None
        self.variables: Variable | None = None
        self.node: Node | None = None
        """The statement that is being compiled."""
        self.loops: tuple[Loop, ...] = ()
        self._frame_size = code.arity
        self._namespace: dict[str, Any] = dict(_RULES, ReachRecorder=ReachRecorder)
        """The globals of the generated code: the rules, the operations and the constants."""
        self._lines: dict[Op, list[str]] = {}
        self._first_lines: dict[Op, list[str]] = {}
        """The lines that record statements at the very start of an operation, before even its step."""
        self._subjects: dict[Op, str] = {}
        self._open: Op | None = None

    @property
    def op(self) -> Op:
        """Give the open operation. After a jump this opens a new one, which nothing reaches."""
        if self._open is None:
            self.begin(self.label())
        assert self._open
        return self._open

    def label(self) -> Op:
        """Make an operation that jumps can name already, and that `begin` opens later."""
        op = Op(self.code, f"op{len(self._namespace)}")
        self._namespace[op.label] = op
        return op

    def constant(self, value: object) -> str:
        """Give Python text for a value: a literal for None, a number or a bool, and otherwise a new name."""
        if value is None or isinstance(value, int):
            return f"({value})"
        name = f"k{len(self._namespace)}"
        self._namespace[name] = value
        return name

    def begin(self, op: Op) -> None:
        """Open an operation that `label` made. If another is still open, it ends by jumping to this one."""
        if self._open:
            self.jump(op)
        self._open, self._lines[op] = op, []
        self._record_context(op)

    def emit(self, line: str) -> None:
        """Add a line to the open operation. One that grows too long goes on in a new operation."""
        lines = self._lines[self.op]
        lines.append(line)
        if len(lines) > _MOST_LINES:
            self.begin(self.label())

    def leave(self, line: str) -> None:
        """Close the open operation with a last line, which returns or raises."""
        self._lines[self.op].append(line)
        self._open = None

    def jump(self, op: Op) -> None:
        """Close the open operation, if there is one, with a jump to `op`."""
        if self._open:
            self.leave(f"return {op.label}")

    def jump_unless(self, condition: str, op: Op) -> None:
        """Emit a line that jumps to `op` if the condition is false."""
        self.emit(f"if not {condition}: return {op.label}")

    def reserve(self, register: int) -> str:
        """Make a register the top of the stack, which frees all above it, and give its Python text."""
        self.height = register + 1
        self._frame_size = max(self._frame_size, self.height)
        return f"f[{register}]"

    def store(self, register: int, expression: str) -> str:
        """Put a value into a register, make that the top of the stack, and give its Python text."""
        name = self.reserve(register)
        if expression != name:
            self.emit(f"{name} = {expression}")
        return name

    def step(self, step: Step, node: Node | None, subject: str | None = None, member_name: str = "") -> Op:
        """Open an operation that begins with an atomic step, and give it. The caller emits the step's line.

        The step's operands must already be compiled. `subject` is the value of the object that the step acts
        on.
        """
        op = self._fresh_op()
        op.step, op.node, op.member_name = step, node, member_name
        if subject:
            self._subjects[op] = subject
        return op

    def mark_statement(self) -> None:
        """Open an operation at which a debugger can stop."""
        self._fresh_op().starts_statement = True

    def record_reaching(self, statement: Node) -> None:
        """Emit the line by which a search learns that a thread has come to this statement.

        The line never makes an operation of its own, so it changes no step and slows a plain run very little.
        """
        op, node, anchor = self.op, self.constant(statement), self.constant(self.code.anchor)
        lines = self._lines[op] or self._first_lines.setdefault(op, [])
        lines.append(f"if type(m) is ReachRecorder: m.reached[{node}] = {anchor}")

    def resume_after(self, op: Op, line: str, register: int) -> str:
        """Close the operation of a call or `spawn` with `line`, and open the one that follows it.

        The result arrives in `register`, whose Python text this gives.
        """
        self.leave(line)
        op.result, op.resume = register, self.label()
        name = self.reserve(register)
        self.begin(op.resume)
        return name

    def finish(self) -> Code:
        """Run the generated text through Python, hand each operation its functions, and give the body."""
        source = [
            f"def run_{op.label}(m, t, f):\n " + "\n ".join(self._first_lines.get(op, []) + lines or ["pass"])
            for op, lines in self._lines.items()
        ]
        source += [f"def subject_{op.label}(f): return {subject}" for op, subject in self._subjects.items()]
        exec(compile("\n".join(source), "<fickle>", "exec"), self._namespace)
        for op in self._lines:
            op.run = self._namespace[f"run_{op.label}"]
            op.subject = self._namespace.get(f"subject_{op.label}")
        self.code.entry = next(iter(self._lines))
        self.code.padding = [None] * (self._frame_size - 1)
        return self.code

    def _fresh_op(self) -> Op:
        """Give an open operation that has no lines and no purpose yet, opening a new one if need be."""
        op = self.op
        if self._lines[op] or op.step or op.starts_statement:
            self.begin(self.label())
        else:
            self._record_context(op)
        return self.op

    def _record_context(self, op: Op) -> None:
        """Record in an operation the registers, handlers, locals, statement and loops at this point."""
        op.height, op.handler, op.variables, op.node = self.height, self.handler, self.variables, self.node
        op.loops = self.loops
