"""Writes the members through which a Java program uses the translated classes.

Such a caller is like top-level code: it holds no part of γ, and knows nothing of an object's present class.
So where a Fickle method needs either, its code is in `$body_open`, and `open` is a *stand-in*, which waits
for γ and finds the present implementor. A Java program can then keep any implementor, and use it as if it
were the object.
"""

from __future__ import annotations

from ...check.model.symbols import Class, Method
from . import gamma
from .names import method_name
from .text import Block, braced, literal
from .unit import Unit, access, blank_arguments, blank_count, topmost


def constructors(unit: Unit, cls: Class) -> list[Block]:
    """Write a Java constructor that runs the class's own, and one that leaves the object blank.

    An abstract class gets only the second. None is written if the class's own does nothing, since Java's
    default constructor then does for both.
    """
    constructor, name = cls.members.constructor, unit.names.of(cls)
    if constructor.is_trivial_constructor:
        return []
    assert cls.superclass
    unused = ", ".join(f"Fickle.Blank $blank{index}" for index in range(blank_count(cls)))
    blank = braced(f"{name}({unused})", Block(f"super({blank_arguments(cls.superclass)});"))
    if cls.is_abstract:
        return [blank]
    run = Block(f"this.{unit.body_name(constructor)}({', '.join(unit.parameter_names(constructor))});")
    body = Block(f"this({blank_arguments(cls)});")
    body.extend(gamma.holding(unit, unit.program.effect_of(constructor), run) if unit.has_identities else run)
    return [
        braced(f"{access(constructor)}{name}({', '.join(unit.parameter_list(constructor))})", body),
        blank,
    ]


def stand_ins(unit: Unit, cls: Class) -> list[Block]:
    """Write a stand-in for each method of the class that needs one, and does not inherit it."""
    firsts = [m for m in cls.members.methods.values() if m.is_static or topmost(m) is m]
    return [_stand_in(unit, method) for method in firsts if unit.has_stand_in(method)]


def _stand_in(unit: Unit, method: Method) -> Block:
    """Write the Java method that has the name of `method`, and calls it as top-level code would."""
    arguments, callee = unit.parameter_names(method), gamma.entry(unit, method)
    if callee is None:
        callee = f"(({unit.names.of(method.owner)}) this.id.imp).{unit.body_name(method)}"
    elif not method.is_static:
        arguments.insert(0, "this.id")
    call = f"{callee}({', '.join(arguments)});"
    modifiers = access(method) + ("static " if method.is_static else "final ")
    body = Block(call if unit.result(method) == "void" else f"return {call}")
    return braced(modifiers + unit.header(method, method_name(method.name)), body)


def object_methods(unit: Unit, cls: Class) -> list[Block]:
    """Write `toString`, and in Fickle's `Object` also `equals` and `hashCode`. All go by the identity."""
    name = literal(cls.name).text
    if unit.has_identities and cls.root:
        name = f"this.id.imp == this ? {name} : this.id.toString()"
    found = [braced("public String toString()", Block(f"return {name};"))]
    if unit.has_identities and cls.superclass is None:
        is_same = f"$other instanceof {unit.names.of(cls)} $object && $object.id == this.id"
        found.append(braced("public final boolean equals(Object $other)", Block(f"return {is_same};")))
        found.append(braced("public final int hashCode()", Block("return this.id.hashCode();")))
    return found
