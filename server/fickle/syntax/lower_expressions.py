"""Lowers statements, expressions and types: turns tree-sitter's nodes into the trees of `nodes.py`.

A tree-sitter node is called *raw* here. It must be free of syntax errors, which recovery sees to.
"""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from tree_sitter import Node as Raw

from ..source.codes import Code
from ..source.limits import MAX_NESTING
from ..source.text import decode
from . import nodes as n
from .grammar import FICKLE, without_comments
from .recovery.fault import BARE_TRY, Parenthesise

_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_ESCAPES = {"n": "\n", "t": "\t", '"': '"', "\\": "\\"}
_NESTS_WITHOUT_BRACKETS = ("if_expression", "while_statement", "for_statement")
_OUT_OF_RANGE = 10**11
"""Stands for any number that is too long to be worth converting. The checker reports it as too large."""


class Problem(NamedTuple):
    """A mistake that the grammar lets through and that lowering finds. Its offsets count from the
    declaration.
    """

    code: Code
    start: int
    end: int
    message: str
    remedy: Parenthesise | None = None


class TooDeepError(Exception):
    """Ends the lowering of a body whose nesting passes the limit at the offset `start`."""

    def __init__(self, start: int) -> None:
        message = f"this is nested more than {MAX_NESTING} deep, which is more than can be checked"
        self.problem = Problem(Code.LIMIT_EXCEEDED, start, start + 1, message)


@lru_cache(maxsize=4096)
def identifier(raw: bytes) -> str:
    """Decode a name from the source, normalised (NFC) so that two spellings of one letter are equal."""
    return sys.intern(raw.decode() if raw.isascii() else unicodedata.normalize("NFC", decode(raw)))


_NAMED_CHILDREN: Callable[[Raw], list[Raw]] = attrgetter("named_children")


def _named_children_but_comments(raw: Raw) -> list[Raw]:
    return [part for part in raw.named_children if not part.is_extra]


