"""Run-time expressions, and the evaluation contexts that say which part of one is rewritten next.

A term is an `Expr`, which has a form, subterms (its parts) and a label for everything else. Any term can be
written in one way as C[r], where r is the redex and the context C is the term with a hole in the place of r.

For example, `print(1 + 2 * 3)` decomposes into the context `print(1 + □)` and the redex `2 * 3`. A rule
rewrites the redex to `6`, and plugging that into the context gives `print(1 + 6)`.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from ...check.model.symbols import Local, Method
from ...source.place import Span
from ...source.wording import indexed


class Form(Enum):
    """The kinds of term. In each comment, an `e` is a part and what is in capitals is the label.

    A new form needs an entry in `EVALUATED_PARTS`, `choice.RULES` and `showing.GROUPING`, which a test
    checks.
    """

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
    MODIFY = auto()  # p += e or p++; the parts are those of p, then e, and the label is (p, operator)
    SEQUENCE = auto()  # e; e; …
    IF = auto()  # if e then e else e
    CALL = auto()  # e.M(e, …)
    SUPER = auto()  # super.M(e, …), with `this` as its first part; the label is (superclass, method)
    STATIC = auto()  # METHOD(e, …)
    NEW = auto()  # new CONSTRUCTOR(e, …)
    NEW_ARRAY = auto()  # new T[e]; the label is (array type, initial element)
    RECLASSIFY = auto()  # this⇓C
    TRANSITION = auto()  # e!!S(e, …)
    SPAWN = auto()  # spawn(e), which leaves e to the new thread; the label is the body that it stands in
    SPAWN_RUN = auto()  # FSJ's spawn(e), which evaluates e
    RET = auto()  # a running body; the label is an `Activation`
    UNLOCK = auto()  # unlock(call)
    OPERATOR = auto()  # OP e, or e OP e
    JOIN = auto()  # e + e; the label lists the indices of the parts that are objects
    SHORT_CIRCUIT = auto()  # e && e, e || e
    INSTANCE_OF = auto()  # e instanceof C
    PRINT = auto()
    JOIN_THREADS = auto()  # join()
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
    """A run-time expression. `Form` says what the parts and the label are for each form."""

    form: Form
    parts: tuple[Expr, ...] = ()
    label: Any = None
    span: Span | None = None
    local: Local | None = None
    """The declaration of the variable that the term reads or assigns."""

    @property
    def values(self) -> list[Any]:
        """The values of the parts. It has a meaning only for those parts that have been evaluated."""
        return [part.label for part in self.parts]


@dataclass(frozen=True, slots=True)
class Address:
    """The identity of an object or array in the heap, written ι."""

    number: int

    def __str__(self) -> str:
        return indexed("ι", self.number)


class Activation(NamedTuple):
    """A call in progress, which labels the `RET` term around its body."""

    method: Method
    receiver: Address | None
    holds_effect: bool = False
    """Whether the call has entered its effect in γ, which makes the term returnⁿ."""
    holds_lock: bool = False
    """Whether the call holds the receiver's lock, which makes the term FSJ's `ret`."""


Context = list[tuple[Expr, int]]
"""The terms around a hole, outermost first, each with the index of the part that holds the hole."""

UNIT = Expr(Form.VALUE, label=())
"""The value of a statement."""

EVALUATED_PARTS = {
    **dict.fromkeys((Form.SPAWN, Form.UNLOCK, Form.LOOP), slice(0)),
    **dict.fromkeys((Form.SEQUENCE, Form.IF, Form.SHORT_CIRCUIT, Form.TURN, Form.TRY), slice(1)),
    Form.MODIFY: slice(-1),
    **dict.fromkeys((
        Form.VALUE, Form.THIS, Form.VARIABLE, Form.SET_VARIABLE, Form.DECLARE, Form.FIELD, Form.SET_FIELD,
        Form.ELEMENT, Form.SET_ELEMENT, Form.LENGTH, Form.CALL, Form.SUPER, Form.STATIC, Form.NEW, Form.RET,
        Form.NEW_ARRAY, Form.RECLASSIFY, Form.TRANSITION, Form.SPAWN_RUN, Form.OPERATOR, Form.INSTANCE_OF,
        Form.JOIN, Form.PRINT, Form.ASSERT, Form.BREAK, Form.CONTINUE, Form.RETURN, Form.THROW, Form.WRONG,
        Form.JOIN_THREADS,
    ), slice(None)),
}  # fmt: skip
"""The grammar of evaluation contexts: which parts of each form become values before it is a redex."""


def value(of: object) -> Expr:
    """Make the term for a number, truth value, string, address or `null`."""
    return Expr(Form.VALUE, label=of)


def sequence(parts: list[Expr], span: Span | None = None) -> Expr:
    """Make the term `e₁; …; eₙ`. A single part stands for itself, and no parts give `UNIT`."""
    if len(parts) < 2:
        return parts[0] if parts else UNIT
    return Expr(Form.SEQUENCE, tuple(parts), span=span)


def decompose(term: Expr) -> tuple[Context, Expr]:
    """Split a term into its context and its redex, the leftmost innermost part that can be rewritten.

    A value is its own redex, in the empty context.
    """
    context: Context = []
    while True:
        for index, part in enumerate(term.parts[EVALUATED_PARTS[term.form]]):
            if part.form is not Form.VALUE:
                context.append((term, index))
                term = part
                break
        else:
            return context, term


def running_calls(term: Expr) -> list[Expr]:
    """List the `RET` terms around a term's redex, outermost first. The redex may be the last of them."""
    context, redex = decompose(term)
    return [one for one in [*[outer for outer, _ in context], redex] if one.form is Form.RET]


def plug(context: Context, term: Expr) -> Expr:
    """Give C[e], the whole term that results from putting `term` in the context's hole."""
    for outer, index in reversed(context):
        term = outer._replace(parts=(*outer.parts[:index], term, *outer.parts[index + 1 :]))
    return term


ASSIGNMENT_TO = {Form.VARIABLE: Form.SET_VARIABLE, Form.FIELD: Form.SET_FIELD, Form.ELEMENT: Form.SET_ELEMENT}
"""For each form that reads a place, the form that assigns to that place."""
