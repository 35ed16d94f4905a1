"""The answers that the editor features give.

The language server and the command line turn these into their own formats, and need to know nothing else.
Offsets count bytes from the start of the file.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, IntEnum, IntFlag, auto
from typing import NamedTuple

from ..source.diagnostic import Diagnostic
from ..source.place import Anchor, Place, Span


class Edit(NamedTuple):
    """A change that puts `text` in the place of `span`."""

    span: Span
    text: str

    @staticmethod
    def insertion(anchor: Anchor, offset: int, text: str) -> Edit:
        """Make the edit that inserts `text` at `offset`, which counts from a file or a declaration."""
        return Edit(Place(anchor, offset, offset).span, text)


class RefusedError(Exception):
    """A request that cannot be met. The message is the reason, for the user."""

    def __init__(self, reason: str, errors: Sequence[Diagnostic] = (), is_limit: bool = False) -> None:
        super().__init__(reason)
        self.errors = list(errors)
        """The program's errors that stand in the way."""
        self.is_limit = is_limit
        """Whether the reason is one of the toolchain's limits."""


class Hover(NamedTuple):
    """What to show when the user points at `span`."""

    markdown: str
    span: Span


class Access(Enum):
    """What one occurrence of a name does. It is a mere mention if it neither reads nor writes a value."""

    MENTION = auto()
    READ = auto()
    WRITE = auto()


class Highlight(NamedTuple):
    span: Span
    access: Access


class CompletionKind(IntEnum):
    """The kinds of completion, in the order in which they are listed."""

    REPORTED_CODE = auto()
    """In a mark, the code of a diagnostic that its line has."""
    OVERRIDE = auto()
    LOCAL = auto()
    FIELD = auto()
    METHOD = auto()
    CLASS = auto()
    KEYWORD = auto()
    SNIPPET = auto()
    CODE = auto()
    """In a mark, the code of any other diagnostic."""


class Completion(NamedTuple):
    """One completion that is offered."""

    label: str
    kind: CompletionKind
    detail: str = ""
    """A line to show beside the label, such as a signature."""
    documentation: str = ""
    """A longer description, in Markdown."""
    snippet: str | None = None
    """What to insert, with tab stops, if the editor supports snippets."""
    plain: str | None = None
    """What to insert where no snippet is used. If this is None too, the label is inserted."""


class Completions(NamedTuple):
    items: list[Completion]
    replaces: Span
    """The part of the word that has been typed so far."""
    is_incomplete: bool
    """Whether some classes were left out, so that the editor should ask again when more is typed."""


class Signature(NamedTuple):
    """The header of something that takes arguments, as signature help shows it."""

    label: str
    parameters: tuple[str, ...]
    """The part of the label that declares each parameter."""
    documentation: str
    """Its doc comment, in Markdown."""


class SignatureHelp(NamedTuple):
    signatures: list[Signature]
    """There are several only if loaders give the call different meanings."""
    argument_index: int
    """Which argument the cursor is in, counted from 0."""


class Action(NamedTuple):
    """A quick fix or a refactoring, with all its edits."""

    title: str
    edits: list[Edit]
    fixes: Diagnostic | None = None
    """The diagnostic that a quick fix answers. A refactoring has none."""
    is_preferred: bool = False
    new_errors: int = 0
    """How many errors appear once it is applied. If there are any, the title says so."""


class EntryKind(Enum):
    CLASS = auto()
    STATE = auto()
    FIELD = auto()
    METHOD = auto()
    CONSTRUCTOR = auto()
    VARIABLE = auto()
    MAIN = auto()


class Entry(NamedTuple):
    """A declaration as an outline or a hierarchy lists it. `span` covers the whole declaration."""

    name: str
    kind: EntryKind
    detail: str
    span: Span
    name_span: Span
    children: tuple[Entry, ...] = ()


class SymbolMatch(NamedTuple):
    """A declaration that a search found, with the name of the class, state or entity that holds it."""

    entry: Entry
    container: str | None


class CallsBetween(NamedTuple):
    """All the calls between one method and another, in a call hierarchy."""

    other: Entry
    """The method at the other end: the caller of incoming calls, or the callee of outgoing ones."""
    sites: list[Span]


