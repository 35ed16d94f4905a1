"""The parts of the panel that follows the cursor that all dialects share: its errors, and its text form."""

from __future__ import annotations

from collections.abc import Iterator

from ...source.diagnostic import Diagnostic
from ...source.place import Span
from ..records import Info, Remark, Section

_LONGEST_EXCERPT = 60
_NOTHING = "Put the cursor in a method's body, or in the main program."


def excerpt(span: Span) -> str:
    """Give the text of a span on one line, with its middle left out if it is long."""
    text = " ".join(span.source.text.data[span.start : span.end].decode(errors="replace").split())
    half = _LONGEST_EXCERPT // 2
    return text if len(text) <= _LONGEST_EXCERPT else f"{text[:half].rstrip()} … {text[-half + 3 :].lstrip()}"


def problems(here: list[Diagnostic]) -> list[Section]:
    """Give the section that lists the diagnostics on the cursor's line, or no section if there are none."""
    return (
        [Section("errors", "Problems on this line", [_problem_remark(one) for one in here])] if here else []
    )


def _problem_remark(error: Diagnostic) -> Remark:
    """Turn a diagnostic into a remark, whose reasons are its related places and then its notes."""
    causes = [Remark(excerpt(at.span), message, span=at.span) for at, message in error.related]
    notes = [Remark("", note) for note in error.notes]
    reasons, tone = (*causes, *notes), str(error.severity)
    return Remark(code=str(error.code), text=error.message, span=error.span, reasons=reasons, tone=tone)


def page(body: str | None, sections: list[Section]) -> Info:
    """Make the panel for the body at the cursor, which holds the sections both as data and as Markdown."""
    return Info(body, sections, list(_markdown_lines(body, sections)))


def _markdown_lines(body: str | None, sections: list[Section]) -> Iterator[tuple[str, Span | None]]:
    """Write the panel as lines of Markdown, each with the place that it links to.

    If there is nothing to show, the one line says where to put the cursor.
    """
    if body or not sections:
        yield f"# {body}" if body else _NOTHING, None
    for index, section in enumerate(sections):
        if body or index:
            yield "", None
        yield f"## {section.title}", None
        for remark in section.remarks:
            yield _remark_text(remark), remark.span
            yield from ((f"  - {_remark_text(reason)}", reason.span) for reason in remark.reasons)


def _remark_text(remark: Remark) -> str:
    """Write a remark's code in backticks, a dash and its text, leaving out whichever part is empty."""
    return " — ".join(filter(None, (remark.code and f"`{remark.code}`", remark.text)))
