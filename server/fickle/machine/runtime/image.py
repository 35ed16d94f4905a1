"""A linked program as the machine needs it: shapes and code, each made when first used."""

from __future__ import annotations

from collections.abc import Callable

from ...check.model.symbols import Body, Class, Method
from ...check.model.types import Type
from ...check.statej.selection import select, states_of
from ...project.linking import Linked
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from .code import Code, Methods, Shape
from .heap import LOCK, MESSAGE, initial_field_value


class Image:
    """Holds no state of a run, so any number of machines can share it. They need `deep_recursion`."""

    def __init__(
        self, linked: Linked, compile_body: Callable[[Image, Body], Code], for_debugging: bool
    ) -> None:
        self._compile_body = compile_body
        self.program = linked.program
        self.environment = linked.environment
        self.dialect = linked.file.dialect
        self.is_well_typed = not linked.errors
        self.roots = {cls.root for cls in linked.classes if cls.root}
        self.for_debugging = for_debugging
        """Then each statement starts an operation. The atomic steps are the same either way."""
        self.arrays: dict[tuple[Type, Dialect | None], Shape] = {}
        self._shapes: dict[tuple[Class, str | None], Shape] = {}
        self._code: dict[Method, Code] = {}
        with deep_recursion():
            self.main = compile_body(self, linked.main) if linked.main else None

    def code(self, method: Method) -> Code:
        code = self._code.get(method)
        if code is None:
            code = self._code[method] = self._compile_body(self, method)
        return code

    def shape(self, cls: Class, state: str | None = None) -> Shape:
        shape = self._shapes.get((cls, state))
        if shape is None:
            shape = self._shapes[cls, state] = self._lay_out(cls, state)
        return shape

    def _lay_out(self, cls: Class, state: str | None) -> Shape:
        """Superclasses' fields come first, so those that a `⇓` keeps are a prefix."""
        shape = Shape(cls, state)
        shape.has_lock = self.dialect is Dialect.STATEJ and cls.kind == "state"
        if shape.has_lock:
            shape.add(LOCK, False)
        if cls.is_subclass_of(self.program.table.built_ins["Exception"]):
            shape.add(MESSAGE, "")
        shape.kept = len(shape.initial)
        for field in cls.all_fields().values():
            if not field.is_attribute:
                shape.add(field.name, initial_field_value(field))
                shape.kept += not field.owner.is_state
            if shape.has_lock and field.owner.kind:
                shape.guarded.add(field.name)
        declared = states_of(cls).get(state) if state else None
        for name, _ in declared.attributes if declared else ():
            shape.add(name, None)

        def find(name: str) -> Code | None:
            method = select(cls, state, name) if shape.has_lock else cls.find_method(name)
            return self.code(method) if method else None

        shape.methods = Methods(find)
        return shape
