"""The style: for each construct, what lies between its tokens and where it may break.

A rule takes the document `out` and the `nodes` that are the parts of one construct, and writes them all.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from tree_sitter import Node

from ..grammar import without_comments
from ..tokens import CLOSER, CLOSING_ANGLES, OPENING_ANGLES
from .document import Document
from .gaps import Style

_PRECEDENCE = {
    operator: level
    for level, operators in enumerate(["||", "&&", "== !=", "< <= > >=", "+ -", "* / %"])
    for operator in operators.split()
}
_OPENERS = frozenset((*CLOSER, *OPENING_ANGLES))
_CLOSERS = frozenset((",", ";", *CLOSER.values(), *CLOSING_ANGLES))
_POSTFIX = ("call", "field_access", "index_expression")
_CALLS_IN_A_LONG_CHAIN = 3


def parts(node: Node) -> list[Node]:
    """Give a node's children without its comments, which the gaps take care of."""
    return without_comments(node.children)


def write_file(out: Document, root: Node) -> None:
    """Write a whole file, with each class and top-level statement on a line of its own."""
    out.gap(Style.START if parts(root) else Style.WHOLE_FILE)
    with out.group(forced=True):
        _sequence(out, parts(root))


def _write(out: Document, node: Node) -> None:
    """Write a token, or a construct by the rule for its kind."""
    if node.child_count:
        _RULES[node.type](out, parts(node))
    else:
        out.token(node)


def _words(out: Document, nodes: list[Node]) -> None:
    """Write parts with spaces between them, but with none inside brackets or before punctuation."""
    _write(out, nodes[0])
    for before, node in pairwise(nodes):
        if node.type == "throws":
            _throws(out, node)
            continue
        if node.type in ("block", "class_body", "state_body"):
            out.gap(Style.ALIGNED)
        elif before.type not in _OPENERS and node.type not in _CLOSERS:
            out.gap(Style.TIGHT if node.type in ("parameters", "arguments") else Style.SPACE)
        _value(out, node)


def _value(out: Document, node: Node) -> None:
    """Write a part of a larger construct. An `if` there is laid out as a value, and not as a statement."""
    if node.type == "if_expression":
        _if(out, parts(node), as_value=True)
    else:
        _write(out, node)


def _tight(out: Document, nodes: list[Node]) -> None:
    """Write parts with no space between them."""
    for node in nodes:
        _write(out, node)


# Declarations


def _members(out: Document, nodes: list[Node]) -> None:
    """Write the body of a class or state. It may stay on one line only if it holds nothing but fields, or one
    method.
    """
    members = [node for node in nodes[1:-1] if node.type != ";"]
    crowded = len(members) > 1 and any(member.type != "field_declaration" for member in members)
    with out.group(forced=crowded or any(member.type == "state_declaration" for member in members)):
        _braces(out, nodes)


def _throws(out: Document, node: Node) -> None:
    """Write a `throws` clause, which moves to an indented line of its own if it does not fit."""
    with out.group(), out.indented():
        out.gap(Style.LINE)
        _words(out, parts(node))


def _promise(out: Document, nodes: list[Node]) -> None:
    """Write `p⇓C` without spaces, and then any `else D`."""
    end = next((index for index, node in enumerate(nodes) if node.type == "else"), len(nodes))
    _tight(out, nodes[:end])
    if end < len(nodes):
        out.gap(Style.SPACE)
        _words(out, nodes[end:])


def _variables(out: Document, nodes: list[Node]) -> None:
    """Write a declaration of fields or locals, which may break after each comma."""
    comma = next((index for index, node in enumerate(nodes) if node.type == ","), len(nodes))
    with out.group():
        _words(out, nodes[:comma])
        with out.indented():
            _items(out, nodes[comma:])


def _items(out: Document, nodes: list[Node]) -> None:
    """Write a list's items and commas, with a possible line end after each comma."""
    for node in nodes:
        _value(out, node)
        if node.type == ",":
            out.gap(Style.LINE)


def _list(out: Document, nodes: list[Node]) -> None:
    """Write parameters or arguments with their parentheses."""
    _brackets(out, nodes, _items)


