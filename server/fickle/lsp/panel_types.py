"""The answers to `fickle/info` and `fickle/views`. web/views/info/types.ts says the same for the clients."""

import attrs
from lsprotocol import types as lsp

from ..ide import records as r
from .session import Session


@attrs.define
class Remark:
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
    line: int
    location: lsp.Location


@attrs.define
class InfoPage:
    sections: list[Section]
    text: str
    links: list[Link]
    name: str | None = None


def info_page(session: Session, info: r.Info) -> InfoPage:
    def remark(one: r.Remark) -> Remark:
        location = session.location(one.span) if one.span else None
        return Remark(one.code, one.text, [*map(remark, one.reasons)], location, one.tone)

    return InfoPage(
        [Section(kind, title, [*map(remark, remarks)]) for kind, title, remarks in info.sections],
        "".join(f"{line}\n" for line, _ in info.lines),
        [Link(index, session.location(span)) for index, (_, span) in enumerate(info.lines) if span],
        info.body,
    )


@attrs.define
class Row:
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
    title: str
    tables: list[Table]


@attrs.define
class ViewsPage:
    text: str
    name: str
    summary: str
    views: list[View]


def views_page(session: Session, found: r.Views) -> ViewsPage:
    def row(one: r.MemberRow) -> Row:
        location = session.location(one.span) if one.span else None
        return Row(one.member, one.owner, one.is_shared, one.note, one.state, location)

    views = [
        View(title, [Table(caption, [*map(row, rows)]) for caption, rows in tables])
        for title, tables in found.views
    ]
    return ViewsPage(found.markdown, found.name, found.summary, views)
