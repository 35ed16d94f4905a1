"""From a failed premise to a diagnostic."""

from __future__ import annotations

from ...source.diagnostic import Diagnostic
from ..classes.resolver import Resolver
from ..model.record import Failure
from . import classes, expressions, members, signatures, statej, typestate  # noqa: F401 (they register handlers)
from .message import explain


def report(failure: Failure, r: Resolver) -> None:
    """Nothing is reported from a declaration's syntax error on."""
    said = explain(failure, r)
    if r.anchor.broken_at is None or failure.at.end <= r.anchor.broken_at:
        r.diagnostics.append(Diagnostic(said.code, r.anchor.place(failure.at), *said[1:]))
