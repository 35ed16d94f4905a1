"""Runtime expressions and evaluation contexts."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from ...check.model.symbols import Method
from ...source.place import Span
from ...source.wording import indexed


class Form(Enum):
    """Each comment shows the parts, and the label in capitals."""

    VALUE = auto()  # V
    THIS = auto()
    VARIABLE = auto()  # X
    SET_VARIABLE = auto()  # X := e
    DECLARE = auto()  # T X := e
    FIELD = auto()  # e.F
    SET_FIELD = auto()  # e.F := e
    ELEMENT = auto()  # e[e]
    SET_ELEMENT = auto()  # e[e] := e
    LENGTH = auto()  # e.length
    MODIFY = auto()  # the parts of a PLACE, then OPERATOR, then e
    SEQUENCE = auto()  # e; e; …
    IF = auto()  # if e then e else e
    CALL = auto()  # e.M(e, …)
    SUPER = auto()  # super.M(e, …), with `this` as its first part; the label is (superclass, method)
    STATIC = auto()  # METHOD(e, …)
    NEW = auto()  # new CONSTRUCTOR(e, …)
    NEW_ARRAY = auto()  # the label is (array type, initial element)
    RECLASSIFY = auto()  # this⇓C
    TRANSITION = auto()  # e!!S(e, …)
    SPAWN = auto()  # spawn(e), which leaves e to the new thread
    SPAWN_RUN = auto()  # FSJ's spawn(e), which evaluates e
    RET = auto()  # a running body; the label is an `Activation`
    UNLOCK = auto()  # unlock(call)
    OPERATOR = auto()  # OP e, or e OP e
    JOIN = auto()  # e + e; the label has the sides that are objects, to be replaced by their class's name
    SHORT_CIRCUIT = auto()  # e && e, e || e
    INSTANCE_OF = auto()  # e instanceof C
    PRINT = auto()
    ASSERT = auto()
    LOOP = auto()  # condition, body and perhaps an update
    TURN = auto()  # a loop's running body, and what follows it
    BREAK = auto()
    CONTINUE = auto()
    RETURN = auto()
    THROW = auto()
    TRY = auto()  # the body and each handler's; the label has each handler's (class, name)
    WRONG = auto()  # what cannot run in an unchecked program; the label says why


class Expr(NamedTuple):
    form: Form
    parts: tuple[Expr, ...] = ()
    label: Any = None
    span: Span | None = None

    @property
    def values(self) -> list[Any]:
        """Of the parts, where they have been evaluated."""
        return [part.label for part in self.parts]


@dataclass(frozen=True, slots=True)
class Address:
    number: int

    def __str__(self) -> str:
        return indexed("ι", self.number)


class Activation(NamedTuple):
    method: Method
    receiver: Address | None
    counts: bool = False
    """It is returnⁿ, whose call has changed γ."""
    locks: bool = False
    """It is FSJ's `ret`, which holds the receiver's lock."""


Context = list[tuple[Expr, int]]
"""The terms around a hole, outermost first, each with the index of the part that holds the hole."""

UNIT = Expr(Form.VALUE, label=())
"""The value of a statement."""

_EVALUATED = {
    **dict.fromkeys((Form.SPAWN, Form.UNLOCK, Form.LOOP), slice(0)),
    **dict.fromkeys((Form.SEQUENCE, Form.IF, Form.SHORT_CIRCUIT, Form.TURN, Form.TRY), slice(1)),
    Form.MODIFY: slice(-1),
}
"""The grammar of evaluation contexts: which parts may hold the hole. In any other form, all do."""


def value(of: object) -> Expr:
    return Expr(Form.VALUE, label=of)


def sequence(parts: list[Expr], span: Span | None = None) -> Expr:
    if len(parts) < 2:
        return parts[0] if parts else UNIT
    return Expr(Form.SEQUENCE, tuple(parts), span=span)


def decompose(term: Expr) -> tuple[Context, Expr]:
    """The one way to write a term as C[r]: leftmost, innermost."""
    context: Context = []
    while True:
        for index, part in enumerate(term.parts[_EVALUATED.get(term.form, slice(None))]):
            if part.form is not Form.VALUE:
                context.append((term, index))
                term = part
                break
        else:
            return context, term


def plug(context: Context, term: Expr) -> Expr:
    """C[e]."""
    for outer, index in reversed(context):
        term = outer._replace(parts=(*outer.parts[:index], term, *outer.parts[index + 1 :]))
    return term


ASSIGNMENT_TO = {Form.VARIABLE: Form.SET_VARIABLE, Form.FIELD: Form.SET_FIELD, Form.ELEMENT: Form.SET_ELEMENT}
