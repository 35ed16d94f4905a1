"""A linked program in the form that the machine needs."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from ...check.model.symbols import Body, Class, Method
from ...check.model.types import Type
from ...check.statej.selection import select, states_of
from ...project.linking import Linked
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.place import Span
from ...syntax.marks import lines_that_may_wait
from .code import Code, Methods, Shape
from .heap import LOCK, MESSAGE, initial_field_value


class Image:
    """The shapes and the compiled code of one program, each of which is made when it is first used.

    An image holds no state of a run, so any number of machines can share it. Since a step may compile a
    method, they must run under `deep_recursion`.
    """

    def __init__(
        self, linked: Linked, compile_body: Callable[[Image, Body], Code], for_debugging: bool
    ) -> None:
        self.program = linked.program
        self.environment = linked.environment
        """MCL's loading environment λ, if the program has loaders."""
        self.dialect = linked.file.dialect
        self.is_well_typed = not linked.errors
        self.roots = {cls.root for cls in linked.classes if cls.root}
        self.for_debugging = for_debugging
        """Whether each statement starts an operation. The atomic steps are the same either way."""
        self.arrays: dict[tuple[Type, Dialect | None], Shape] = {}
        """The one shape of each type of array, in each dialect."""
        self.code: Callable[[Method], Code] = cache(partial(compile_body, self))
        """A function that gives the one compiled body of a method."""
        self._shape = cache(self._lay_out)
        self._marked_lines = cache(lines_that_may_wait)
        with deep_recursion():
            self.main = compile_body(self, linked.main) if linked.main else None

    def shape(self, cls: Class, state: str | None = None) -> Shape:
        """Give the one shape that all objects of this class have while in this StateJ state, if any."""
        return self._shape(cls, state)

    def is_marked(self, span: Span | None) -> bool:
        """Tell whether a call, or the head of a loop, begins or ends on a line with `//~ may-wait`."""
        if span is None:
            return False
        text = span.source.text
        lines = self._marked_lines(text)
        return bool(lines) and (text.line_of(span.start) in lines or text.line_of(span.end) in lines)

    def _lay_out(self, cls: Class, state: str | None) -> Shape:
        """Make the shape for a class and a state.

        The hidden slots come first, then the fields from the topmost superclass down, and last the state's
        attributes. So the slots that a `⇓` or a transition keeps are a prefix.
        """
        shape = Shape(cls, state)
        shape.has_lock = self.dialect is Dialect.STATEJ and cls.kind == "state"
        if shape.has_lock:
            shape.add_slot(LOCK, False)
        if cls.is_subclass_of(self.program.table.built_ins["Exception"]):
            shape.add_slot(MESSAGE, "")
        shape.kept = len(shape.initial)
        for field in cls.all_fields().values():
            if not field.is_attribute:
                shape.add_slot(field.name, initial_field_value(field))
                shape.kept += not field.owner.is_state
            if shape.has_lock and field.owner.kind:
                shape.guarded.add(field.name)
        declared = states_of(cls).get(state) if state else None
        for name, _ in declared.attributes if declared else ():
            shape.add_slot(name, None)

        def find(name: str) -> Code | None:
            method = select(cls, state, name) if shape.has_lock else cls.find_method(name)
            return self.code(method) if method else None

        shape.methods = Methods(find)
        return shape
