"""Types other than classes. Every type exists once, so types compare by identity."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(slots=True, eq=False, repr=False)
class Type:
    """A built-in type, and the base of array types and classes."""

    name: str
    _array: ArrayType | None = field(default=None, init=False)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<{self}>"

    def array(self) -> Type:
        """Give the type of arrays of this type. An array of the error type is the error type."""
        if self is ERROR:
            return self
        if self._array is None:
            self._array = ArrayType(self)
        return self._array


class ArrayType(Type):
    __slots__ = ("element",)

    def __init__(self, element: Type) -> None:
        super().__init__(f"{element}[]")
        self.element = element


INT = Type("int")
BOOL = Type("bool")
STRING = Type("String")
VOID = Type("void")
NULL = Type("null")
NEVER = Type("never")
"""The type of code that never finishes normally, such as `return`. It fits anywhere."""
ERROR = Type("?")
"""The type of whatever has been reported already. It fits anywhere and has every member."""

CNAME = Type("cname")
CDEC = Type("cdec")
CLASS = Type("class")
METATYPES = {meta.name: meta for meta in (CNAME, CDEC, CLASS)}
"""The types that only an MCL loader program has, by name."""

VALUE_TYPES = (INT, BOOL, STRING)
BUILT_IN_TYPES = {"int": INT, "bool": BOOL, "boolean": BOOL, "String": STRING, "void": VOID}


def innermost(of: Type) -> Type:
    """Strip all array dimensions from a type, so that `int[][]` gives `int`."""
    while isinstance(of, ArrayType):
        of = of.element
    return of
