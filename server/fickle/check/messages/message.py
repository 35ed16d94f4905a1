"""What a handler gives, and how it is registered."""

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
    """A `Diagnostic` but for its place, which is the failure's."""

    code: Code
    text: str
    label: str = ""
    related: tuple[Related, ...] = ()
    notes: tuple[str, ...] = ()
    trail: Trail | None = None
    remedy: object = None


@singledispatch
def explain(failure: Failure, c: Resolver) -> Message:
    """A handler runs as the premise fails, so `c` is as the rule has it: a `Context`, if it is in a body.

    What it looks up through `c` counts as read, which renews the message after an edit.
    """
    raise NotImplementedError(type(failure).__name__)


def misspelt(code: Code, name: n.Name, text: str, meant: str | None, notes: tuple[str, ...] = ()) -> Message:
    if meant:
        return Message(code, text, notes=(did_you_mean(name.text, meant), *notes), remedy=Respell(meant))
    return Message(code, text, notes=notes)


def declared(symbol: Class | Field | Method | State, text: str = "declared here") -> tuple[Related, ...]:
    """Nothing for what is built in."""
    return (Related(symbol, text),) if symbol.decl else ()


def title(method: Method) -> str:
    return f"the constructor of `{method.owner}`" if method.is_constructor else f"`{method.name}`"


def cannot_become(cls: Class, target: Class) -> str:
    if cls.root is None:
        return f"{a(cls)} cannot be re-classified: it is neither a root nor a state class"
    why = f"its root is `{target.root}`, not `{cls.root}`" if target.root else "it is an ordinary class"
    return f"{a(cls)} cannot become {a(target)}: {why}"


def is_a(found: Type) -> str:
    return "has no value" if found is VOID else "is `null`" if found is NULL else f"is {a(found)}"