def _brackets(out: Document, nodes: list[Node], write: Callable[[Document, list[Node]], None]) -> None:
    """Write a pair of brackets, and use `write` for what is inside. If that does not fit, it is indented on
    lines of its own between them.
    """
    opener, *inside, closer = nodes
    out.token(opener)
    if not inside:
        out.gap(Style.EMPTY_LIST)
    elif len(inside) == 1 and inside[0].type == "block":
        _write(out, inside[0])
    else:
        with out.group():
            with out.indented():
                out.gap(Style.SOFT)
                if len(inside) == 1 and inside[0].type == "binary_expression":
                    _binary(out, parts(inside[0]), indent=False)
                else:
                    write(out, inside)
            out.gap(Style.LIST_END)
            out.token(closer)
        return
    out.token(closer)


# Statements


def _sequence(out: Document, nodes: list[Node], before_each: Style = Style.STATEMENT) -> None:
    """Write statements or members, each after a gap of the given style. A `;` stays with what it ends."""
    for node in nodes:
        if node.type != ";":
            out.gap(before_each)
        _write(out, node)


def _braces(out: Document, nodes: list[Node]) -> None:
    """Write braces and the statements or members in them. They break with the group that the caller has
    opened.
    """
    opener, *inside, closer = nodes
    out.token(opener)
    if inside:
        with out.indented():
            out.gap(Style.BODY_START)
            _sequence(out, inside)
    out.gap(Style.BODY_END if inside else Style.EMPTY_BODY)
    out.token(closer)


def _block(out: Document, nodes: list[Node]) -> None:
    """Write a block as a group of its own."""
    with out.group():
        _braces(out, nodes)


def _parenthesized(out: Document, nodes: list[Node]) -> None:
    """Write an expression, or a sequence of statements, in parentheses."""
    _brackets(out, nodes, _sequence)


def _branch(out: Document, nodes: list[Node]) -> None:
    """Write the body of an `if`, a loop or a `try`, and then any `;` that follows it."""
    if nodes[0].type == "block":
        out.gap(Style.ALIGNED)
        _braces(out, parts(nodes[0]))
    else:
        with out.group(), out.indented():
            out.gap(Style.BRANCH)
            _write(out, nodes[0])
    _tight(out, nodes[1:])


def _if(out: Document, nodes: list[Node], as_value: bool = False) -> None:
    """Write an `if` and its chain of `else if` as one group, so that all its blocks break or none does.

    If the `if` is a value inside a larger construct, an `else` without braces before it is indented as a
    continuation.
    """
    with out.group():
        hanging = False
        while True:
            kinds = [node.type for node in nodes]
            head = kinds.index("then") + 1 if "then" in kinds else 2
            otherwise = kinds.index("else") if "else" in kinds else len(nodes)
            with out.indented(hanging):
                _words(out, nodes[:head])
                _branch(out, nodes[head:otherwise])
            if otherwise == len(nodes):
                return
            braced = kinds[head] == "block"
            hanging |= as_value and not braced
            with out.indented(hanging):
                out.gap(Style.ALIGNED if braced else Style.BRANCH)
                out.token(nodes[otherwise])
                if kinds[otherwise + 1 :] != ["if_expression"]:
                    _branch(out, nodes[otherwise + 1 :])
                    return
                out.gap(Style.SPACE)
            nodes = parts(nodes[-1])


def _loop(out: Document, nodes: list[Node]) -> None:
    """Write a `while` or a `for`."""
    body = [node.type for node in nodes].index(")") + 1
    with out.group():
        out.token(nodes[0])
        out.gap(Style.SPACE)
        _brackets(out, nodes[1:body], _loop_head)
        _branch(out, nodes[body:])


def _loop_head(out: Document, nodes: list[Node]) -> None:
    """Write what stands between a loop's parentheses, with a possible line end before each part."""
    _sequence(out, nodes, Style.LINE)


def _try(out: Document, nodes: list[Node]) -> None:
    """Write a `try` and its `catch` clauses as one group, so that all their blocks break or none does."""
    with out.group():
        out.token(nodes[0])
        _branch(out, nodes[1:2])
        for clause in nodes[2:]:
            *head, body = parts(clause)
            out.gap(Style.ALIGNED)
            _words(out, head)
            _branch(out, [body])