class ExpressionLowering:
    """Lowers the raw nodes of one declaration, which spans `data[base:end]`.

    Each kind of raw node is lowered by the method that has its name in the grammar. The offsets of the new
    nodes count from `base`. `tests/syntax/test_grammar_kinds.py` fails if the grammar has a kind that is not
    lowered.
    """

    __slots__ = ("base", "data", "depth", "may_have_comments", "parts", "problems")

    def __init__(self, data: bytes, base: int, end: int) -> None:
        self.data = data
        self.base = base
        self.depth = 0
        self.problems: list[Problem] = []
        self.may_have_comments = data.find(b"/", base, end) >= 0
        self.parts = _named_children_but_comments if self.may_have_comments else _NAMED_CHILDREN
        """Gives the named children of a raw node, without the comments among them."""

    def lower(self, raw: Raw) -> n.Expression:
        """Lower a raw statement or expression of any kind."""
        return _RULES[raw.kind_id](self, raw)

    def nested(self, raws: list[Raw]) -> list[n.Expression]:
        """Lower raw nodes that stand one level of nesting deeper. Raise `TooDeepError` past the limit."""
        if not raws:
            return []
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise TooDeepError(raws[0].start_byte - self.base)
        lowered = [_RULES[raw.kind_id](self, raw) for raw in raws]
        self.depth -= 1
        return lowered

    def nested_if(self, raw: Raw, kinds: tuple[str, ...]) -> n.Expression:
        """Lower a raw node, and count it as a level of nesting only if it is of one of these kinds.

        So `- - x` nests although it has no brackets, while a long sum or a chain of `else if` does not.
        """
        return self.nested([raw])[0] if raw.type in kinds else _RULES[raw.kind_id](self, raw)

    def operator(self, raw: Raw) -> str:
        """Give the operator of a raw expression, as it is written."""
        operator = raw.child_by_field_name("operator")
        assert operator
        return operator.type

    def name(self, raw: Raw) -> n.Name:
        start, end = raw.byte_range
        return n.Name(start - self.base, end - self.base, identifier(self.data[start:end]))

    def type_name(self, raw: Raw) -> n.TypeName:
        kind = raw.type
        if kind == "state_type":
            first, second = self.parts(raw)
            declared, state = self.type_name(first), self.name(second)
            return n.TypeName(declared.start, state.end, declared.name, declared.dimensions, state)
        if kind != "array_type":
            name = self.name(raw)
            return n.TypeName(name.start, name.end, name, 0)
        end, dimensions = raw.end_byte - self.base, 0
        while raw.type == "array_type":
            dimensions += 1
            raw = self.parts(raw)[0]
        name = self.name(raw)
        return n.TypeName(name.start, end, name, self.bounded_dimensions(dimensions, name))

    def bounded_dimensions(self, dimensions: int, name: n.Name) -> int:
        """Cap an array type's dimensions at the nesting limit, and note a problem at `name` if they exceed
        it.
        """
        if dimensions > MAX_NESTING:
            self.problems.append(TooDeepError(name.start).problem)
        return min(dimensions, MAX_NESTING)

    def this(self, raw: Raw) -> n.This:
        start = raw.start_byte - self.base
        return n.This(start, start + 4)

    def constant(self, raw: Raw) -> n.Literal:
        """Lower `true`, `false` or `null`."""
        value = None if raw.type == "null" else raw.type == "true"
        return n.Literal(raw.start_byte - self.base, raw.end_byte - self.base, value)

    def integer(self, raw: Raw) -> n.Literal:
        """Lower an integer literal. A very long one gets a value that the checker finds out of range."""
        start, end = raw.byte_range
        digits = self.data[start:end].lstrip(b"0")
        value = int(digits or b"0") if len(digits) <= 11 else _OUT_OF_RANGE
        return n.Literal(start - self.base, end - self.base, value)

    def string(self, raw: Raw) -> n.Literal:
        """Lower a string literal to its value, and note a problem if it has an unknown escape."""
        start, end = raw.start_byte - self.base, raw.end_byte - self.base
        written = decode(self.data[raw.start_byte + 1 : raw.end_byte - 1])
        unknown = next((match for match in _ESCAPE.finditer(written) if match[1] not in _ESCAPES), None)
        if unknown:
            message = rf"expected `\n`, `\t`, `\"` or `\\` in this string, found `{unknown[0]}`"
            self.problems.append(Problem(Code.SYNTAX_ERROR, start, end, message))
        return n.Literal(start, end, _ESCAPE.sub(lambda match: _ESCAPES.get(match[1], match[0]), written))

    def block(self, raw: Raw) -> n.Block:
        start, end = raw.byte_range
        return n.Block(start - self.base, end - self.base, self.nested(self.parts(raw)))

    def parenthesized(self, raw: Raw) -> n.Parens:
        start, end = raw.byte_range
        return n.Parens(start - self.base, end - self.base, self.nested(self.parts(raw)))

    def binary_expression(self, raw: Raw) -> n.Binary:
        first, operator, second = without_comments(raw.children) if self.may_have_comments else raw.children
        left = _RULES[first.kind_id](self, first)
        right = _RULES[second.kind_id](self, second)
        return n.Binary(left.start, right.end, left, sys.intern(operator.type), right)

    def instanceof_expression(self, raw: Raw) -> n.InstanceOf:
        first, second = self.parts(raw)
        operand, name = self.lower(first), self.name(second)
        return n.InstanceOf(operand.start, name.end, operand, name)

    def unary_expression(self, raw: Raw) -> n.Expression:
        """Lower `!e` or `-e`. A minus before a number makes one literal, so that the least `int` can be
        written.
        """
        start, operator, inner = raw.start_byte - self.base, self.operator(raw), self.parts(raw)[0]
        operand = self.nested_if(inner, ("unary_expression",))
        if operator == "-" and inner.type == "integer":
            assert isinstance(operand, n.Literal) and isinstance(operand.value, int)
            return n.Literal(start, operand.end, -operand.value)
        return n.Unary(start, operand.end, operator, operand)

    def update_expression(self, raw: Raw) -> n.Update:
        target = self.lower(self.parts(raw)[0])
        return n.Update(target.start, raw.end_byte - self.base, target, self.operator(raw))

    def assignment(self, raw: Raw) -> n.Assign:
        left, right = self.parts(raw)
        target, value = self.lower(left), self.nested_if(right, ("assignment",))
        operator = self.operator(raw)
        return n.Assign(target.start, value.end, target, ":=" if operator == "=" else operator, value)

    def field_access(self, raw: Raw) -> n.FieldAccess:
        first, second = self.parts(raw)
        receiver, name = _RULES[first.kind_id](self, first), self.name(second)
        return n.FieldAccess(receiver.start, name.end, receiver, name)

    def index_expression(self, raw: Raw) -> n.Index:
        first, *rest = self.parts(raw)
        array = self.lower(first)
        return n.Index(array.start, raw.end_byte - self.base, array, self.nested(rest)[0])

    def arguments(self, raw: Raw) -> list[n.Expression]:
        return self.nested(self.parts(raw))

    def call(self, raw: Raw) -> n.Call:
        parts = self.parts(raw)
        receiver = self.lower(parts[0]) if len(parts) == 3 else None
        name = self.name(parts[-2])
        start = receiver.start if receiver else name.start
        return n.Call(start, raw.end_byte - self.base, receiver, name, self.arguments(parts[-1]))

    def super_call(self, raw: Raw) -> n.SuperCall:
        parts = self.parts(raw)
        name = self.name(parts[0]) if len(parts) == 2 else None
        arguments = self.arguments(parts[-1])
        return n.SuperCall(raw.start_byte - self.base, raw.end_byte - self.base, name, arguments)

    def reclassification(self, raw: Raw) -> n.Reclassify:
        first, target, *rest = self.parts(raw)
        this, arguments = self.this(first), self.arguments(rest[0]) if rest else None
        end = raw.end_byte - self.base
        return n.Reclassify(this.start, end, this, self.operator(raw), self.name(target), arguments)

    def new_object(self, raw: Raw) -> n.NewObject:
        name, *rest = self.parts(raw)
        arguments = self.arguments(rest[0]) if rest else []
        return n.NewObject(raw.start_byte - self.base, raw.end_byte - self.base, self.name(name), arguments)

    def new_array(self, raw: Raw) -> n.NewArray:
        first, *rest = self.parts(raw)
        name = self.name(first)
        element = n.TypeName(name.start, name.end, name, self.bounded_dimensions(len(rest) - 1, name))
        size = self.nested([part for part in rest if part.type != "dimension"])[0]
        return n.NewArray(raw.start_byte - self.base, raw.end_byte - self.base, element, size)

    def spawn_expression(self, raw: Raw) -> n.Spawn:
        body = self.parenthesized(self.parts(raw)[0])
        return n.Spawn(raw.start_byte - self.base, body.end, body)

    def if_expression(self, raw: Raw) -> n.If:
        parts = self.parts(raw)
        condition = self.nested_if(parts[0], _NESTS_WITHOUT_BRACKETS)
        if isinstance(condition, n.Parens) and not any(child.type == "then" for child in raw.children):
            condition = self.sole_condition(parts[0], condition)
        then = self.nested_if(parts[1], _NESTS_WITHOUT_BRACKETS)
        otherwise = self.lower(parts[2]) if len(parts) == 3 else None
        return n.If(raw.start_byte - self.base, (otherwise or then).end, condition, then, otherwise)

    def sole_condition(self, raw: Raw, parens: n.Parens) -> n.Expression:
        """Give the one expression in the parentheses of `if (…)`, which `parens` is the lowering of.

        The grammar accepts any sequence there, because only a later `then` would show that the parentheses
        are an ordinary operand. If they hold anything but one expression, note a problem and give `parens`
        itself.
        """
        inside = without_comments(raw.children[1:])
        first = parens.statements[0] if parens.statements else None
        if isinstance(first, n.Try) and len(inside) == 2 and self.data[inside[0].end_byte - 1] != ord(";"):
            self.problems.append(Problem(Code.SYNTAX_ERROR, first.start, first.end, BARE_TRY, Parenthesise()))
            return parens
        if isinstance(first, n.Declaration) and first.declarators[-1].name.text == "instanceof":
            # Without its class, a test reads as the declaration of a variable called `instanceof`.
            start, message = inside[-1].start_byte, "expected a class name after `instanceof`"
        elif first is None or inside[0].type == ";" or not _CAN_BE_CONDITION[type(first)]:
            start, message = inside[0].start_byte, "expected a condition between these parentheses"
        elif (has_semicolon := self.data[inside[0].end_byte - 1] == ord(";")) or len(inside) > 2:
            start = inside[0].end_byte - 1 if has_semicolon else inside[1].start_byte
            message = "expected `)` after the condition, which is a single expression"
        else:
            return first
        self.problems.append(Problem(Code.SYNTAX_ERROR, start - self.base, start - self.base + 1, message))
        return parens

    def while_statement(self, raw: Raw) -> n.Loop:
        first, second = self.parts(raw)
        condition, body = self.nested([first])[0], self.nested_if(second, _NESTS_WITHOUT_BRACKETS)
        return n.Loop(raw.start_byte - self.base, body.end, None, condition, None, body)

    def for_statement(self, raw: Raw) -> n.Loop:
        head = [raw.child_by_field_name(field) for field in ("initializer", "condition", "update")]
        initializer, condition, update = [self.nested([part])[0] if part else None for part in head]
        body = self.nested_if(self.parts(raw)[-1], _NESTS_WITHOUT_BRACKETS)
        return n.Loop(raw.start_byte - self.base, body.end, initializer, condition, update, body)

    def try_statement(self, raw: Raw) -> n.Try:
        body, *clauses = self.parts(raw)
        block, handlers = self.block(body), [self.catch_clause(clause) for clause in clauses]
        return n.Try(raw.start_byte - self.base, handlers[-1].end, block, handlers)

    def catch_clause(self, raw: Raw) -> n.Catch:
        caught, name, body = self.parts(raw)
        block = self.block(body)
        return n.Catch(raw.start_byte - self.base, block.end, self.type_name(caught), self.name(name), block)

    def return_statement(self, raw: Raw) -> n.Return:
        start, parts = raw.start_byte - self.base, self.parts(raw)
        value = self.lower(parts[0]) if parts else None
        return n.Return(start, value.end if value else start + len("return"), value)

    def throw_statement(self, raw: Raw) -> n.Throw:
        value = self.lower(self.parts(raw)[0])
        return n.Throw(raw.start_byte - self.base, value.end, value)

    def assert_statement(self, raw: Raw) -> n.Assert:
        condition = self.lower(self.parts(raw)[0])
        return n.Assert(raw.start_byte - self.base, condition.end, condition)

    def break_statement(self, raw: Raw) -> n.Break:
        return n.Break(raw.start_byte - self.base, raw.end_byte - self.base)

    def continue_statement(self, raw: Raw) -> n.Continue:
        return n.Continue(raw.start_byte - self.base, raw.end_byte - self.base)

    def declarator(self, raw: Raw) -> n.Declarator:
        parts = self.parts(raw)
        name, value = self.name(parts[0]), self.lower(parts[1]) if len(parts) == 2 else None
        return n.Declarator(name.start, (value or name).end, name, value)

    def local_declaration(self, raw: Raw) -> n.Declaration:
        first, *rest = self.parts(raw)
        declared, declarators = self.type_name(first), [self.declarator(part) for part in rest]
        return n.Declaration(declared.start, declarators[-1].end, declared, declarators)


