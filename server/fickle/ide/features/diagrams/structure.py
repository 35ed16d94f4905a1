"""Diagrams of structure: which class extends which, and which loader asks which."""

from __future__ import annotations

from itertools import pairwise

from ....check.model.symbols import Class, Method
from ....check.program import Program
from ....check.rules.mcl import LOAD_CLASS
from ....loaders.environment import Environment, Failure, provenance
from ....project.analysis import Analysis
from ....project.loader_group import LoaderProject
from ....source.place import Span
from ....source.wording import joined
from ...graphs import Graph, Shape


def class_hierarchy(classes: list[Class]) -> Graph:
    """Draw some classes with their ancestors but `Object`, and with all the states of their roots."""
    graph = Graph("hierarchy", "Class hierarchy")

    def node(cls: Class) -> int:
        """Give the number of the node for a class, adding the node if it is new."""
        shape: Shape = "root" if cls.root is cls else "state" if cls.kind == "state" else "class"
        return graph.node(cls, str(cls), shape, cls.span if cls.decl else None)

    roots = dict.fromkeys(cls.root for cls in classes if cls.root)
    pending = list(dict.fromkeys([*classes, *[state for root in roots for state in root.descendants()]]))
    for cls in pending:
        node(cls)
    for cls in pending:
        above = cls.superclass
        if above and above.superclass:
            pending += [above] if above not in graph.nodes else []
            graph.edge(node(cls), node(above), "extends", cls.span if cls.decl else None)
    return graph


def delegation(analysis: Analysis, path: str) -> Graph:
    """Draw the loaders that govern a file, with an edge wherever one calls another's `loadClass`.

    An edge is labelled with the classes that are found that way, if there are any. The graph is empty if no
    loaders are involved.
    """
    graph, group = Graph("loaders", "Loader delegation"), analysis.group(path)
    project = group if isinstance(group, LoaderProject) else None
    loaders = project.manifest.loaders if project else None
    found = _classes_by_delegation(project.environment) if project and project.environment else {}
    for program, scope, file in analysis.views(loaders.program if loaders else path):
        classes = program.table.classes_in(scope, file) if scope.is_configuration else []
        nodes = {cls: graph.node(cls, cls.name, "loader", cls.span) for cls in classes}
        for cls in classes:
            for asked, span in _loaders_asked(program, cls):
                names = found.get((cls.name, asked.name))
                graph.edge(nodes[cls], nodes[asked], joined(names) if names else LOAD_CLASS, span)
    return graph


def _loaders_asked(program: Program, loader: Class) -> list[tuple[Class, Span]]:
    """List the other loaders whose `loadClass` a loader calls, each with the place of the call."""
    return [
        (callee.owner, method.decl.place(name).span)
        for method in loader.members.without_duplicates()
        if method.decl
        for name, callee in program.details_without_states(method).targets.items()
        if isinstance(callee, Method) and callee.name == LOAD_CLASS and callee.owner is not loader
    ]


def _classes_by_delegation(environment: Environment) -> dict[tuple[str, str], list[str]]:
    """Map each pair of an asking and an asked loader to the names of the classes that are found through it.

    It requests every declared class from every loader, and follows the chains that succeed.
    """
    found: dict[tuple[str, str], list[str]] = {}
    for name in environment.declared_names:
        outcomes = [environment.request(loader, name) for loader in environment.loaders]
        chains = [provenance(one).loaders for one in outcomes if not isinstance(one, Failure)]
        for pair in {pair for chain in chains for pair in pairwise(chain)}:
            found.setdefault(pair, []).append(name)
    return found