# Expressions


def _binary(out: Document, nodes: list[Node], indent: bool = True) -> None:
    """Write a run of operators of one precedence.

    A run of `&&` or `||` that does not fit breaks before every operator, and any other fills its lines. The
    later lines are indented unless `indent` is false.
    """
    left, operator, right = nodes
    level = _PRECEDENCE[operator.type]
    rest = [(operator, right)]
    while left.type == "binary_expression" and _PRECEDENCE[(inner := parts(left))[1].type] == level:
        left = inner[0]
        rest.append((inner[1], inner[2]))
    with out.group():
        _write(out, left)
        with out.indented(indent):
            for operator, right in reversed(rest):
                if level <= _PRECEDENCE["&&"]:
                    _operation(out, operator, right)
                else:
                    with out.group():
                        _operation(out, operator, right)


def _operation(out: Document, operator: Node, operand: Node) -> None:
    """Write an operator and its right operand, with a possible line end before the operator."""
    out.gap(Style.LINE)
    out.token(operator)
    out.gap(Style.SPACE)
    _write(out, operand)


def _unary(out: Document, nodes: list[Node]) -> None:
    operator, operand = nodes
    out.token(operator)
    doubled = operand.type == "unary_expression" and parts(operand)[0].type == operator.type
    # Joined, `- -a` and `! !a` would read as other operators.
    if doubled and operator.end_byte < operand.start_byte:
        out.gap(Style.SPACE)
    _write(out, operand)


def _postfix(out: Document, nodes: list[Node]) -> None:
    """Write a chain of calls, field accesses and indexings. One with many calls may break before the dot of
    each.
    """
    links = []
    while nodes[0].type in _POSTFIX:
        links.append(nodes[1:])
        nodes = parts(nodes[0])
    if sum(map(_is_method_call, [nodes[1:], *links])) < _CALLS_IN_A_LONG_CHAIN:
        for link in [nodes, *reversed(links)]:
            _tight(out, link)
        return
    with out.group():
        _write(out, nodes[0])
        hanging = False
        for link in [nodes[1:], *reversed(links)]:
            hanging |= _is_method_call(link)
            with out.indented(hanging):
                if _is_method_call(link):
                    out.gap(Style.SOFT)
                _tight(out, link)


def _is_method_call(link: list[Node]) -> bool:
    """Whether a link of a chain has the form `.name(…)`."""
    return link[0].type == "." and link[-1].type == "arguments"


def _new_array(out: Document, nodes: list[Node]) -> None:
    out.token(nodes[0])
    out.gap(Style.SPACE)
    _tight(out, nodes[1:])


_WITHOUT_SPACES = (
    "array_type", "dimension", "update_expression", "super_call", "path", "state_type", "reclassification",
    "spawn_expression",
)  # fmt: skip
_WITH_SPACES = (
    "class_declaration", "method_declaration", "constructor_declaration", "state_declaration", "modifiers",
    "parameter", "effect_pair", "root_set", "throws", "primitive_type", "metatype", "declarator",
    "catch_clause", "return_statement", "throw_statement", "assert_statement", "assignment",
    "instanceof_expression", "new_object", "creation", "receiver", "invocation", "overridden_call",
)  # fmt: skip

_RULES: dict[str, Callable[[Document, list[Node]], None]] = {
    "class_body": _members,
    "state_body": _members,
    "field_declaration": _variables,
    "local_declaration": _variables,
    "parameters": _list,
    "arguments": _list,
    "promise": _promise,
    "block": _block,
    "parenthesized": _parenthesized,
    "if_expression": _if,
    "while_statement": _loop,
    "for_statement": _loop,
    "try_statement": _try,
    "binary_expression": _binary,
    "unary_expression": _unary,
    "new_array": _new_array,
    **dict.fromkeys(_POSTFIX, _postfix),
    **dict.fromkeys(_WITHOUT_SPACES, _tight),
    **dict.fromkeys(_WITH_SPACES, _words),
}
"""The rule for each kind of node of both grammars that is more than one token.
`tests/syntax/test_grammar_kinds.py` fails if one is missing.
"""
