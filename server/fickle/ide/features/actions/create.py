"""Creating the state or member that an unknown name stands for, with the types that its use suggests."""

from __future__ import annotations

from typing import assert_never

from ....check.model.symbols import Class, Method
from ....check.model.types import BOOL, ERROR, INT, NEVER, NULL, VOID, ArrayType, Type
from ....check.statej.selection import select
from ....source.dialect import Dialect
from ....syntax import nodes as n
from ....syntax.declarations import MainDecl, MethodDecl
from ...records import Action, Edit
from ...support.cursor import Cursor, receiver_of, span_of
from ...support.notation import preferred_arrow
from ...support.occurrences import body_of, class_of
from ...support.stubs import abstract_stub, not_implemented
from .consequences import waiting_clause
from .members import append_members, block, indent_unit, margin
from .moving import trailing_end
from .reach_state import required_state

_MCL_RESULTS = {"int": "0", "bool": "false", "String": '""'}
"""The body of a new MCL method, by its result type. MCL has no `throw` to stand in for a body."""


def create_state(cursor: Cursor) -> list[Action]:
    """Offer to create the unknown state at the cursor, if a `⇓`, a promise or a type `T⇓C` names it.

    In StateJ it becomes a state block of the class. In Fickle it becomes a state class of the same root,
    after the last of that root's classes in the file, or else in the root's file. It gets a stub for each
    abstract method.
    """
    name, parent, cls = cursor.node, cursor.parent, class_of(cursor.view, cursor.decl)
    if not (isinstance(name, n.Name) and cls and cls.decl):
        return []
    if cursor.view.file.dialect is Dialect.STATEJ:
        if not (isinstance(parent, n.Reclassify) and parent.target is name):
            return []
        arguments = parent.arguments
        attributes = f"({_parameters_for(cursor, arguments)})" if arguments else ""
        stubs = [abstract_stub(method) for method in _missing_in_state(cls, name.text)]
        edits = append_members(cls.decl, [block(f"state {name.text}{attributes}", stubs)])
        return [Action(f"Create the state `{name.text}` in `{cls.name}`{_stubs_clause(stubs)}", edits)]
    root = _root_of_state(cursor, cls)
    if not (root and root.decl):
        return []
    under_root = [one.decl for one in (root, *root.descendants()) if one.decl]
    source = cls.decl.source if any(one.source is cls.decl.source for one in under_root) else root.decl.source
    last = max((decl for decl in under_root if decl.source is source), key=lambda decl: decl.base)
    stubs = [abstract_stub(method) for method in root.all_methods().values() if method.is_abstract]
    members = _forwarding_constructors(name.text, root) + stubs
    lines = block(f"state class {name.text} extends {root.name}", members)
    indent, unit = margin(source.text, last.base), indent_unit(source.text)
    new = source.text.newline.join(["", "", *[line and indent + line.replace("\t", unit) for line in lines]])
    edit = Edit.insertion(source, trailing_end(span_of(last)), new)
    return [Action(f"Create the state `{name.text}` of `{root.name}`{_stubs_clause(stubs)}", [edit])]


def _root_of_state(cursor: Cursor, owner: Class) -> Class | None:
    """Give the root that the name at the cursor must be a state of, or None if it stands for no state."""
    name, parent, decl = cursor.node, cursor.parent, cursor.decl
    written: n.TypeName | None = None
    if isinstance(parent, n.TypeName) and parent.state is name:
        written = parent
    elif isinstance(parent, n.Promise) and parent.subject and isinstance(decl, MethodDecl):
        subject = parent.subject
        if subject is not name:
            written = next((one.type for one in decl.parameters if one.name.text == subject.text), None)
    elif isinstance(parent, n.Promise) or (isinstance(parent, n.Reclassify) and parent.target is name):
        return owner.root
    named = cursor.view.program.table.resolve(cursor.view.scope, written.name.text) if written else None
    return named if isinstance(named, Class) and named.root is named else None