_CAN_BE_CONDITION = dict.fromkeys((
    n.Name, n.This, n.Literal, n.Parens, n.Binary, n.Unary, n.Update, n.Assign, n.FieldAccess, n.Index,
    n.Call, n.SuperCall, n.Reclassify, n.NewObject, n.NewArray, n.Spawn, n.If, n.InstanceOf,
), True) | dict.fromkeys((
    n.Block, n.Declaration, n.Loop, n.Break, n.Continue, n.Return, n.Assert, n.Throw, n.Try,
), False)  # fmt: skip
"""For each kind of node, whether the grammar counts it as an expression and not only as a statement."""

_METHOD_NAMES = {"identifier": "name", "true": "constant", "false": "constant", "null": "constant"}
"""The kinds of raw node that are lowered by a method with another name."""
_RULES: dict[int, Callable[[ExpressionLowering, Raw], n.Expression]] = {
    kind_id: method
    for kind_id in range(FICKLE.language.node_kind_count)
    if FICKLE.language.node_kind_is_named(kind_id)
    and (kind := FICKLE.language.node_kind_for_id(kind_id))
    and (method := getattr(ExpressionLowering, _METHOD_NAMES.get(kind, kind), None))
}
"""The method that lowers each kind of raw node, by tree-sitter's number for the kind."""
