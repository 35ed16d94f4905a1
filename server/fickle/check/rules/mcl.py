"""What sets MCL apart: its functional subset, and the loaders of its configuration level."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...syntax import nodes as n
from ...syntax.declarations import ClassDecl, FieldDecl, MainDecl, Member, MethodDecl
from ..classes.resolver import Resolver
from ..model.effects import NO_EFFECT
from ..model.symbols import Class, Members, Method
from ..model.types import BOOL, CDEC, CLASS, CNAME, ERROR

LOAD_CLASS = "loadClass"
PRIMITIVES = {
    "defineClass": (CLASS, ("declaration", CDEC)),
    "getClassDec": (CDEC, ("name", CNAME)),
    "hasClassDec": (BOOL, ("name", CNAME)),
}

_SUBSET = "MCL has classes of static methods, each one expression of parameters, literals, operators, `if`/`else`, `new C()` and calls."  # noqa: E501
_FOREIGN: dict[type, str] = {
    n.This: "`this`",
    n.Update: "assignment",
    n.Assign: "assignment",
    n.FieldAccess: "fields",
    n.Index: "arrays",
    n.NewArray: "arrays",
    n.SuperCall: "`super`",
    n.Reclassify: "re-classification",
    n.Spawn: "threads",
    n.Loop: "loops",
    n.Try: "exceptions",
    n.Throw: "exceptions",
    n.Return: "`return`",
    n.Assert: "`assert`",
    n.Break: "loops",
    n.Continue: "loops",
    n.Declaration: "local variables",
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
    wanted = "`static class loadClass(cname c)`"
    if method is None:
        if not cls.may_have(LOAD_CLASS):
            notes = ("Every class of a loader program is a loader.",)
            r.report(
                Code.MISSING_LOAD_CLASS, decl.name, f"the loader `{cls}` must declare {wanted}", notes=notes
            )
        return
    types = [method.result, *[declared for _, declared in method.parameters]]
    if types != [CLASS, CNAME] and ERROR not in types and not method.is_guessed:
        related = (Related(method, f"this is `{method.header()}`"),)
        r.report(Code.MISSING_LOAD_CLASS, decl.name, f"the loader `{cls}` must declare {wanted}", "", related)


def check_header(decl: ClassDecl, r: Resolver) -> bool:
    """Reports the first thing outside the subset, and tells whether there is none. So do the next two."""
    if decl.superclass:
        return _refuse(r, decl.superclass, "inheritance")
    kind = decl.kind or next((word.text for word in decl.modifiers if word.text == "abstract"), None)
    return _refuse(r, decl.name, f"{kind} classes") if kind else True


def check_member(decl: Member, r: Resolver) -> bool:
    found = foreign_in_signature(decl)
    return _refuse(r, *found) if found else True


def check_expression(r: Resolver, body: n.Block, owner: Class | None) -> bool:
    decl = r.anchor
    if isinstance(decl, MainDecl) and r.scope.is_configuration:
        r.report(
            Code.WRONG_DIALECT, body.statements[0], "a loader program has only classes, and no expression"
        )
        return False
    parameters = (
        {parameter.name.text for parameter in decl.parameters} if isinstance(decl, MethodDecl) else set()
    )
    has_print = bool(owner and "print" in owner.members.methods)
    r.reads.add((owner, "print"))
    for node in n.walk(body):
        what = _FOREIGN.get(type(node)) or _foreign_use(node, parameters, has_print)
        if isinstance(node, n.Sequence) and len(node.statements) != 1 and decl.broken_at is None:
            node = next((s for s in node.statements if type(s) in _FOREIGN), [node, *node.statements][:3][-1])
            what = _FOREIGN.get(type(node), "sequences of statements, nor empty ones")
        if what:
            return _refuse(r, node, what)
    return True


def foreign_in_signature(decl: Member) -> tuple[n.Node, str] | None:
    if isinstance(decl, FieldDecl):
        return decl.declarators[0].name, "fields"
    if not isinstance(decl, MethodDecl):
        return decl.name, "states"
    if decl.result is None:
        return decl.name, "constructors"
    if not any(word.text == "static" for word in decl.modifiers):
        return decl.name, "instance methods"
    if decl.annotation or decl.throws:
        return (decl.annotation, "effects") if decl.annotation else (decl.throws[0], "exceptions")
    if decl.result.name.text == "void":
        return decl.result, "`void` methods"
    written = [decl.result, *[parameter.type for parameter in decl.parameters]]
    return next(((one, "arrays") for one in written if one.dimensions), None)


def _foreign_use(node: n.Node, parameters: set[str], has_print: bool) -> str | None:
    if isinstance(node, n.Literal) and node.value is None:
        return "`null`"
    if isinstance(node, n.If) and node.otherwise is None:
        return "`if` without `else`"
    if isinstance(node, n.NewObject) and node.arguments:
        return "constructors"
    if isinstance(node, n.Call) and node.receiver is None:
        return "`print`" if node.name.text == "print" and not has_print else None
    if isinstance(node, n.Call):
        is_static = isinstance(node.receiver, n.Name) and node.receiver.text not in parameters
        return None if is_static else "calls on objects"
    return None


def _refuse(r: Resolver, at: n.Node, what: str) -> bool:
    r.report(Code.WRONG_DIALECT, at, f"MCL has no {what}", notes=(_SUBSET,))
    return False