class Fold(NamedTuple):
    """A range of lines that the editor can fold. Lines are counted from 0."""

    first: int
    """The line that stays in view."""
    last: int
    is_comment: bool = False


class TokenType(IntEnum):
    CLASS = 0
    METHOD = auto()
    FUNCTION = auto()
    PROPERTY = auto()
    PARAMETER = auto()
    VARIABLE = auto()
    ENUM_MEMBER = auto()


class Modifier(IntFlag):
    """What sets a name apart from others of its `TokenType`."""

    DECLARATION = auto()
    STATIC = auto()
    ABSTRACT = auto()
    READONLY = auto()
    MODIFICATION = auto()
    DEFAULT_LIBRARY = auto()
    ROOT = auto()
    STATE = auto()
    STATE_ONLY = auto()
    """It names a member that only some states have, so that a change of state can take it away."""


class SemanticToken(NamedTuple):
    """A name to be coloured. `modifiers` is a sum of `Modifier` flags."""

    start: int
    end: int
    type: TokenType
    modifiers: int


class HintKind(Enum):
    """The groups of inlay hints that the user can switch on and off."""

    THIS_CLASS = auto()
    EFFECT = auto()
    LOADER_TAG = auto()


class Hint(NamedTuple):
    """A grey note that the editor shows inside a line of code."""

    offset: int
    label: str
    kind: HintKind
    tooltip: str
    """What pointing at the hint shows, in Markdown."""
    edit: Edit | None = None
    """The edit that writes the hint into the source, if there is one."""


class Lens(NamedTuple):
    """A link above `span` that lists the places in `targets`."""

    span: Span
    title: str
    targets: list[Span]


class Remark(NamedTuple):
    """A line of the panel that follows the cursor: a piece of code, and a text about it.

    Either may be empty. A click on the line goes to `span`, and `reasons` are listed below it.
    """

    code: str
    text: str
    span: Span | None = None
    reasons: tuple[Remark, ...] = ()
    tone: str | None = None
    """How to colour the line: `ok`, or the severity of a problem, such as `warning` or `error`."""


class Section(NamedTuple):
    """A titled part of the panel. Its `kind` is `classes`, `expression`, `effect` or `errors`."""

    kind: str
    title: str
    remarks: list[Remark]


class Info(NamedTuple):
    """The contents of the panel that follows the cursor."""

    body: str | None
    """The name of the body around the cursor, by which a client can ask for its derivation."""
    sections: list[Section]
    lines: list[tuple[str, Span | None]]
    """The sections as lines of Markdown, each with the place that it links to."""


class MemberRow(NamedTuple):
    """One member in the three views. `member` is its header, and `owner` names the class that declares it."""

    member: str
    owner: str
    is_shared: bool
    """Whether many objects have one copy between them, as they have of every method."""
    note: str
    span: Span | None
    state: str | None = None
    """The StateJ state whose block declares it."""
    overridden_by: str | None = None
    """The name of the class whose member takes its place in the class that is shown."""


class MemberTable(NamedTuple):
    caption: str
    rows: list[MemberRow]


class ClassView(NamedTuple):
    """One of the three views of a class."""

    title: str
    tables: list[MemberTable]


class ThreeViews(NamedTuple):
    """The page that shows the three views of a class, as Markdown and as data."""

    name: str
    """The name of the class, by which a client can ask for the page again after an edit."""
    markdown: str
    summary: str
    views: list[ClassView]


class MainStart(NamedTuple):
    """Where a main program begins."""

    span: Span
    has_schedules: bool
    """Whether the dialect has schedules to explore, which `.sharing` does not."""


DERIVATION_NOTATIONS = ("text", "latex", "json")


class LooseExpression(NamedTuple):
    """Code that is typed against a file's classes without being part of it."""

    text: str
    this: str | None = None
    """The name of the class of `this`. In StateJ it may also be `Class.STATE`."""
    variables: Sequence[tuple[str, str]] = ()
    """The name and the type of each variable that the code may use."""


class Derivation(NamedTuple):
    """A typing proof, as text in the notation that was asked for and as data."""

    text: str
    holds: bool
    """Whether the code is well typed."""
    data: dict[str, object]
    """The steps, in the form that web/views/derivation-types.ts describes."""
    depth: int
    """How deeply the steps are nested."""
