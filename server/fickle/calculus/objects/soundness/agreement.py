"""Widening, and the agreement of values and heaps with types.

This is Figure 2 of Drossopoulou, Damiani, Dezani-Ciancaglini and Giannini, *Fickle: Dynamic Object
Re-classification*. Integers and strings agree with their types as truth values do with `bool`.
"""

from __future__ import annotations

from ....check.model.symbols import Class
from ....check.model.types import BOOL, ERROR, INT, NULL, STRING, VOID, ArrayType, Type
from ....source.wording import a
from ..state import Array, World
from ..terms import Address, Expr
from .findings import PremiseError, line_of, no_rule_for

ANY = Type("any")
"""The type of a member of `null`. The paper lets `null` have any class, so its member may have any type."""
_BASE_TYPES: dict[type, Type] = {bool: BOOL, int: INT, str: STRING, type(None): NULL, tuple: VOID}


def widens(narrow: Type, wide: Type) -> bool:
    """Whether P ⊢ narrow ≤ wide."""
    if isinstance(narrow, Class):
        return isinstance(wide, Class) and narrow.is_subclass_of(wide)
    return narrow is wide or narrow is ANY or (narrow is NULL and isinstance(wide, Class | ArrayType))


def least_upper_bound(one: Class, other: Class) -> Class:
    """Give one ⊔ other, the nearest class that both widen to."""
    return next(above for above in one.ancestors() if widens(other, above))


def type_of_value(world: World, value: object) -> Type:
    """Give the least type that a value agrees with, which for an address is its object's present class.

    Raise `NotCoveredError` for an array.
    """
    if not isinstance(value, Address):
        return _BASE_TYPES[type(value)]
    target = world.heap[value]
    if isinstance(target, Array):
        raise no_rule_for("arrays")
    cls: Class = target.cls
    return cls


def variable_type(declared: Type, holder: str, term: Expr | None = None) -> Type:
    """Give back `declared`, or raise `PremiseError` if no variable may have that type (P ⊢ t ◇vt).

    `holder` describes the variable or field, for the message. The class table has the error type in the place
    of a state class, or of a class that does not exist.
    """
    if declared is ERROR:
        raise PremiseError(
            f"P ⊢ t ◇vt fails: the type of {holder} is a state class or unknown{line_of(term)}"
        )
    return declared


def require_agreement(world: World, value: object, declared: Type, holder: str) -> None:
    """Require P, χ ⊢ value ◁ declared, of the value in the field or variable that `holder` describes."""
    actual = type_of_value(world, value)
    if not widens(actual, variable_type(declared, holder)):
        shown = value if isinstance(value, Address) else "its value"
        raise PremiseError(f"{shown} ◁ {declared} fails, since {holder} holds {a(actual)}")


def require_object_agrees(world: World, address: Address) -> None:
    """Require that an object has every field of its class, with a value that agrees with the field's type."""
    cls = type_of_value(world, address)
    assert isinstance(cls, Class)
    fields = world.heap[address].fields
    for name, field in cls.all_fields().items():
        if name not in fields:
            raise PremiseError(f"{address} is {a(cls)}, but has no field `{name}`")
        require_agreement(world, fields[name], field.type, f"{address}.{name}")
