"""What is known about the whole program, and how its objects look in Java.

A Java object cannot change its class. So a Fickle object is two Java objects: its *identity*, which variables
hold, and its *implementor*, which has the class and the fields that the object has at present. The identity's
field `imp` is the implementor, whose field `id` leads back. A re-classification puts a new implementor in
`imp`. Thus `tap.open()` becomes `((Tap) tap.imp).open()`, and `this` becomes `this.id`.

A StateJ object never changes class, so there a variable holds the implementor itself.
"""

from __future__ import annotations

from collections import defaultdict
from functools import cache, partial

from ...check.model.symbols import Class, Field, Method
from ...check.model.types import BOOL, INT, STRING, VOID, ArrayType, Type
from ...machine.compile.bodies import image_of
from ...project.linking import Linked
from ...source.dialect import Dialect
from ...source.place import Place
from ...syntax.marks import MAY_WAIT
from .. import UntranslatableError
from .names import Names, method_name
from .text import Block, Does, Expr

_PRIMITIVES = {INT: "int", BOOL: "boolean", STRING: "String", VOID: "void"}


class Unit:
    """One program that is being translated, and what its bodies have so far added to its classes."""

    def __init__(self, linked: Linked, is_fifo: bool) -> None:
        self.program = linked.program
        self.built_ins = linked.program.table.built_ins
        self.classes = [*self.built_ins.values(), *linked.classes]
        self.names = Names([*self.built_ins.values()], linked.classes)
        self.has_identities = linked.file.dialect is Dialect.FICKLE
        """Whether variables hold an `Identity`, as in Fickle, rather than the object, as in StateJ."""
        self.is_fifo = is_fifo
        """Whether StateJ's waiting threads go on in the order in which they came."""
        self.spawns: dict[str, list[Block]] = {}
        """The Java class for each `spawn` translated so far: its members, by its name."""
        self.helpers: dict[Class, dict[str, Block]] = defaultdict(dict)
        """Methods that some body turned out to need in a class, by name."""
        self.most_variables = 0
        """The largest number of Java locals in any method translated so far."""
        self._has_stand_in: dict[Method, bool] = {}
        self._image = cache(partial(image_of, linked))
        self._mentions_mark = cache(lambda text: MAY_WAIT.encode() in text.data)
        self._included = set(self.classes)
        self._above_roots = {above for cls in linked.classes if cls.root is cls for above in cls.ancestors()}

    def type(self, of: Type) -> str:
        """Write the Java type of a variable that has the Fickle type `of`."""
        dimensions = 0
        while isinstance(of, ArrayType):
            of, dimensions = of.element, dimensions + 1
        if dimensions > 255:
            raise UntranslatableError("a Java array has at most 255 dimensions", is_limit=True)
        if isinstance(of, Class):
            return ("Identity" if self.has_identities else self.names.of(of)) + "[]" * dimensions
        return _PRIMITIVES[of] + "[]" * dimensions

    def subclasses(self, cls: Class) -> list[Class]:
        """List the direct subclasses that belong to this program.

        Other files of the project may have more.
        """
        return [below for below in cls.subclasses() if below in self._included]

    def descendants(self, cls: Class) -> list[Class]:
        """List the direct and indirect subclasses that belong to this program."""
        return [below for below in cls.descendants() if below in self._included]

    def overriders(self, cls: Class, name: str) -> list[Class]:
        """List the nearest classes below `cls` that declare a method of this name."""
        found, below = [], self.subclasses(cls)
        for other in below:
            if name in other.members.methods:
                found.append(other)
            else:
                below += self.subclasses(other)
        return found

    def may_change_class(self, cls: Class) -> bool:
        """Tell whether an object that runs a method of `cls` may be re-classified.

        Java's `this` may then be an implementor that has been replaced.
        """
        return self.has_identities and (cls.root is not None or cls in self._above_roots)

    def possible_bodies(self, callee: Method) -> list[Method]:
        """List the methods that a call of `callee` may run: itself, and all that override it."""
        below = [] if callee.is_static or callee.is_constructor else self.descendants(callee.owner)
        return [callee, *[body for cls in below if (body := cls.members.methods.get(callee.name))]]

    def has_stand_in(self, method: Method) -> bool:
        """Tell whether Java callers reach a method through a wrapper, and must not run its body directly.

        That is so if the call may have to wait for γ, or the caller's implementor may have been replaced.
        """
        if not self.has_identities:
            return False
        top = method if method.is_static else topmost(method)
        if top not in self._has_stand_in:
            may_be_stale = not top.is_static and self.may_change_class(top.owner)
            effects = [self.program.effect_of(body) for body in self.possible_bodies(top)]
            self._has_stand_in[top] = may_be_stale or any(effect.roots for effect in effects)
        return self._has_stand_in[top]

    def body_name(self, method: Method) -> str:
        """Give the name of the Java method that holds the code of a method or constructor."""
        if method.is_constructor:
            return self.names.constructor(method.owner)
        return ("$body_" if self.has_stand_in(method) else "") + method_name(method.name)

    def body_access(self, method: Method) -> str:
        """Write the access modifier of the Java method that holds the code of a method or constructor."""
        return "" if method.is_constructor or self.has_stand_in(method) else access(method)

    def blank(self, cls: Class) -> str:
        """Write the Java that makes an implementor with initial values, and runs no constructor."""
        return f"new {self.names.of(cls)}({blank_arguments(cls)})"

    def is_copied_while_shared(self, field: Field) -> bool:
        """Tell whether one thread may write the field while another copies it to a new implementor."""
        return self.may_change_class(field.owner) and not field.owner.is_state

    def is_marked(self, call: Place) -> bool:
        """Tell whether the machine takes a call to be marked `//~ may-wait`.

        That matters only in StateJ, since no Fickle program can deadlock.
        """
        if self.has_identities or not self._mentions_mark(call.span.source.text):
            return False
        return self._image().is_marked(call.span)

    def has_lock(self, cls: Class) -> bool:
        """Tell whether `cls` is a StateJ state class, whose objects each have a lock."""
        return not self.has_identities and cls.kind == "state"

    def reference(self, implementor: str) -> str:
        """Give the Java for what a variable holds, from the Java for the object's implementor."""
        return f"{implementor}.id" if self.has_identities else implementor

    def this(self, host: Class) -> Expr:
        """Give the Java expression for Fickle's `this` in a method of `host`."""
        return Expr(self.reference("this"), host, Does.NOTHING)

    def is_this(self, value: Expr) -> bool:
        """Tell whether the expression is the translation of `this`."""
        return value.text == self.reference("this")

    def this_as(self, host: Class, cls: Class) -> str:
        """Write Java's `this` as an object of `cls`, in a method of `host`.

        It needs a cast if `cls` is below `host`, as it may be after an `instanceof`.
        """
        return "this" if host.is_subclass_of(cls) else f"(({self.names.of(cls)}) this)"

    def implementor(self, value: Expr, owner: Class) -> str:
        """Write the Java that finds the present implementor of `value`, typed so that it has the members of
        `owner`.
        """
        if not self.has_identities:
            return value.as_operand()
        if self.is_this(value) and isinstance(value.type, Class) and not self.may_change_class(value.type):
            return self.this_as(value.type, owner)
        return f"(({self.names.of(owner)}) {value.as_operand()}.imp)"

    def parameter_names(self, method: Method) -> list[str]:
        return [self.names.variable(name) for name, _ in method.parameters]

    def parameter_list(self, method: Method) -> list[str]:
        """List the Java declarations of a method's parameters, such as `int n`."""
        return [f"{self.type(of)} {self.names.variable(name)}" for name, of in method.parameters]

    def result(self, method: Method) -> str:
        """Write the Java result type of a method.

        That of a constructor is its class, since it returns the object.
        """
        return self.type(method.owner if method.is_constructor else method.result)

    def header(self, method: Method, name: str) -> str:
        """Write the header of a Java method called `name` that has the signature of `method`."""
        return f"{self.result(method)} {name}({', '.join(self.parameter_list(method))})"

    def pass_on(self, method: Method, callee: str) -> Block:
        """Give a body that passes the parameters of `method` to the Java method `callee`, and returns its
        result.
        """
        call, block = f"{callee}({', '.join(self.parameter_names(method))});", Block()
        if self.result(method) == "void":
            block.add(call)
        else:
            block.close(f"return {call}")
        return block


def topmost(method: Method) -> Method:
    """Give the highest method in the hierarchy that `method` overrides, or itself if it overrides none."""
    while above := method.overridden():
        method = above
    return method


def access(method: Method) -> str:
    """Write `public `, or nothing for a private method, which the class of a `spawn` may have to call."""
    namesakes = [cls.members.methods.get(method.name) for cls in method.owner.ancestors()]
    return "" if all(one.is_private for one in [method, *namesakes] if one) else "public "


def blank_count(cls: Class) -> int:
    """Give the number of parameters of the class's Java constructor that runs none of the program's code.

    It differs from that of the program's own constructor, or an argument `null` would suit both.
    """
    constructor = cls.members.constructor
    return 0 if constructor.is_trivial_constructor else 2 if len(constructor.parameters) == 1 else 1


def blank_arguments(cls: Class) -> str:
    """Write the arguments that choose the class's Java constructor that runs none of the program's code."""
    return ", ".join(["Fickle.BLANK"] * blank_count(cls))
