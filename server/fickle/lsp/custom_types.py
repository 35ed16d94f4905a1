"""The requests that are Fickle's own, in lsprotocol's style. docs/editors.md describes them."""

from typing import Any

import attrs
from lsprotocol import types as lsp

THIS_CLASS = "fickle/thisClass"
INFO = "fickle/info"
VIEWS = "fickle/views"
DERIVATION = "fickle/derivation"
DIAGRAMS = "fickle/diagrams"
REDUCTION = "fickle/reduction"
EXPLANATION = "fickle/explanation"


@attrs.define
class DocumentParams:
    """About a file, and in it about what has this name, or else what stands at this position."""

    text_document: lsp.TextDocumentIdentifier
    position: lsp.Position | None = None
    name: str | None = None
    format: str = "text"


@attrs.define
class DocumentRequest:
    id: int | str
    method: str
    jsonrpc: str
    params: DocumentParams


@attrs.define
class ReductionParams:
    text_document: lsp.TextDocumentIdentifier
    threads: list[int] | None = None
    seed: int | None = None
    max_steps: int | None = None
    sync: bool = True
    engine: str | None = None
    request: str | None = None


@attrs.define
class ReductionRequest:
    id: int | str
    method: str
    jsonrpc: str
    params: ReductionParams


@attrs.define
class ExplanationParams:
    code: str | None = None


@attrs.define
class ExplanationRequest:
    id: int | str
    method: str
    jsonrpc: str
    params: ExplanationParams


@attrs.define
class Page:
    text: str
    name: str | None = None
    """Asks for the same page again after an edit."""


@attrs.define
class DerivationPage(Page):
    derivation: dict[str, Any] = attrs.field(kw_only=True)


@attrs.define
class DiagramNode:
    label: str
    shape: str
    location: lsp.Location | None = None


@attrs.define
class DiagramEdge:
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


REQUESTS: dict[str, type[Any]] = {
    **dict.fromkeys((THIS_CLASS, INFO, VIEWS, DERIVATION, DIAGRAMS), DocumentRequest),
    REDUCTION: ReductionRequest,
    EXPLANATION: ExplanationRequest,
}
