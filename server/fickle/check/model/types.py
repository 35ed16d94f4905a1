"""Types other than classes. Every type exists once, so types compare by identity."""

from __future__ import annotations


class Type:
    __slots__ = ("_array", "name")

    def __init__(self, name: str) -> None:
        self.name = name
        self._array: ArrayType | None = None

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<{self}>"

    def array(self) -> Type:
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
ERROR = Type("?")
"""The type of whatever has been reported already. It fits anywhere and has every member."""

CNAME = Type("cname")
CDEC = Type("cdec")
CLASS = Type("class")
METATYPES = {meta.name: meta for meta in (CNAME, CDEC, CLASS)}
"""Only an MCL loader program has these."""

VALUE_TYPES = (INT, BOOL, STRING)
BUILT_IN_TYPES = {"int": INT, "bool": BOOL, "boolean": BOOL, "String": STRING, "void": VOID}


def innermost(of: Type) -> Type:
    while isinstance(of, ArrayType):
        of = of.element
    return of
