"""Converts diagnostics into the protocol's form, in which they are called items."""

from __future__ import annotations

from lsprotocol import types as lsp

from ...ide.documents import may_have_marks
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
    return as_items(session, path, session.analysis.diagnostics(path))


def as_items(session: Session, path: str, diagnostics: list[Diagnostic]) -> Items:
    """Give some of a file's diagnostics in the protocol's form. One that a mark expects says so."""
    expected = set()
    if diagnostics and may_have_marks(session.analysis, path):
        from ...ide.testing import expected_diagnostics

        expected = {_identity(one) for one in expected_diagnostics(session.analysis, path).expected}
    return [_item(session, found, _identity(found) in expected) for found in diagnostics]


def _identity(found: Diagnostic) -> tuple[object, ...]:
    return found.code, found.span, found.message


def _item(session: Session, found: Diagnostic, is_expected: bool) -> lsp.Diagnostic:
    """Give a diagnostic in the protocol's form, with its notes in the message.

    The message also says if a mark expects it, and has the related places if the client cannot show those.
    """
    headline = f"{found.message} (expected by the mark on this line)" if is_expected else found.message
    lines, related = [headline, *found.notes], None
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
