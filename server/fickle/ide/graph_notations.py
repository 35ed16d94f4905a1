"""Writing graphs as one Mermaid or DOT document.

Nodes are identified by numbers, so that no name in a program can be taken for a keyword of the notation.
"""

from __future__ import annotations

import re

from .graphs import Graph

_MERMAID_SHAPES = {
    "class": "[{}]",
    "root": "[[{}]]",
    "state": "([{}])",
    "start": "(({}))",
    "fork": "{{{}}}",
    "loader": "{{{{{}}}}}",
}
_DOT_SHAPES = {
    "class": "shape=box",
    "root": "shape=box, peripheries=2",
    "state": "shape=box, style=rounded",
    "start": "shape=point, width=0.15",
    "fork": "shape=diamond, width=0.25, height=0.25",
    "loader": "shape=hexagon",
}
# Mermaid reads Markdown and HTML in labels, and there an underscore at the edge of a word is emphasis.
_MERMAID_SPECIAL = re.compile(r"""[!-'*+/:-?\[-^`{-~]|(?<![^\W_])_|_(?![^\W_])""")


def mermaid(graphs: list[Graph]) -> str:
    """Write one Mermaid flowchart that has a subgraph for each graph."""

    def escaped(label: str) -> str:
        return '"' + (_MERMAID_SPECIAL.sub(lambda match: f"#{ord(match[0])};", label) or " ") + '"'

    lines = ["flowchart LR"]
    for number, graph in enumerate(graphs):
        lines.append(f"  subgraph g{number}[{escaped(graph.title)}]")
        lines.append(f"    direction {'BT' if graph.kind == 'hierarchy' else 'LR'}")
        for node in graph.nodes.values():
            box = _MERMAID_SHAPES[node.shape].format(escaped(node.label))
            lines.append(f"    g{number}n{node.number}{box}")
        for edge in graph.edges.values():
            arrow = f"{'-.->' if edge.is_dashed else '-->'}|{escaped(edge.label)}|"
            lines.append(f"    g{number}n{edge.source} {arrow} g{number}n{edge.target}")
        lines.append("  end")
    return "\n".join(lines) + "\n"


def dot(graphs: list[Graph]) -> str:
    """Write one Graphviz digraph that has a cluster for each graph."""

    def escaped(label: str) -> str:
        return '"' + re.sub(r'["\\]', r"\\\g<0>", label) + '"'

    lines = ["digraph fickle {", "  rankdir=LR;"]
    for number, graph in enumerate(graphs):
        lines += [f"  subgraph cluster_{number} {{", f"    label={escaped(graph.title)};"]
        for node in graph.nodes.values():
            attributes = f"label={escaped(node.label)}, {_DOT_SHAPES[node.shape]}"
            lines.append(f"    g{number}n{node.number} [{attributes}];")
        for edge in graph.edges.values():
            attributes = f"label={escaped(edge.label)}{', style=dashed' * edge.is_dashed}"
            lines.append(f"    g{number}n{edge.source} -> g{number}n{edge.target} [{attributes}];")
        lines.append("  }")
    return "\n".join([*lines, "}"]) + "\n"


NOTATIONS = {"mermaid": mermaid, "dot": dot}
