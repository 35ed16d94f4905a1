"""A kind of node that is added to a grammar fails here until it is lowered and formatted."""

import json
from pathlib import Path
from typing import get_args

from fickle.source.dialect import Dialect
from fickle.source.text import Text
from fickle.syntax import lower_expressions
from fickle.syntax import nodes as n
from fickle.syntax.file import ParsedFile
from fickle.syntax.format import rules
from fickle.syntax.grammar import FICKLE

GRAMMARS = Path(__file__).parents[2] / "tree-sitter-fickle"
LOWERED_WITH_THEIR_PARENT = {
    "source_file", "comment", "class_declaration", "class_body", "field_declaration", "method_declaration",
    "constructor_declaration", "state_declaration", "state_body", "modifiers", "parameters", "parameter",
    "effect_pair", "root_set", "promise", "throws", "type_identifier", "primitive_type", "metatype",
    "array_type", "dimension", "arguments", "declarator", "catch_clause", "state_type",
}  # fmt: skip
"""The kinds that are neither statements nor expressions. List one here once the lowering reads it."""


def kinds(folder):
    """What the generator says of each named kind of node in a grammar, by its name."""
    described = json.loads((GRAMMARS / folder / "node-types.json").read_text("utf-8"))
    return {kind["type"]: kind for kind in described if kind["named"]}


def statement_kinds():
    """The kinds that can stand in a block."""
    described = kinds("src")
    children = described["block"]["children"]["types"]
    return {kind["type"] for child in children for kind in described[child["type"]].get("subtypes", [child])}


def test_every_statement_and_expression_has_a_method_that_lowers_it():
    lowered = {FICKLE.language.node_kind_for_id(kind_id) for kind_id in lower_expressions._RULES}
    assert {"while_statement", "call"} <= statement_kinds()
    assert statement_kinds() - lowered == set()


def test_every_other_kind_is_known_to_the_lowering():
    concrete = {name for name, kind in kinds("src").items() if "subtypes" not in kind}
    assert concrete - statement_kinds() == LOWERED_WITH_THEIR_PARENT


def test_every_kind_with_parts_has_a_rule_in_the_formatter():
    described = [*kinds("src").values(), *kinds("sharing/src").values()]
    assert {kind["type"] for kind in described if "fields" in kind} == {"source_file", *rules._RULES}


def test_the_formatters_sample_lowers_to_every_kind_of_expression():
    sample = (Path(__file__).parent / "format" / "every_construct.fickle").read_bytes()
    file = ParsedFile("a.fickle", Text(sample), Dialect.FICKLE)
    found = {type(node) for decl in file.declarations() for node in decl.nodes()}
    assert set(get_args(n.Expression)) - found == set()