def _missing_in_state(cls: Class, state: str) -> list[Method]:
    """List the abstract methods that a new state would leave a concrete class at or below `cls` with."""
    concrete = [one for one in (cls, *cls.descendants()) if not one.is_abstract]
    selected = {name: select(cls, state, name) for name in cls.all_methods()}
    return [
        method
        for name, method in selected.items()
        if method and method.is_abstract and any(select(one, state, name) is method for one in concrete)
    ]


def _forwarding_constructors(name: str, root: Class) -> list[list[str]]:
    """Write the constructor that a new state class needs if its root's takes arguments, or else give none."""
    parameters = root.members.constructor.parameters
    declared = ", ".join(f"{_declarable_type(of)} {parameter}" for parameter, of in parameters)
    passed = ", ".join(parameter for parameter, _ in parameters)
    return [[f"{name}({declared}) {{", f"\tsuper({passed});", "}"]] if parameters else []


def _stubs_clause(stubs: list[list[str]]) -> str:
    """Give the end of the title for a new state that has these stubs."""
    if len(stubs) == 1:
        return ", with a method that only throws"
    return ", with methods that only throw" if stubs else ""


def create_member(cursor: Cursor) -> list[Action]:
    """Offer to create the unknown member at the cursor: a method if it is called, and otherwise a field.

    No field is offered where it would be static, or for a bare name before a dot. Nor is a member whose name
    would take over uses of the built-in `print` or of a class.
    """
    name, parent = cursor.node, cursor.parent
    if not (isinstance(name, n.Name) and cursor.details):
        return []
    is_member_name = isinstance(parent, n.Call | n.FieldAccess) and parent.name is name
    path = cursor.path[:-1] if is_member_name else cursor.path
    use = path[-1]
    owner, is_static = _class_lacking_member(cursor, use)
    if not (owner and owner.decl) or _would_capture(owner, name.text, isinstance(use, n.Call)):
        return []
    wanted = _wanted_type(cursor, path)
    if not isinstance(use, n.Call):
        if is_static or (parent and receiver_of(parent) is name):
            return []
        field = f"{_declarable_type(INT if wanted is VOID else wanted)} {name.text}"
        edits = append_members(owner.decl, [[f"{field};"]])
        return [Action(f"Create the field `{field}` in `{owner.name}`", edits)]
    parameters = _parameters_for(cursor, use.arguments)
    result, state = _declarable_type(wanted), required_state(cursor, path)
    if state and state.root is wanted:
        result += preferred_arrow(owner.decl.source) + state.name
    header = f"{'static ' * is_static}{result} {name.text}({parameters})"
    title, body = f"Create the method `{header}` in `{owner.name}`", not_implemented(name.text)
    if owner.decl.source.dialect is Dialect.MCL:
        body = _MCL_RESULTS.get(wanted.name, f"new {wanted.name}()")
        title += f", giving `{body}`"
    else:
        title += ", with a body that only throws" + waiting_clause(owner, [name.text])
    return [Action(title, append_members(owner.decl, [[header + " {", "\t" + body, "}"]]))]


def _would_capture(owner: Class, name: str, is_method: bool) -> bool:
    """Whether a new member of `owner` would change what a bare name means, there or in a subclass.

    A method can hide `print`, and a field can hide a class that is named before a dot.
    """
    if not (name == "print" if is_method else owner.scope and isinstance(owner.scope.resolve(name), Class)):
        return False
    classes = [cls.decl for cls in (owner, *owner.descendants()) if cls.decl]
    nodes = [node for cls in classes for decl in cls.declarations() for node in decl.nodes()]
    if is_method:
        return any(isinstance(one, n.Call) and not one.receiver and one.name.text == name for one in nodes)
    return any(isinstance(one, n.Name) and one.text == name for one in map(receiver_of, nodes))


