"""Syntax trees of statements and expressions.

`start` and `end` count bytes from the start of the enclosing member, so a tree is reused as it is
when an edit elsewhere moves its member. Nodes compare by identity and are never changed once built.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

_T = TypeVar("_T")


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def node(cls: type[_T]) -> type[_T]:
    return dataclass(slots=True, eq=False, repr=False)(cls)


@node
class Node:
    start: int
    end: int


@node
class Name(Node):
    """An identifier, in NFC; as an expression, a bare name. Empty where recovery made one up."""

    text: str


@node
class TypeName(Node):
    name: Name
    """A class name, or one of `bool`, `boolean`, `int`, `void` and `class`."""
    dimensions: int
    state: Name | None = None
    """The C of `T⇓C`, which only a parameter or a result can have."""


@node
class This(Node):
    pass


@node
class Literal(Node):
    value: int | bool | str | None


@node
class Sequence(Node):
    statements: list[Expression]


@node
class Block(Sequence):
    pass


@node
class Parens(Sequence):
    pass


@node
class Binary(Node):
    left: Expression
    operator: str
    right: Expression


@node
class InstanceOf(Node):
    operand: Expression
    name: Name


@node
class Unary(Node):
    operator: str
    operand: Expression


@node
class Update(Node):
    """`t++` or `t--`."""

    target: Expression
    operator: str


@node
class Assign(Node):
    target: Expression
    operator: str
    """`:=` (also when written `=`), `+=` or `-=`."""
    value: Expression


@node
class FieldAccess(Node):
    receiver: Expression
    name: Name


@node
class Index(Node):
    array: Expression
    index: Expression


@node
class Call(Node):
    receiver: Expression | None
    name: Name
    arguments: list[Expression]


@node
class SuperCall(Node):
    name: Name | None
    """None in `super(...)`."""
    arguments: list[Expression]


@node
class Reclassify(Node):
    """`this⇓C`, or StateJ's transition `this!!S(...)`."""

    this: This
    operator: str
    target: Name
    arguments: list[Expression] | None


@node
class NewObject(Node):
    name: Name
    arguments: list[Expression]


@node
class NewArray(Node):
    element: TypeName
    """The type of the elements: in `new int[n][]`, `int` with one dimension."""
    size: Expression


@node
class Spawn(Node):
    body: Parens


@node
class If(Node):
    condition: Expression
    then: Expression
    otherwise: Expression | None


@node
class Loop(Node):
    """`for`, or `while` with only a condition."""

    initializer: Expression | None
    condition: Expression | None
    update: Expression | None
    body: Expression


@node
class Catch(Node):
    type: TypeName
    name: Name
    body: Block


@node
class Try(Node):
    body: Block
    handlers: list[Catch]


@node
class Return(Node):
    value: Expression | None


@node
class Throw(Node):
    value: Expression


@node
class Assert(Node):
    condition: Expression


@node
class Break(Node):
    pass


@node
class Continue(Node):
    pass


@node
class Declarator(Node):
    name: Name
    value: Expression | None


@node
class Declaration(Node):
    type: TypeName
    declarators: list[Declarator]

    @property
    def has_var_form(self) -> bool:
        """It reads `var x := e`, which infers the type of x unless there is a class called `var`."""
        is_var = self.type.name.text == "var" and not self.type.dimensions
        return is_var and len(self.declarators) == 1 and self.declarators[0].value is not None


@node
class Parameter(Node):
    type: TypeName
    name: Name


@node
class RootSet(Node):
    names: list[Name]


@node
class Annotation(Node):
    """`⟨{A}, {B}⟩`, or `{A}` with no `receives`."""

    reclassifies: RootSet
    receives: RootSet | None


@node
class Promise(Node):
    """A `⇓C`, `p⇓C` or `p⇓C else D` in a method's header."""

    subject: Name | None
    """The parameter that it is about, or None if it is about the receiver."""
    target: Name
    otherwise: Name | None


Expression = (
    Literal | Name | This | Unary | Binary | InstanceOf | Update | Assign | FieldAccess | Index
    | Call | SuperCall | Reclassify | NewObject | NewArray | Spawn | Block | Parens | Declaration
    | If | Loop | Break | Continue | Return | Assert | Throw | Try
)  # fmt: skip
"""Every kind of node that can be run. Statements belong here too, since each has a type and a value.

A walk that gives these a meaning names every kind, in one of two ways. It can use a table from kinds at
the top level of its module, which `tests/syntax/test_every_kind.py` holds against this list. Or it can test
for each kind and end in `assert_never`, which mypy holds against it.
"""


def children(parent: Node) -> list[Node]:
    """The nodes directly inside `parent`, in source order."""
    found: list[Node] = []
    attributes: tuple[str, ...] = parent.__match_args__
    for attribute in attributes[2:]:
        value = getattr(parent, attribute)
        if isinstance(value, Node):
            found.append(value)
        elif isinstance(value, list):
            found += value
    return found


def walk(root: Node) -> Iterator[Node]:
    """`root` and everything inside it, each node before its children."""
    pending = [root]
    while pending:
        current = pending.pop()
        yield current
        pending += reversed(children(current))


def without_parens(expression: Node) -> Node:
    while type(expression) is Parens and len(expression.statements) == 1:
        expression = expression.statements[0]
    return expression
