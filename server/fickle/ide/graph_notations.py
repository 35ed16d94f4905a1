"""Graphs as one Mermaid or DOT document. Nodes go by numbers, so no name can be taken for a keyword."""

from __future__ import annotations

import re

from .graphs import Graph

_MERMAID_SHAPES = {
    "class": "[{}]",
    "root": "[[{}]]",
    "state": "([{}])",
    "start": "(({}))",
    "loader": "{{{{{}}}}}",
}
_DOT_SHAPES = {
    "class": "shape=box",
    "root": "shape=box, peripheries=2",
    "state": "shape=box, style=rounded",
    "start": "shape=point, width=0.15",
    "loader": "shape=hexagon",
}
# Mermaid reads Markdown and HTML in labels, and there an underscore at the edge of a word is emphasis.
_MERMAID_SPECIAL = re.compile(r"""[!-'*+/:-?\[-^`{-~]|(?<![^\W_])_|_(?![^\W_])""")


def mermaid(graphs: list[Graph]) -> str:
    def text(label: str) -> str:
        return '"' + (_MERMAID_SPECIAL.sub(lambda match: f"#{ord(match[0])};", label) or " ") + '"'

    lines = ["flowchart LR"]
    for g, graph in enumerate(graphs):
        lines += [
            f"  subgraph g{g}[{text(graph.title)}]",
            f"    direction {'BT' if graph.kind == 'hierarchy' else 'LR'}",
        ]
        lines += [
            f"    g{g}n{one.number}{_MERMAID_SHAPES[one.shape].format(text(one.label))}"
            for one in graph.nodes.values()
        ]
        for source, target, label, _, is_dashed in graph.edges.values():
            lines.append(f"    g{g}n{source} {'-.->' if is_dashed else '-->'}|{text(label)}| g{g}n{target}")
        lines.append("  end")
    return "\n".join(lines) + "\n"


def dot(graphs: list[Graph]) -> str:
    def text(label: str) -> str:
        return '"' + re.sub(r'["\\]', r"\\\g<0>", label) + '"'

    lines = ["digraph fickle {", "  rankdir=LR;"]
    for g, graph in enumerate(graphs):
        lines += [f"  subgraph cluster_{g} {{", f"    label={text(graph.title)};"]
        lines += [
            f"    g{g}n{one.number} [label={text(one.label)}, {_DOT_SHAPES[one.shape]}];"
            for one in graph.nodes.values()
        ]
        for source, target, label, _, is_dashed in graph.edges.values():
            lines.append(
                f"    g{g}n{source} -> g{g}n{target} [label={text(label)}{', style=dashed' * is_dashed}];"
            )
        lines.append("  }")
    return "\n".join([*lines, "}"]) + "\n"


NOTATIONS = {"mermaid": mermaid, "dot": dot}