def _class_lacking_member(cursor: Cursor, use: n.Node) -> tuple[Class | None, bool]:
    """Give the class that lacks the member that `use` names, and whether the member must be static."""
    receiver, cls = receiver_of(use), cursor.receiver_class(use)
    if receiver is None and cls is None:
        return class_of(cursor.view, cursor.decl), True
    if isinstance(receiver, n.Name) and isinstance(named := cursor.targets.get(receiver), Class):
        return named, True
    return cls, False


def _value_type(cursor: Cursor, node: n.Node) -> Type | None:
    """Give the type of an expression, or None if it has an error or gives no value."""
    fact = cursor.facts.get(node)
    return fact.type if fact and fact.type not in (ERROR, NEVER, VOID) else None


def _wanted_type(cursor: Cursor, path: list[n.Node]) -> Type:
    """Guess the type that the last node of `path` should have from the nodes around it, or else give `int`.

    For example, a condition should be a `bool`, and a statement whose value is not used should be `void`.
    """
    node, parent = path[-1], path[-2] if len(path) > 1 else None
    if not (parent is None or isinstance(parent, n.Expression | n.Catch | n.Declarator)):
        return INT
    found: Type | None = None
    match parent:
        case None if isinstance(cursor.decl, MainDecl):
            found = INT if cursor.view.file.dialect is Dialect.MCL else VOID
        case None | n.Return():
            method = body_of(cursor.view, cursor.decl)
            found = method.result if isinstance(method, Method) else VOID
        case n.Block() | n.Parens():
            found = _wanted_type(cursor, path[:-1]) if node is parent.statements[-1] else VOID
        case n.If() | n.Loop() | n.Assert() if node is parent.condition:
            found = BOOL
        case n.If():
            found = _wanted_type(cursor, path[:-1]) if parent.otherwise else VOID
        case n.Loop() | n.Try() | n.Catch() | n.Spawn():
            found = VOID
        case n.Unary(operator="!") | n.Binary(operator="&&" | "||"):
            found = BOOL
        case n.Binary():
            found = _value_type(cursor, parent.left if node is parent.right else parent.right)
        case n.Index():
            found = _wanted_type(cursor, path[:-1]).array() if node is parent.array else INT
        case n.Assign():
            found = _value_type(cursor, parent.target if node is parent.value else parent.value)
        case n.Declarator():
            found = getattr(cursor.targets.get(parent.name), "type", None)
        case n.Call() | n.NewObject():
            callee = cursor.targets.get(parent.name if isinstance(parent, n.Call) else parent)
            types = callee.parameter_types if isinstance(callee, Method) else []
            found = next((of for one, of in zip(parent.arguments, types, strict=False) if one is node), None)
        case (
            n.Literal() | n.Name() | n.This() | n.Unary() | n.InstanceOf() | n.Update() | n.FieldAccess()
            | n.SuperCall() | n.Reclassify() | n.NewArray() | n.Declaration()
            | n.Break() | n.Continue() | n.Assert() | n.Throw()
        ):  # fmt: skip
            pass
        case _:
            assert_never(parent)
    return INT if found is None or found is ERROR else found


def _parameters_for(cursor: Cursor, arguments: list[n.Expression]) -> str:
    """Write a parameter list that fits some arguments, such as `int count, String value2`.

    A parameter is named after its argument if that is a variable or a field, and no two get the same name.
    """
    named: dict[str, str] = {}
    for number, argument in enumerate(arguments, 1):
        word = argument.name if isinstance(argument, n.FieldAccess) else argument
        name = word.text if isinstance(word, n.Name) else "value" + str(number) * (len(arguments) > 1)
        while name in named:
            name += str(number)
        named[name] = _declarable_type(_value_type(cursor, argument) or INT)
    return ", ".join(f"{of} {name}" for name, of in named.items())


def _declarable_type(of: Type) -> str:
    """Write a type as a signature may have it: the root for a state class, and `Object` for `null`."""
    if isinstance(of, ArrayType):
        return _declarable_type(of.element) + "[]"
    return "Object" if of is NULL else (of.root or of).name if isinstance(of, Class) else of.name
