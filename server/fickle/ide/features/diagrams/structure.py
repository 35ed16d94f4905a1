"""Who extends whom, and which loader asks which."""

from __future__ import annotations

from itertools import pairwise

from ....check.model.symbols import Class, Method
from ....check.rules.mcl import LOAD_CLASS
from ....loaders.environment import Environment, Failure, provenance
from ....project.analysis import Analysis
from ....project.loader_group import LoaderProject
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
            for method in cls.members.written():
                for name, callee in program.types(method).targets.items() if method.decl else ():
                    if (
                        method.decl
                        and isinstance(callee, Method)
                        and callee.name == LOAD_CLASS
                        and callee.owner is not cls
                    ):
                        names = found.get((cls.name, callee.owner.name))
                        label = joined(names) if names else LOAD_CLASS
                        graph.edge(nodes[cls], nodes[callee.owner], label, method.decl.place(name).span)
    return graph


def _found_through(environment: Environment) -> dict[tuple[str, str], list[str]]:
    found: dict[tuple[str, str], list[str]] = {}
    for name in environment.declared_names:
        outcomes = [environment.request(loader, name) for loader in environment.loaders]
        for pair in {
            pair
            for one in outcomes
            if not isinstance(one, Failure)
            for pair in pairwise(provenance(one).loaders)
        }:
            found.setdefault(pair, []).append(name)
    return found
