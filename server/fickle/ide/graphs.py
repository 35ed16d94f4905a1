"""A drawing as plain data."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..source.place import Span

KINDS = ("states", "hierarchy", "loaders")

Shape = Literal["class", "root", "state", "start", "loader"]


class Node(NamedTuple):
    number: int
    label: str
    shape: Shape
    span: Span | None


class Edge(NamedTuple):
    source: int
    target: int
    label: str
    span: Span | None
    is_dashed: bool


@dataclass(slots=True)
class Graph:
    kind: str
    title: str
    nodes: dict[Hashable, Node] = field(default_factory=dict)
    edges: dict[tuple[int, int, str], Edge] = field(default_factory=dict)

    def node(self, key: Hashable, label: str, shape: Shape, span: Span | None) -> int:
        """Adds it if it is new."""
        return self.nodes.setdefault(key, Node(len(self.nodes), label, shape, span)).number

    def edge(self, source: int, target: int, label: str, span: Span | None, is_dashed: bool = False) -> None:
        self.edges.setdefault((source, target, label), Edge(source, target, label, span, is_dashed))
