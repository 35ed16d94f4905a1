"""The classes that every program has."""

from __future__ import annotations

from ..model.effects import NO_EFFECT
from ..model.symbols import CONSTRUCTOR, Class, Members, Method
from ..model.types import STRING, VOID

_SUPERCLASSES = {
    "Object": None,
    "Exception": "Object",
    "RuntimeException": "Exception",
    "NullPointerException": "RuntimeException",
    "ArithmeticException": "RuntimeException",
    "IndexOutOfBoundsException": "RuntimeException",
}

BUILT_IN_CLASS_NAMES = frozenset({*_SUPERCLASSES, "String"})
BUILT_IN_EXCEPTIONS = frozenset(name for name, above in _SUPERCLASSES.items() if above)


def built_in_classes() -> dict[str, Class]:
    """A new set for each program, since a class knows its subclasses."""
    classes: dict[str, Class] = {}
    for name, above in _SUPERCLASSES.items():
        cls = classes[name] = Class(name, None, None, _members)
        if above:
            cls.superclass = cls.declared_superclass = classes[above]
            cls.superclass.extenders.add(cls)
            cls.depth = cls.superclass.depth + 1
    return classes


def _members(cls: Class) -> Members:
    parameters = (("message", STRING),) if cls.superclass else ()
    constructor = Method(
        cls, CONSTRUCTOR, None, VOID, parameters, declared_phi=NO_EFFECT.phi, declared=NO_EFFECT
    )
    members = Members(constructor)
    if cls.name == "Exception":
        members.methods["getMessage"] = Method(cls, "getMessage", None, STRING)
    return members
