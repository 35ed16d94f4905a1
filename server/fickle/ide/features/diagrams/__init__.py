"""The diagrams of a file: how its objects change class or state, its hierarchy, and its loaders."""

from __future__ import annotations

from ....check.model.symbols import Class
from ....project.analysis import Analysis
from ....project.groups import View
from ....source.dialect import Dialect
from ....source.limits import deep_recursion
from ...graphs import Graph
from .states import reclassifications, transitions
from .structure import class_hierarchy, delegation


@deep_recursion()
def diagrams(analysis: Analysis, path: str) -> list[Graph]:
    """None is empty. Code with errors is drawn as far as it is understood."""
    views = analysis.views(path)
    graphs = []
    if views and not views[0].scope.is_configuration:
        program, classes = views[0].program, _subjects(views)
        if views[0].file.dialect is Dialect.STATEJ:
            graphs += [transitions(program, cls) for cls in classes if cls.kind == "state"]
        else:
            graphs += [
                reclassifications(program, root)
                for root in dict.fromkeys(cls.root for cls in classes)
                if root
            ]
        graphs.append(class_hierarchy(classes))
    return [graph for graph in [*graphs, delegation(analysis, path)] if graph.nodes]


def _subjects(views: list[View]) -> list[Class]:
    """A file's own classes, and those that its main program names."""
    found: list[object] = []
    for program, scope, file in views:
        main = program.main(scope, file)
        found += [
            *program.table.classes_in(scope, file),
            *(program.types(main).targets.values() if main else ()),
        ]
    return list(dict.fromkeys(cls for cls in found if isinstance(cls, Class) and cls.decl and cls.name))
