"""What sets MCL apart: its functional subset, and the loaders of its configuration level."""

from __future__ import annotations

from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, FieldDecl, MainDecl, Member, MethodDecl
from ..classes.resolver import Resolver
from ..failures import classes as failed
from ..failures.classes import Foreign
from ..model.effects import NO_EFFECT
from ..model.symbols import Class, Members, Method
from ..model.types import BOOL, CDEC, CLASS, CNAME, ERROR

LOAD_CLASS = "loadClass"
PRIMITIVES = {
    "defineClass": (CLASS, ("declaration", CDEC)),
    "getClassDec": (CDEC, ("name", CNAME)),
    "hasClassDec": (BOOL, ("name", CNAME)),
}

_KINDS = {"root": Foreign.ROOT_CLASSES, "state": Foreign.STATE_CLASSES, "abstract": Foreign.ABSTRACT_CLASSES}
_FOREIGN: dict[type, Foreign] = {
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


def declares_loaders(classes: list[ClassDecl]) -> bool:
    return any(
        isinstance(member, MethodDecl) and member.name.text == LOAD_CLASS
        for cls in classes
        if LOAD_CLASS.encode() in cls.text
        for member in cls.members
    )


def add_primitives(cls: Class, members: Members) -> None:
    for name, (result, parameter) in PRIMITIVES.items():
        written = members.methods.get(name)
        if written:
            members.duplicates.append(written)
        members.methods[name] = Method(
            cls,
            name,
            None,
            result,
            (parameter,),
            is_static=True,
            declared_phi=NO_EFFECT.phi,
            declared=NO_EFFECT,
        )


def check_loader(cls: Class, decl: ClassDecl, r: Resolver) -> None:
    method = cls.members.methods.get(LOAD_CLASS)
    if method is None:
        if not cls.may_have(LOAD_CLASS):
            r.fail(failed.NoLoadClass(decl.name, cls, None))
        return
    types = [method.result, *[declared for _, declared in method.parameters]]
    if types != [CLASS, CNAME] and ERROR not in types and not method.is_guessed:
        r.fail(failed.NoLoadClass(decl.name, cls, method))


def check_header(decl: ClassDecl, r: Resolver) -> bool:
    """Reports the first thing outside the subset, and tells whether there is none. So do the next two."""
    if decl.superclass:
        return _refuse(r, decl.superclass, Foreign.INHERITANCE)
    kind = decl.kind or next((word.text for word in decl.modifiers if word.text == "abstract"), None)
    return _refuse(r, decl.name, _KINDS[kind]) if kind else True


def check_member(decl: Member, r: Resolver) -> bool:
    found = foreign_in_signature(decl)
    return _refuse(r, *found) if found else True


def check_expression(r: Resolver, body: n.Block, owner: Class | None) -> bool:
    decl = r.anchor
    if isinstance(decl, MainDecl) and r.scope.is_configuration:
        r.fail(failed.ExpressionAmongLoaders(body.statements[0]))
        return False
    parameters = (
        {parameter.name.text for parameter in decl.parameters} if isinstance(decl, MethodDecl) else set()
    )
    has_print = bool(owner and "print" in owner.members.methods)
    r.reads.add((owner, "print"))
    for node in n.walk(body):
        what = _FOREIGN.get(type(node)) or _foreign_use(node, parameters, has_print)
        if isinstance(node, n.Sequence) and len(node.statements) != 1 and decl.broken_at is None:
            second = node.statements[1] if node.statements else node
            node = next((one for one in node.statements if type(one) in _FOREIGN), second)
            what = _FOREIGN.get(type(node), Foreign.SEQUENCES)
        if what:
            return _refuse(r, node, what)
    return True


def foreign_in_signature(decl: Member) -> tuple[n.Node, Foreign] | None:
    if isinstance(decl, FieldDecl):
        return decl.declarators[0].name, Foreign.FIELDS
    if not isinstance(decl, MethodDecl):
        return decl.name, Foreign.STATE_BLOCKS
    if decl.result is None:
        return decl.name, Foreign.CONSTRUCTORS
    if not any(word.text == "static" for word in decl.modifiers):
        return decl.name, Foreign.INSTANCE_METHODS
    if decl.annotation or decl.throws:
        return (decl.annotation, Foreign.EFFECTS) if decl.annotation else (decl.throws[0], Foreign.EXCEPTIONS)
    if decl.promise:
        return decl.promise, Foreign.PROMISES
    if decl.result.name.text == "void":
        return decl.result, Foreign.VOID_METHODS
    written = [decl.result, *[parameter.type for parameter in decl.parameters]]
    return next(((one, Foreign.ARRAYS) for one in written if one.dimensions), None)


def _foreign_use(node: n.Node, parameters: set[str], has_print: bool) -> Foreign | None:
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


def _refuse(r: Resolver, at: n.Node, what: Foreign) -> bool:
    r.fail(failed.OutsideMcl(at, what))
    return False
