"""Converts diagnostics into the protocol's form, in which they are called items."""

from __future__ import annotations

from lsprotocol import types as lsp

from ...source.codes import Severity
from ...source.diagnostic import Diagnostic
from ..session import Session

_SEVERITIES = {
    Severity.ERROR: lsp.DiagnosticSeverity.Error,
    Severity.WARNING: lsp.DiagnosticSeverity.Warning,
    Severity.HINT: lsp.DiagnosticSeverity.Hint,
}

Items = list[lsp.Diagnostic]


def items_of(session: Session, path: str) -> Items:
    """Check a file, and give its diagnostics in the protocol's form."""
    return [lsp_diagnostic(session, found) for found in session.analysis.diagnostics(path)]


def lsp_diagnostic(session: Session, found: Diagnostic) -> lsp.Diagnostic:
    """A diagnostic in the protocol's form. If the client cannot show related places, they go in
    the message.
    """
    lines, related = [found.message, *found.notes], None
    ways = ("publish_diagnostics", "diagnostic")
    if any(session.supports(f"text_document.{way}.related_information") for way in ways):
        related = [
            lsp.DiagnosticRelatedInformation(session.location(step.at.span), step.message)
            for step in found.related
        ]
    else:
        lines += [f"{step.at.span.file_and_line}: {step.message}" for step in found.related]
    return lsp.Diagnostic(
        range=session.range(found.span),
        severity=_SEVERITIES[found.severity],
        code=found.code.value,
        source="fickle",
        message="\n".join(lines),
        related_information=related,
    )
