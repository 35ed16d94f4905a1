"""The types of the requests that are Fickle's own, in lsprotocol's style. The manual describes each one."""

from typing import Any

import attrs
from lsprotocol import types as lsp

THIS_CLASS = "fickle/thisClass"
INFO = "fickle/info"
VIEWS = "fickle/views"
DERIVATION = "fickle/derivation"
DIAGRAMS = "fickle/diagrams"
ENTRIES = "fickle/entries"
REDUCTION = "fickle/reduction"
EXPLANATION = "fickle/explanation"
TESTS = "fickle/tests"
CASES = "fickle/cases"


@attrs.define
class _Request:
    """The fields that every request has beside its parameters."""

    id: int | str
    method: str
    jsonrpc: str


@attrs.define
class DocumentParams:
    """Asks about the part of a file that has this name or, if no name is given, that stands at
    this position.
    """

    text_document: lsp.TextDocumentIdentifier
    position: lsp.Position | None = None
    name: str | None = None
    format: str = "text"


@attrs.define
class DocumentRequest(_Request):
    params: DocumentParams


@attrs.define
class ReductionParams:
    """Asks for the reduction of a file's program, with the options of `fickle reduce`."""

    text_document: lsp.TextDocumentIdentifier
    threads: list[int] | None = None
    seed: int | None = None
    max_steps: int | None = None
    sync: bool = True
    engine: str | None = None
    request: str | None = None
    types: bool = False
    unchecked: bool = False
    schedule: str | None = None
    """The text of a file that `fickle explore` saved."""
    beside_cms: bool = False


@attrs.define
class ReductionRequest(_Request):
    params: ReductionParams


@attrs.define
class ExplanationParams:
    """Asks for the page about a diagnostic code or, if no code is given, for the list of codes."""

    code: str | None = None


@attrs.define
class ExplanationRequest(_Request):
    params: ExplanationParams


@attrs.define
class NoParams:
    """The parameters of a request that needs none."""


@attrs.define
class TestsRequest(_Request):
    params: NoParams


@attrs.define
class Page:
    """A read-only text for the editor to show."""

    text: str
    name: str | None = None
    """The name by which the client can ask for the same page again after an edit."""


@attrs.define
class DerivationPage(Page):
    """A typing derivation, both as text and as a tree for a panel to draw."""

    derivation: dict[str, Any] = attrs.field(kw_only=True)


@attrs.define
class DiagramNode:
    label: str
    shape: str
    location: lsp.Location | None = None


@attrs.define
class DiagramEdge:
    """An arrow between two nodes, which it gives by their numbers."""

    from_: int
    to: int
    label: str
    dashed: bool
    location: lsp.Location | None = None


@attrs.define
class Diagram:
    kind: str
    title: str
    nodes: list[DiagramNode]
    edges: list[DiagramEdge]


@attrs.define
class Entries:
    """What can be run in place of a file that has no top-level statements."""

    programs: list[str]
    """The URIs of the programs that are checked together with the file."""
    advice: str


@attrs.define
class TestCase:
    """A case of a test, with its name and its line as `fickle test` gives them. Lines count from 1."""

    name: str
    line: int


REQUESTS: dict[str, type[Any]] = {
    **dict.fromkeys((THIS_CLASS, INFO, VIEWS, DERIVATION, DIAGRAMS, ENTRIES, CASES), DocumentRequest),
    TESTS: TestsRequest,
    REDUCTION: ReductionRequest,
    EXPLANATION: ExplanationRequest,
}
"""The class of the request for each of Fickle's own methods."""
