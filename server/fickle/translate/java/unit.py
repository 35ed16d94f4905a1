"""What is known about the whole program, and how its objects look in Java.

In Fickle a variable holds an `Identity`, whose `imp` is an object of the class that it has now. A
StateJ object never changes class, so there a variable holds the object itself.
"""

from __future__ import annotations

from collections import defaultdict

from ...check.model.symbols import Class, Field, Method
from ...check.model.types import BOOL, INT, STRING, VOID, ArrayType, Type
from ...project.linking import Linked
from ...source.dialect import Dialect
from ...syntax import nodes as n
from .. import UntranslatableError
from .names import Names
from .text import Block, Does, Expr

_PRIMITIVES = {INT: "int", BOOL: "boolean", STRING: "String", VOID: "void"}


class Unit:
    def __init__(self, linked: Linked, is_fifo: bool) -> None:
        self.program = linked.program
        self.built_ins = linked.program.table.built_ins
        self.classes = [*self.built_ins.values(), *linked.classes]
        self.names = Names([*self.built_ins.values()], linked.classes)
        self.has_identities = linked.file.dialect is Dialect.FICKLE
        self.is_fifo = is_fifo
        self.has_threads = _spawns(linked)
        self.spawns: dict[str, list[Block]] = {}
        """The members of the class for each `spawn`."""
        self.helpers: dict[Class, dict[str, Block]] = defaultdict(dict)
        """Methods that some body turned out to need in a class, by name."""
        self.most_variables = 0
        """In any one method so far."""
        self._included = set(self.classes)
        self._above_roots = {above for cls in linked.classes if cls.root is cls for above in cls.ancestors()}

    def type(self, of: Type) -> str:
        dimensions = 0
        while isinstance(of, ArrayType):
            of, dimensions = of.element, dimensions + 1
        if dimensions > 255:
            raise UntranslatableError("a Java array has at most 255 dimensions", is_limit=True)
        if isinstance(of, Class):
            return ("Identity" if self.has_identities else self.names.of(of)) + "[]" * dimensions
        return _PRIMITIVES[of] + "[]" * dimensions

    def subclasses(self, cls: Class) -> list[Class]:
        """The direct ones. The project may have others, in files that the program does not need."""
        return [below for below in cls.subclasses() if below in self._included]

    def descendants(self, cls: Class) -> list[Class]:
        return [below for below in cls.descendants() if below in self._included]

    def overriders(self, cls: Class, name: str) -> list[Class]:
        """The nearest classes below that declare a method of this name."""
        found, below = [], self.subclasses(cls)
        for other in below:
            if name in other.members.methods:
                found.append(other)
            else:
                below += self.subclasses(other)
        return found

    def may_change_class(self, cls: Class) -> bool:
        """Whether Java's `this` may be an implementor that has been replaced."""
        return self.has_identities and (cls.root is not None or cls in self._above_roots)

    def is_copied_while_shared(self, field: Field) -> bool:
        """Whether one thread may write the field while another copies it to a new implementor."""
        return self.has_threads and self.may_change_class(field.owner) and not field.owner.is_state

    def has_lock(self, cls: Class) -> bool:
        return not self.has_identities and cls.kind == "state"

    def reference(self, implementor: str) -> str:
        return f"{implementor}.id" if self.has_identities else implementor

    def this(self, host: Class) -> Expr:
        return Expr(self.reference("this"), host, Does.NOTHING)

    def is_this(self, value: Expr) -> bool:
        return value.text == self.reference("this")

    def this_as(self, host: Class, cls: Class) -> str:
        """After an `instanceof`, `this` may be known to have a class below that of its method."""
        return "this" if host.is_subclass_of(cls) else f"(({self.names.of(cls)}) this)"

    def implementor(self, value: Expr, owner: Class) -> str:
        """The Java object in which to find the members of `owner`, at the time that this is evaluated."""
        if not self.has_identities:
            return value.at()
        if self.is_this(value) and isinstance(value.type, Class) and not self.may_change_class(value.type):
            return self.this_as(value.type, owner)
        return f"(({self.names.of(owner)}) {value.at()}.imp)"

    def parameter_names(self, method: Method) -> list[str]:
        return [self.names.variable(name) for name, _ in method.parameters]

    def parameter_list(self, method: Method) -> list[str]:
        names = self.parameter_names(method)
        return [f"{self.type(of)} {name}" for (_, of), name in zip(method.parameters, names, strict=True)]

    def result(self, method: Method) -> str:
        """A constructor gives its object."""
        return self.type(method.owner if method.is_constructor else method.result)

    def header(self, method: Method, name: str) -> str:
        return f"{self.result(method)} {name}({', '.join(self.parameter_list(method))})"

    def pass_on(self, method: Method, callee: str) -> Block:
        """A body that gives its parameters to another method, and returns what that does."""
        call, block = f"{callee}({', '.join(self.parameter_names(method))});", Block()
        if self.result(method) == "void":
            block.add(call)
        else:
            block.close(f"return {call}")
        return block


def topmost(method: Method) -> Method:
    """The declaration that all others of this name in the hierarchy override."""
    while above := method.overridden():
        method = above
    return method


def _spawns(linked: Linked) -> bool:
    bodies = [m.decl.body for cls in linked.classes for m in cls.members.written() if m.decl and m.decl.body]
    bodies += [linked.main.anchor.body] if linked.main else []
    return any(isinstance(node, n.Spawn) for body in bodies for node in n.walk(body))
