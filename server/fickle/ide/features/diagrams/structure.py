"""Who extends whom, and which loader asks which."""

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
    """With their ancestors, and all the states of their roots."""
    graph = Graph("hierarchy", "Class hierarchy")

    def node(cls: Class) -> int:
        shape: Shape = "root" if cls.root is cls else "state" if cls.kind == "state" else "class"
        return graph.node(cls, str(cls), shape, cls.span if cls.decl else None)

    roots = dict.fromkeys(cls.root for cls in classes)
    pending = list(
        dict.fromkeys([*classes, *[state for root in roots if root for state in root.descendants()]])
    )
    for cls in pending:
        node(cls)
    for cls in pending:
        above = cls.superclass
        if above and above.superclass:
            pending += [above] if above not in graph.nodes else []
            graph.edge(node(cls), node(above), "extends", cls.span if cls.decl else None)
    return graph


def delegation(analysis: Analysis, path: str) -> Graph:
    """An edge for each call of another loader's `loadClass`, labelled with the classes found that way."""
    graph, group = Graph("loaders", "Loader delegation"), analysis.group(path)
    project = group if isinstance(group, LoaderProject) else None
    loaders = project.manifest.loaders if project else None
    found = _found_through(project.environment) if project and project.environment else {}
    for program, scope, file in analysis.views(loaders.program if loaders else path):
        classes = program.table.classes_in(scope, file) if scope.is_configuration else []
        nodes = {cls: graph.node(cls, cls.name, "loader", cls.span) for cls in classes}
        for cls in classes:
            for asked, span in _loaders_asked(program, cls):
                names = found.get((cls.name, asked.name))
                graph.edge(nodes[cls], nodes[asked], joined(names) if names else LOAD_CLASS, span)
    return graph


def _loaders_asked(program: Program, loader: Class) -> list[tuple[Class, Span]]:
    return [
        (callee.owner, method.decl.place(name).span)
        for method in loader.members.written()
        if method.decl
        for name, callee in program.types(method).targets.items()
        if isinstance(callee, Method) and callee.name == LOAD_CLASS and callee.owner is not loader
    ]


def _found_through(environment: Environment) -> dict[tuple[str, str], list[str]]:
    found: dict[tuple[str, str], list[str]] = {}
    for name in environment.declared_names:
        outcomes = [environment.request(loader, name) for loader in environment.loaders]
        chains = [provenance(one).loaders for one in outcomes if not isinstance(one, Failure)]
        for pair in {pair for chain in chains for pair in pairwise(chain)}:
            found.setdefault(pair, []).append(name)
    return found
