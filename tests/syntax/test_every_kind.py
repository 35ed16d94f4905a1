"""No walk over syntax trees can miss a kind of node. "Adding syntax" in CONTRIBUTING.md relies on this."""

import importlib
import pkgutil
from typing import get_args

import fickle
from fickle.syntax import nodes as n

KINDS = set(get_args(n.Expression))
PARTS_OF_OTHER_NODES = {n.TypeName, n.Catch, n.Declarator, n.Parameter, n.RootSet, n.Annotation, n.Promise}


def tables_by_kind():
    """Each dictionary at the top level of a module with a kind of expression as a key, by name."""
    modules = [one.name for one in pkgutil.walk_packages(fickle.__path__, "fickle.")]
    return {
        f"{module}.{name}": value
        for module in modules
        if module != "fickle.__main__"
        for name, value in vars(importlib.import_module(module)).items()
        if isinstance(value, dict) and not KINDS.isdisjoint(value)
    }


def test_every_class_of_node_is_an_expression_or_a_part_of_another_node():
    classes = {one for one in vars(n).values() if isinstance(one, type) and issubclass(one, n.Node)}
    assert classes - {n.Node, n.Sequence} == KINDS | PARTS_OF_OTHER_NODES


def test_every_table_names_every_kind():
    tables = tables_by_kind()
    assert "fickle.check.rules.body.RULES" in tables
    missing = [
        f"{name} lacks {kind.__name__}" for name, table in tables.items() for kind in KINDS - set(table)
    ]
    assert not missing, "\n".join(sorted(missing))
