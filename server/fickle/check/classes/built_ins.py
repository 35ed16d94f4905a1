"""The classes that every program has."""

from __future__ import annotations

from ..model.effects import NO_EFFECT
from ..model.symbols import CONSTRUCTOR, Class, Members, Method, Order
from ..model.types import STRING, VOID, Type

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
    """Create the built-in classes, by name. Each program needs its own, since a class knows its
    subclasses.
    """
    classes: dict[str, Class] = {}
    for name, above in _SUPERCLASSES.items():
        cls = classes[name] = Class(name, scope=None, decl=None, order=Order(), build_members=_members)
        if above:
            cls.superclass = cls.declared_superclass = classes[above]
            cls.superclass.extenders.add(cls)
            cls.depth = cls.superclass.depth + 1
    return classes


def effectless_method(owner: Class, name: str, result: Type, *parameters: tuple[str, Type]) -> Method:
    """Create a built-in method or constructor that is declared to have no effect."""
    method = Method(owner, name, decl=None, result=result, parameters=parameters)
    method.declared_phi, method.declared_effect = NO_EFFECT.phi, NO_EFFECT
    return method


def _members(cls: Class) -> Members:
    """Create the members of a built-in class. Every one but `Object` is an exception with a message."""
    parameters = [("message", STRING)] if cls.superclass else []
    members = Members(effectless_method(cls, CONSTRUCTOR, VOID, *parameters))
    if cls.name == "Exception":
        members.methods["getMessage"] = Method(cls, "getMessage", decl=None, result=STRING)
    return members
