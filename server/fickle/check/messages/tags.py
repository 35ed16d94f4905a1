"""Types that differ only in their loaders: the paper's (★), which stops type spoofing."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...syntax.nodes import Node
from ..classes.resolver import Resolver
from ..model.symbols import Class
from ..model.types import ArrayType, Type

Twins = tuple[Class, Class]


def twins(one: Type, other: Type) -> Twins | None:
    """The two classes, if the types are the same but for their tags."""
    while isinstance(one, ArrayType) and isinstance(other, ArrayType):
        one, other = one.element, other.element
    if (
        isinstance(one, Class)
        and isinstance(other, Class)
        and one.name == other.name
        and str(one) != str(other)
    ):
        return one, other
    return None


def twins_above(found: Type, wanted: Type) -> Twins | None:
    """The two classes, if `found` would fit `wanted` but for the tags."""
    candidates: list[Type] = [*found.ancestors()] if isinstance(found, Class) else [found]
    return next((pair for candidate in candidates if (pair := twins(candidate, wanted))), None)


def report_twins(r: Resolver, at: Node, message: str, pair: Twins) -> None:
    related: list[Related] = []
    routes = []
    for cls in pair:
        provenance = r.scope.provenance(cls)
        if provenance:
            related += [Related(step.at, f"for `{cls}`, {step.message}") for step in provenance.steps]
            routes.append(f"`{cls}` is loaded by `{' → '.join(provenance.loaders)}`")
    note = (
        f"These are two classes of one name: {', and '.join(routes)}. Let one loader delegate to the other."
    )
    r.report(Code.LOADER_MISMATCH, at, message, f"`{pair[0]}` is not `{pair[1]}`", tuple(related), (note,))
