"""Where a value must have a certain type, and what to say if it has not."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import a
from ...syntax import nodes as n
from ..messages.tags import report_twins, twins_above
from ..model.symbols import Class
from ..model.types import NULL, VALUE_TYPES, VOID, Type
from .context import Context


def expect(c: Context, node: n.Node, wanted: Type, what: str) -> Type:
    """Type an operand that must fit `wanted`. `what` names its role: "a condition"."""
    found = c.operand(node)
    if found is not wanted and not c.fits(found, wanted):
        mismatch(c, node, found, wanted, what)
    return found


def mismatch(
    c: Context, node: n.Node, found: Type, wanted: Type, what: str, related: tuple[Related, ...] = ()
) -> None:
    message = f"{what} must be {a(wanted)}, but this {is_a(found)}"
    pair = twins_above(found, wanted)
    if pair:
        report_twins(c, node, message, pair)
        return
    notes = why_no_value(c, node) if found is VOID else ()
    if found is NULL and wanted in VALUE_TYPES:
        notes = (f"`{wanted}` is a value type, so it is never `null`.",)
    elif isinstance(found, Class) and isinstance(wanted, Class) and wanted.is_subclass_of(found):
        notes = (f"Not every `{found}` is {a(wanted)}, and there are no casts.",)
    c.report(Code.TYPE_MISMATCH, node, message, f"expected `{wanted}`, found `{found}`", related, notes)


def wrong_kind(c: Context, node: n.Node, found: Type, rule: str) -> None:
    """A mismatch where no single type is wanted. `rule` says what is: "only an array has elements"."""
    notes = why_no_value(c, node) if found is VOID else ()
    c.report(Code.TYPE_MISMATCH, node, f"{rule}, but this {is_a(found)}", f"found `{found}`", notes=notes)


def is_a(found: Type) -> str:
    return "has no value" if found is VOID else "is `null`" if found is NULL else f"is {a(found)}"


def why_no_value(c: Context, node: n.Node) -> tuple[str, ...]:
    while isinstance(node, n.Sequence) and node.statements:
        node = node.statements[-1]
    if node in c.branch_types:
        one, other = c.branch_types[node]
        if VOID in (one, other):
            return ("One of its branches ends without a value.",)
        return (f"Its branches give `{one}` and `{other}`, which have no common type.",)
    if isinstance(node, n.If) and node.otherwise is None:
        return ("An `if` has a value only if it has an `else`.",)
    if isinstance(node, n.Loop):
        return ("A loop has no value: put the result after it.",)
    if isinstance(node, n.Declaration):
        return ("A declaration has no value: put the result after it.",)
    return ()
