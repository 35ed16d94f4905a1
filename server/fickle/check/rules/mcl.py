"""What sets MCL apart: its functional subset, and the loaders of its configuration level.

MCL is parsed and typed as Fickle is. A construct that Fickle has and MCL lacks is called *foreign*.
"""

from __future__ import annotations

from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, FieldDecl, MainDecl, Member, MethodDecl
from ..classes.built_ins import effectless_method
from ..classes.resolver import Resolver
from ..failures import classes as failed
from ..failures.classes import Foreign, OutsideMcl
from ..model.record import Failure
from ..model.symbols import Class, Members
from ..model.types import BOOL, CDEC, CLASS, CNAME, ERROR

LOAD_CLASS = "loadClass"
PRIMITIVES = {
    "defineClass": (CLASS, ("declaration", CDEC)),
    "getClassDec": (CDEC, ("name", CNAME)),
    "hasClassDec": (BOOL, ("name", CNAME)),
}
"""The built-in methods of every loader, each with its result type and its one parameter."""

_KINDS = {"root": Foreign.ROOT_CLASSES, "state": Foreign.STATE_CLASSES, "abstract": Foreign.ABSTRACT_CLASSES}
_FOREIGN: dict[type, Foreign | None] = {
    **dict.fromkeys([n.Literal, n.Name, n.Unary, n.Binary, n.If, n.Call, n.NewObject, n.Block, n.Parens]),
    n.This: Foreign.THIS,
    n.Update: Foreign.ASSIGNMENT,
    n.Assign: Foreign.ASSIGNMENT,
    n.FieldAccess: Foreign.FIELDS,
    n.Index: Foreign.ARRAYS,
    n.NewArray: Foreign.ARRAYS,
    n.SuperCall: Foreign.SUPER,
    n.Reclassify: Foreign.RECLASSIFICATION,
    n.InstanceOf: Foreign.INSTANCEOF,
    n.Spawn: Foreign.THREADS,
    n.Loop: Foreign.LOOPS,
    n.Try: Foreign.EXCEPTIONS,
    n.Throw: Foreign.EXCEPTIONS,
    n.Return: Foreign.RETURN,
    n.Assert: Foreign.ASSERT,
    n.Break: Foreign.LOOPS,
    n.Continue: Foreign.LOOPS,
    n.Declaration: Foreign.LOCALS,
}
"""For each kind of node, the feature that MCL would need for it, or None if MCL has the kind."""


def declares_loaders(classes: list[ClassDecl]) -> bool:
    """Tell whether a class has a `loadClass` method, which makes its file a configuration program."""
    return any(
        isinstance(member, MethodDecl) and member.name.text == LOAD_CLASS
        for cls in classes
        if LOAD_CLASS.encode() in cls.text
        for member in cls.members
    )


def add_primitives(cls: Class, members: Members) -> None:
    """Add the built-in methods to a loader. A written method of the same name becomes a duplicate."""
    for name, (result, parameter) in PRIMITIVES.items():
        if written := members.methods.get(name):
            members.duplicates.append(written)
        primitive = members.methods[name] = effectless_method(cls, name, result, parameter)
        primitive.is_static = True


def check_loader(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    """Check that a loader declares `class loadClass(cname c)`."""
    method = cls.members.methods.get(LOAD_CLASS)
    if method is None:
        if not cls.may_have(LOAD_CLASS):
            r.fail(failed.NoLoadClass(decl.name, cls, None))
        return
    types = [method.result, *method.parameter_types]
    if types != [CLASS, CNAME] and ERROR not in types and not method.is_guessed:
        r.fail(failed.NoLoadClass(decl.name, cls, method))


def foreign_in_header(decl: ClassDecl) -> Failure | None:
    """Give the failure for the first thing in a class's header that MCL lacks, if there is any."""
    if decl.superclass:
        return OutsideMcl(decl.superclass, Foreign.INHERITANCE)
    kind = decl.kind or next((word.text for word in decl.modifiers if word.text == "abstract"), None)
    return OutsideMcl(decl.name, _KINDS[kind]) if kind else None


def foreign_in_body(r: Resolver, body: n.Block, owner: Class | None) -> Failure | None:
    """Give the failure for the first thing in a body that MCL lacks, if there is any.

    `owner` is the class of the method. A configuration program may have no top-level expression at all.
    """
    decl = r.anchor
    if isinstance(decl, MainDecl) and r.scope.is_configuration:
        return failed.ExpressionAmongLoaders(body.statements[0])
    parameters = {one.name.text for one in decl.parameters} if isinstance(decl, MethodDecl) else set()
    has_print = bool(owner and "print" in owner.members.methods)
    r.reads.add((owner, "print"))
    for node in n.walk(body):
        what = _FOREIGN[type(node)] or _foreign_form(node, parameters, has_print)
        if isinstance(node, n.Sequence) and len(node.statements) != 1 and decl.broken_at is None:
            # A foreign statement says more about the mistake than the sequence around it does.
            second = node.statements[1] if node.statements else node
            node = next((one for one in node.statements if _FOREIGN[type(one)]), second)
            what = _FOREIGN[type(node)] or Foreign.SEQUENCES
        if what:
            return OutsideMcl(node, what)
    return None


def foreign_in_signature(decl: Member) -> Failure | None:
    """Give the failure for the first thing that MCL lacks in a member, apart from its body, if any."""
    if isinstance(decl, FieldDecl):
        return OutsideMcl(decl.declarators[0].name, Foreign.FIELDS)
    if not isinstance(decl, MethodDecl):
        return OutsideMcl(decl.name, Foreign.STATE_BLOCKS)
    if decl.result is None:
        return OutsideMcl(decl.name, Foreign.CONSTRUCTORS)
    if not any(word.text == "static" for word in decl.modifiers):
        return OutsideMcl(decl.name, Foreign.INSTANCE_METHODS)
    if decl.annotation:
        return OutsideMcl(decl.annotation, Foreign.EFFECTS)
    if decl.throws:
        return OutsideMcl(decl.throws[0], Foreign.EXCEPTIONS)
    if decl.promises:
        return OutsideMcl(decl.promises[0], Foreign.PROMISES)
    if decl.result.name.text == "void":
        return OutsideMcl(decl.result, Foreign.VOID_METHODS)
    written = [decl.result, *[parameter.type for parameter in decl.parameters]]
    if with_state := next((one for one in written if one.state), None):
        return OutsideMcl(with_state, Foreign.STATE_TYPES)
    return next((OutsideMcl(one, Foreign.ARRAYS) for one in written if one.dimensions), None)


def _foreign_form(node: n.Node, parameters: set[str], has_print: bool) -> Foreign | None:
    """Give the feature that MCL lacks for this form of a kind that it has, such as `if` without `else`.

    `parameters` are the names that are not classes, and `has_print` says that the class declares `print`.
    """
    if isinstance(node, n.Literal) and node.value is None:
        return Foreign.NULL_VALUE
    if isinstance(node, n.If) and node.otherwise is None:
        return Foreign.LONE_IF
    if isinstance(node, n.NewObject) and node.arguments:
        return Foreign.CONSTRUCTORS
    if isinstance(node, n.Call) and node.receiver is None:
        return Foreign.PRINT if node.name.text == "print" and not has_print else None
    if isinstance(node, n.Call):
        is_static = isinstance(node.receiver, n.Name) and node.receiver.text not in parameters
        return None if is_static else Foreign.OBJECT_CALLS
    return None
