"""Create the state or member that an unknown name stands for, with the types that its use suggests."""

from __future__ import annotations

from ....check.model.symbols import Class, Method
from ....check.model.types import BOOL, ERROR, INT, NEVER, NULL, VOID, ArrayType, Type
from ....source.dialect import Dialect
from ....source.place import Span
from ....syntax import nodes as n
from ....syntax.declarations import MainDecl
from ...records import Action, Edit
from ...support.cursor import Cursor, whole
from ...support.occurrences import body_of, class_of
from .members import append_members, margin
from .moving import trailing_end

_MCL_RESULTS = {"int": "0", "bool": "false", "String": '""'}


def create_state(cursor: Cursor) -> list[Action]:
    name, parent, cls = cursor.node, cursor.parent, class_of(cursor.view, cursor.decl)
    if not (isinstance(name, n.Name) and isinstance(parent, n.Reclassify | n.Promise) and cls and cls.decl):
        return []
    if parent.target is not name:
        return []
    if cursor.view.file.dialect is Dialect.STATEJ:
        arguments = parent.arguments if isinstance(parent, n.Reclassify) else None
        attributes = f"({_parameters(cursor, arguments)})" if arguments else ""
        edits = append_members(cls.decl, [[f"state {name.text}{attributes} {{ }}"]])
        return [Action(f"Create the state `{name.text}` in `{cls.name}`", edits)]
    if cls.root is None:
        return []
    source = cls.decl.source
    family = [
        one.decl for one in (cls.root, *cls.root.descendants()) if one.decl and one.decl.source is source
    ]
    last, newline = max(family, key=lambda decl: decl.base), source.text.newline
    end = trailing_end(whole(last))
    new = (
        f"{newline * 2}{margin(source.text, last.base)}state class {name.text} extends {cls.root.name} {{ }}"
    )
    return [
        Action(f"Create the state `{name.text}` of `{cls.root.name}`", [Edit(Span(source, end, end), new)])
    ]


def create_member(cursor: Cursor) -> list[Action]:
    name, parent, details = cursor.node, cursor.parent, cursor.details
    if not (isinstance(name, n.Name) and details):
        return []
    is_named = isinstance(parent, n.Call | n.FieldAccess) and parent.name is name
    path = cursor.path[:-1] if is_named else cursor.path
    use = path[-1]
    owner, is_static = _owner(cursor, use)
    if not (owner and owner.decl):
        return []
    wanted = _wanted(cursor, path)
    if not isinstance(use, n.Call):
        if is_static or (
            not is_named and isinstance(parent, n.Call | n.FieldAccess) and parent.receiver is name
        ):
            return []
        field = f"{_spelt(INT if wanted is VOID else wanted)} {name.text}"
        return [
            Action(
                f"Create the field `{field}` in `{owner.name}`", append_members(owner.decl, [[f"{field};"]])
            )
        ]
    header = f"{'static ' * is_static}{_spelt(wanted)} {name.text}({_parameters(cursor, use.arguments)})"
    title, body = (
        f"Create the method `{header}` in `{owner.name}`",
        f'throw new RuntimeException("{name.text} is not implemented");',
    )
    if owner.decl.source.dialect is Dialect.MCL:
        body = _MCL_RESULTS.get(wanted.name, f"new {wanted.name}()")
        title += f", giving `{body}`"
    return [Action(title, append_members(owner.decl, [[header + " {", "\t" + body, "}"]]))]


def _owner(cursor: Cursor, use: n.Node) -> tuple[Class | None, bool]:
    """The class that lacks the member, and whether it is used without an object."""
    assert cursor.details
    facts, targets = cursor.details.facts, cursor.details.targets
    receiver = use.receiver if isinstance(use, n.Call | n.FieldAccess) else None
    if receiver is None:
        this = facts[use].before if use in facts else None
        return (this.cls, False) if this else (class_of(cursor.view, cursor.decl), True)
    if isinstance(named := targets.get(receiver), Class) and isinstance(receiver, n.Name):
        return named, True
    found = _type(cursor, receiver)
    return found if isinstance(found, Class) else None, False


def _type(cursor: Cursor, node: n.Node) -> Type | None:
    fact = cursor.details.facts.get(node) if cursor.details else None
    return fact.type if fact and fact.type not in (ERROR, NEVER, VOID) else None


def _wanted(cursor: Cursor, path: list[n.Node]) -> Type:
    """The type that the place of the last node asks for; `int` where it does not say."""
    assert cursor.details
    node, parent = path[-1], path[-2] if len(path) > 1 else None
    method = body_of(cursor.view, cursor.decl)
    result = method.result if isinstance(method, Method) else VOID
    found: Type | None = None
    match parent:
        case None if isinstance(cursor.decl, MainDecl):
            found = INT if cursor.view.file.dialect is Dialect.MCL else VOID
        case None | n.Return():
            found = result
        case n.Sequence():
            found = _wanted(cursor, path[:-1]) if node is parent.statements[-1] else VOID
        case n.If() | n.Loop() | n.Assert() if node is parent.condition:
            found = BOOL
        case n.If():
            found = _wanted(cursor, path[:-1]) if parent.otherwise else VOID
        case n.Loop() | n.Try() | n.Catch() | n.Spawn():
            found = VOID
        case n.Unary(operator="!") | n.Binary(operator="&&" | "||"):
            found = BOOL
        case n.Binary():
            found = _type(cursor, parent.left if node is parent.right else parent.right)
        case n.Index() if node is parent.array:
            found = _wanted(cursor, path[:-1]).array()
        case n.Assign():
            found = _type(cursor, parent.target if node is parent.value else parent.value)
        case n.Declarator():
            found = getattr(cursor.details.targets.get(parent.name), "type", None)
        case n.Call() | n.NewObject() if node in parent.arguments:
            callee = cursor.details.targets.get(parent.name if isinstance(parent, n.Call) else parent)
            parameters = callee.parameters if isinstance(callee, Method) else ()
            found = dict(zip(parent.arguments, (of for _, of in parameters), strict=False)).get(node)
    return INT if found is None or found is ERROR else found


def _parameters(cursor: Cursor, arguments: list[n.Expression]) -> str:
    named: dict[str, str] = {}
    for number, argument in enumerate(arguments, 1):
        word = argument.name if isinstance(argument, n.FieldAccess) else argument
        name = word.text if isinstance(word, n.Name) else "value" + str(number) * (len(arguments) > 1)
        while name in named:
            name += str(number)
        named[name] = _spelt(_type(cursor, argument) or INT)
    return ", ".join(f"{of} {name}" for name, of in named.items())


def _spelt(of: Type) -> str:
    """As a signature may have it: a state class is no type there."""
    if isinstance(of, ArrayType):
        return _spelt(of.element) + "[]"
    return "Object" if of is NULL else (of.root or of).name if isinstance(of, Class) else of.name
