"""What every dialect's panel shares: the errors at the cursor, and the layout as plain text."""

from __future__ import annotations

from collections.abc import Iterator

from ...source.diagnostic import Diagnostic
from ...source.place import Span
from ..records import Info, Remark, Section

_LONGEST_EXCERPT = 60
_NOTHING = "Put the cursor in a method's body, or in the main program."


def excerpt(span: Span) -> str:
    """On one line, and with its middle left out if it is long."""
    text = " ".join(span.source.text.data[span.start : span.end].decode(errors="replace").split())
    half = _LONGEST_EXCERPT // 2
    return text if len(text) <= _LONGEST_EXCERPT else f"{text[:half].rstrip()} … {text[-half + 3 :].lstrip()}"


def problems(here: list[Diagnostic]) -> list[Section]:
    return [Section("errors", "Problems on this line", [_error(one) for one in here])] if here else []


def _error(error: Diagnostic) -> Remark:
    causes = [Remark(excerpt(at.span), message, at.span) for at, message in error.related]
    notes = [Remark("", note) for note in error.notes]
    return Remark(str(error.code), error.message, error.span, (*causes, *notes), str(error.severity))


def page(body: str | None, sections: list[Section]) -> Info:
    return Info(body, sections, list(_lines(body, sections)))


def _lines(body: str | None, sections: list[Section]) -> Iterator[tuple[str, Span | None]]:
    if body or not sections:
        yield f"# {body}" if body else _NOTHING, None
    for index, section in enumerate(sections):
        if body or index:
            yield "", None
        yield f"## {section.title}", None
        for remark in section.remarks:
            yield _line(remark), remark.span
            yield from ((f"  - {_line(reason)}", reason.span) for reason in remark.reasons)


def _line(remark: Remark) -> str:
    return " — ".join(filter(None, (remark.code and f"`{remark.code}`", remark.text)))
