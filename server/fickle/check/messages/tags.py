"""What to say of two classes that differ only in their loaders, where MCL's (★) fails."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ..classes.resolver import Resolver
from ..model.tags import Twins
from .message import Message


def two_loaders(r: Resolver, message: str, pair: Twins) -> Message:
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
    return Message(Code.LOADER_MISMATCH, message, f"`{pair[0]}` is not `{pair[1]}`", tuple(related), (note,))
