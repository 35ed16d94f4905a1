"""The diagrams of a file. `states` draws how objects change, and `structure` draws classes and loaders."""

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
    """Draw all the diagrams of a file that have any nodes. Code with errors is drawn as far as it is
    understood.
    """
    views = analysis.views(path)
    graphs = []
    if views and not views[0].scope.is_configuration:
        program, classes = views[0].program, _classes_to_draw(views)
        if views[0].file.dialect is Dialect.STATEJ:
            graphs += [transitions(program, cls) for cls in classes if cls.kind == "state"]
        else:
            roots = dict.fromkeys(cls.root for cls in classes if cls.root)
            graphs += [reclassifications(program, root, classes) for root in roots]
        graphs.append(class_hierarchy(classes))
    return [graph for graph in [*graphs, delegation(analysis, path)] if graph.nodes]


def _classes_to_draw(views: list[View]) -> list[Class]:
    """List a file's own classes and those that its main program names, without the built-in ones."""
    found: list[object] = []
    for program, scope, file in views:
        found += program.table.classes_in(scope, file)
        if main := program.main(scope, file):
            found += program.details_without_states(main).targets.values()
    return list(dict.fromkeys(cls for cls in found if isinstance(cls, Class) and cls.decl and cls.name))
