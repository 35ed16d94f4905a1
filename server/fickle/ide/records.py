"""What the editor features give. An edge turns these into its protocol, and needs to know nothing else."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, IntEnum, IntFlag, auto
from typing import NamedTuple

from ..source.diagnostic import Diagnostic
from ..source.place import Span


class Edit(NamedTuple):
    span: Span
    text: str


class RefusedError(Exception):
    """A request that cannot be met. The message is the reason, for the user."""

    def __init__(self, reason: str, errors: Sequence[Diagnostic] = (), is_limit: bool = False) -> None:
        super().__init__(reason)
        self.errors = list(errors)
        """Those of the program that stand in the way."""
        self.is_limit = is_limit


class Hover(NamedTuple):
    markdown: str
    span: Span


class Access(Enum):
    MENTION = auto()
    READ = auto()
    WRITE = auto()


class Highlight(NamedTuple):
    span: Span
    access: Access


class ItemKind(IntEnum):
    """In the order that they are listed."""

    OVERRIDE = auto()
    LOCAL = auto()
    FIELD = auto()
    METHOD = auto()
    CLASS = auto()
    KEYWORD = auto()
    SNIPPET = auto()


class Item(NamedTuple):
    label: str
    kind: ItemKind
    detail: str = ""
    documentation: str = ""
    """Markdown."""
    snippet: str | None = None
    """What to insert if the editor has snippets; otherwise `plain`, or else the label."""
    plain: str | None = None


class Completions(NamedTuple):
    items: list[Item]
    replaces: Span
    is_incomplete: bool
    """Classes were left out: ask again when more is typed."""


class Signature(NamedTuple):
    label: str
    parameters: tuple[str, ...]
    """Each is a part of the label."""
    documentation: str
    """Markdown."""


class SignatureHelp(NamedTuple):
    signatures: list[Signature]
    """More than one only where views of the file differ."""
    argument: int


class Action(NamedTuple):
    title: str
    edits: list[Edit]
    fixes: Diagnostic | None = None
    """None for a refactoring."""
    is_preferred: bool = False
    new_errors: int = 0
    """How many errors appear once it is applied. The title tells of them."""


class EntryKind(Enum):
    CLASS = auto()
    STATE = auto()
    FIELD = auto()
    METHOD = auto()
    CONSTRUCTOR = auto()
    VARIABLE = auto()
    MAIN = auto()


class Entry(NamedTuple):
    name: str
    kind: EntryKind
    detail: str
    span: Span
    name_span: Span
    children: tuple[Entry, ...] = ()


class Match(NamedTuple):
    item: Entry
    container: str | None


class Calls(NamedTuple):
    other: Entry
    """The caller of incoming calls, the callee of outgoing ones."""
    sites: list[Span]


class Fold(NamedTuple):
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
    DECLARATION = auto()
    STATIC = auto()
    ABSTRACT = auto()
    READONLY = auto()
    MODIFICATION = auto()
    DEFAULT_LIBRARY = auto()
    ROOT = auto()
    STATE = auto()
    STATE_ONLY = auto()
    """A member that the root does not have, so that `⇓` can take it away."""


class Token(NamedTuple):
    start: int
    end: int
    type: TokenType
    modifiers: int


class HintKind(Enum):
    THIS_CLASS = auto()
    EFFECT = auto()
    LOADER_TAG = auto()


class Hint(NamedTuple):
    offset: int
    label: str
    kind: HintKind
    tooltip: str
    """Markdown."""
    edit: Edit | None = None
    """What writes the hint into the source."""


class Lens(NamedTuple):
    span: Span
    title: str
    targets: list[Span]


class Remark(NamedTuple):
    """A line of the panel that follows the cursor: some code, and words with backticks about it."""

    code: str
    text: str
    span: Span | None = None
    reasons: tuple[Remark, ...] = ()
    tone: str | None = None
    """`ok`, `warning` or `error`."""


class Section(NamedTuple):
    kind: str
    title: str
    remarks: list[Remark]


class Info(NamedTuple):
    body: str | None
    """The name by which to ask for a derivation."""
    sections: list[Section]
    lines: list[tuple[str, Span | None]]
    """The same as text, and where each line leads."""


class MemberRow(NamedTuple):
    member: str
    owner: str
    state: str | None
    is_shared: bool
    note: str
    span: Span | None


class MemberTable(NamedTuple):
    caption: str
    rows: list[MemberRow]


class ClassView(NamedTuple):
    title: str
    tables: list[MemberTable]


class Views(NamedTuple):
    name: str
    """Asks for the same document again after an edit."""
    markdown: str
    summary: str
    views: list[ClassView]


class Start(NamedTuple):
    """Where a main program begins."""

    span: Span
    has_schedules: bool
    """Whether there is anything to explore."""


DERIVATION_NOTATIONS = ("text", "latex", "json")


class Expression(NamedTuple):
    """Code that is typed against a file's classes without being part of it."""

    text: str
    this: str | None = None
    """A class, or in StateJ also `Class.STATE`."""
    variables: Sequence[tuple[str, str]] = ()
    """Each name with its type."""


class Derivation(NamedTuple):
    text: str
    holds: bool
    data: dict[str, object]
    """As web/views/derivation-types.ts describes it."""
    depth: int
