"""Diagrams as plain data, which `graph_notations` and the editors' panels draw."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..source.place import Span

KINDS = ("states", "hierarchy", "loaders")

Shape = Literal["class", "root", "state", "start", "fork", "loader"]


class Node(NamedTuple):
    """A box in a diagram. Edges refer to it by `number`, and a click on it goes to `span`."""

    number: int
    label: str
    shape: Shape
    span: Span | None


class Edge(NamedTuple):
    """An arrow between the nodes with the numbers `source` and `target`. A click on it goes to `span`."""

    source: int
    target: int
    label: str
    span: Span | None
    is_dashed: bool


@dataclass(slots=True)
class Graph:
    """One diagram, whose `kind` is one of `KINDS`. Each node is kept under the thing that it stands for."""

    kind: str
    title: str
    nodes: dict[Hashable, Node] = field(default_factory=dict)
    edges: dict[tuple[int, int, str], Edge] = field(default_factory=dict)

    def node(self, key: Hashable, label: str, shape: Shape, span: Span | None) -> int:
        """Add a node for `key` unless there is one already, and give its number."""
        return self.nodes.setdefault(key, Node(len(self.nodes), label, shape, span)).number

    def edge(self, source: int, target: int, label: str, span: Span | None, is_dashed: bool = False) -> None:
        """Add an edge, unless one with the same ends and label is there already."""
        new = Edge(source=source, target=target, label=label, span=span, is_dashed=is_dashed)
        self.edges.setdefault((source, target, label), new)
