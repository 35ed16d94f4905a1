"""What the handlers that word the checker's failures share: their result, their registry and some phrases."""

from __future__ import annotations

from functools import singledispatch
from typing import NamedTuple

from ...source.codes import Code
from ...source.diagnostic import Related, Trail
from ...source.wording import a, did_you_mean
from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..model.record import Failure
from ..model.remedies import Respell
from ..model.symbols import Class, Field, Method, State
from ..model.types import NULL, VOID, Type


class Message(NamedTuple):
    """The parts of a `Diagnostic` that a handler chooses. The place comes from the failure."""

    code: Code
    text: str
    label: str = ""
    related: tuple[Related, ...] = ()
    notes: tuple[str, ...] = ()
    trail: Trail | None = None
    remedy: object = None


@singledispatch
def explain(failure: Failure, c: Resolver) -> Message:
    """Give the message for a failure, by calling the handler that is registered for its class.

    A handler runs at the moment when the premise fails, so `c` is in the state in which the rule left it.
    Inside a body, `c` is a `Context`. Whatever the handler looks up through `c` counts as read by that body,
    so the message is made again when an edit changes it.
    """
    raise NotImplementedError(type(failure).__name__)


def misspelt(code: Code, name: n.Name, text: str, meant: str | None, notes: tuple[str, ...] = ()) -> Message:
    """Make the message for an unknown name. If `meant` is a likely correction, add a note and a fix
    for it.
    """
    if meant:
        return Message(code, text, notes=(did_you_mean(name.text, meant), *notes), remedy=Respell(meant))
    return Message(code, text, notes=notes)


def declared(symbol: Class | Field | Method | State, text: str = "declared here") -> tuple[Related, ...]:
    """Give the symbol's declaration as a related place, or no place if the symbol is built in."""
    return (Related(symbol, text),) if symbol.decl else ()


def title(method: Method) -> str:
    """Name a method or constructor for use in a sentence, as in "the constructor of `Frog`"."""
    return f"the constructor of `{method.owner}`" if method.is_constructor else f"`{method.name}`"


def cannot_become(cls: Class, target: Class) -> str:
    """Word why an object of `cls` cannot be re-classified to `target`, given that they share no root."""
    if cls.root is None:
        return f"{a(cls)} cannot be re-classified: it is neither a root nor a state class"
    why = f"its root is `{target.root}`, not `{cls.root}`" if target.root else "it is an ordinary class"
    return f"{a(cls)} cannot become {a(target)}: {why}"


def is_a(found: Type) -> str:
    """Finish a sentence about a value of this type: "is an `int`", "is `null`" or "has no value"."""
    return "has no value" if found is VOID else "is `null`" if found is NULL else f"is {a(found)}"
