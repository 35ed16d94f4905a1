"""The answers to `fickle/info` and `fickle/views`. web/views/info/types.ts says the same for the clients."""

import attrs
from lsprotocol import types as lsp

from ..ide import records as r
from .session import Session


@attrs.define
class Remark:
    """A line of the info panel: some code, words about it, and the remarks that give the reasons."""

    code: str
    text: str
    reasons: "list[Remark]"
    location: lsp.Location | None = None
    tone: str | None = None


attrs.resolve_types(Remark)


@attrs.define
class Section:
    kind: str
    title: str
    remarks: list[Remark]


@attrs.define
class Link:
    """The place in the source to which a line of an info page's text leads."""

    line: int
    location: lsp.Location


@attrs.define
class InfoPage:
    """What is known at the cursor, both as sections for a panel and as text with links for a plain editor."""

    sections: list[Section]
    text: str
    links: list[Link]
    name: str | None = None
    """The name by which to ask for the derivation of the body around the cursor."""


def info_page(session: Session, info: r.Info) -> InfoPage:
    """The answer to `fickle/info`, made from the editor feature's record."""

    def remark(one: r.Remark) -> Remark:
        reasons, location = [*map(remark, one.reasons)], session.location_if_any(one.span)
        return Remark(code=one.code, text=one.text, reasons=reasons, location=location, tone=one.tone)

    return InfoPage(
        sections=[Section(kind, title, [*map(remark, remarks)]) for kind, title, remarks in info.sections],
        text="".join(f"{line}\n" for line, _ in info.lines),
        links=[Link(index, session.location(span)) for index, (_, span) in enumerate(info.lines) if span],
        name=info.body,
    )


@attrs.define
class Row:
    """A member of a class, as a row of a table."""

    member: str
    owner: str
    shared: bool
    note: str
    state: str | None = None
    location: lsp.Location | None = None


@attrs.define
class Table:
    caption: str
    rows: list[Row]


@attrs.define
class View:
    """The tables of members that are shown for one class."""

    title: str
    tables: list[Table]


@attrs.define
class ViewsPage:
    """The views of a class's members, both as Markdown and as tables for a panel."""

    text: str
    name: str
    summary: str
    views: list[View]


def views_page(session: Session, found: r.ThreeViews) -> ViewsPage:
    """The answer to `fickle/views`, made from the editor feature's record."""

    def row(one: r.MemberRow) -> Row:
        at = session.location_if_any(one.span)
        return Row(one.member, one.owner, shared=one.is_shared, note=one.note, state=one.state, location=at)

    views = [
        View(title, [Table(caption, [*map(row, rows)]) for caption, rows in tables])
        for title, tables in found.views
    ]
    return ViewsPage(text=found.markdown, name=found.name, summary=found.summary, views=views)
