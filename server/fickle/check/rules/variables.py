"""Locals, fields and array elements: reading them and assigning to them."""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures import members as failed
from ..failures import typestate
from ..failures.expressions import Need, WrongKind
from ..model import proof as p
from ..model.proof import Role
from ..model.symbols import Class, Field
from ..model.types import CNAME, ERROR, INT, NEVER, NULL, VOID, ArrayType, Type
from .context import Context, rule
from .flow import contribute
from .known import assigned, is_this, known_type
from .premises import accessible, expect, subtype
from .receivers import lookup_class, names_a_class
from .recovery import Receiver, field_of_class, in_other_states, missing_member, not_a_field, not_an_object


@rule("var")
def var(c: Context, node: n.Name) -> Type:
    """`x : K(x)`. Any other bare name is a field of `this`, or among loaders a class name."""
    local = c.locals.get(node.text)
    if local:
        c.targets[node], found = local, known_type(c, local, node)
        if c.proof:
            c.proof.note(p.LocalLookup(local, found))
        return found
    if c.scope.is_configuration:
        return CNAME if node.text else ERROR
    found = _field_of_this(c, node, c.this.cls if c.this else None, node, len(c.contributions))
    if c.proof and isinstance(c.targets.get(node), Field):
        c.proof.rule = "field"
    return found


def _field_of_this(c: Context, name: n.Name, cls: Class | None, whole: n.Node, mark: int) -> Type:
    if not (cls and (c.find_field(cls, name.text) or in_other_states(c, cls, name.text, is_method=False))):
        return not_a_field(c, name, cls)
    if c.proof:
        c.proof.note(p.ThisLookup(cls))
    return _field(c, None, cls, name, whole, mark)


@rule("field")
def field(c: Context, node: n.FieldAccess) -> Type:
    found = _receiver(c, node)
    if isinstance(found, ArrayType) and node.name.text == "length":
        return INT
    return _field(c, node.receiver, found, node.name, node, len(c.contributions))


def _receiver(c: Context, node: n.FieldAccess) -> Type:
    if isinstance(node.receiver, n.Name) and names_a_class(c, node.receiver):
        return field_of_class(c, node.receiver, node.name)
    return c.operand(node.receiver)


def _field(c: Context, receiver: n.Node | None, of: Type, name: n.Name, whole: n.Node, mark: int) -> Type:
    """`e.f`: f is looked up in φ@(type of e), and adds R to ψ if a state class declares it."""
    if not isinstance(of, Class):
        if isinstance(of, ArrayType) and name.text == "length":
            c.fail(failed.LengthAssigned(name))
            return ERROR
        return not_an_object(c, receiver or name, of, name)
    cls = lookup_class(c, receiver, of, mark)
    found = c.field_of(cls, name.text)
    member = found or missing_member(c, name, False, cls, Receiver(receiver, of))
    if not isinstance(member, Field):
        return ERROR
    c.targets[name] = member
    if c.is_statej and member.owner.kind == "state" and not is_this(receiver):
        c.fail(failed.FieldOfOtherStateObject(name, member))
    elif found and member.is_private:
        accessible(c, name, member)
    if member.owner.is_state:
        contribute(c, whole, member.owner.receive_effect, checked=found is not None)
    return member.type


@rule("element")
def element(c: Context, node: n.Index) -> Type:
    array = c.operand(node.array)
    expect(c, node.index, INT, Role.INDEX)
    if isinstance(array, ArrayType):
        return array.element
    if array is not ERROR and array is not NEVER:
        c.fail(WrongKind(node.array, array, Need.ARRAY))
    return NEVER if array is NEVER else ERROR


def _assigned(c: Context, whole: n.Node, target: n.Node, value: n.Node | None) -> tuple[Type, Type]:
    """The types of both sides. A field is looked up after the right side, which may take it away."""
    before, start = (c.this, c.known), len(c.contributions)
    if isinstance(target, n.FieldAccess):
        receiver = _receiver(c, target)
        mark = len(c.contributions)
        given = c.operand(value) if value else INT
        wanted = _field(c, target.receiver, receiver, target.name, whole, mark)
        c.note(target, wanted, before, start)
    elif isinstance(target, n.Name) and target.text not in c.locals:
        given = c.operand(value) if value else INT
        wanted = _field_of_this(c, target, before[0].cls if before[0] else None, whole, start)
        c.note(target, wanted, before, start)
    else:
        wanted = c.type_of(target)
        given = c.operand(value) if value else INT
    if c.proof:
        is_field = isinstance(target, n.FieldAccess) or isinstance(c.targets.get(target), Field)
        c.proof.rule = "a-field" if is_field else "a-element" if isinstance(target, n.Index) else "a-var"
    return wanted, given


@rule("a-var")
def assign(c: Context, node: n.Assign) -> Type:
    """(a-var), (a-field) and (a-element): the value fits the target. `+=` and `-=` take integers."""
    wanted, given = _assigned(c, node, node.target, node.value)
    if node.operator == ":=":
        local = c.locals.get(node.target.text) if isinstance(node.target, n.Name) else None
        if local:
            wanted = local.type
            assigned(c, local, node, node.value, given)
        holds = wanted is NEVER or subtype(c, node.value, given, wanted, Role.ASSIGNED, "", node.target)
        return given if holds and given is not VOID else ERROR
    if not subtype(c, node.target, wanted, INT, Role.UPDATED, node.operator):
        return ERROR
    subtype(c, node.value, given, INT, Role.INCREMENT, node.operator)
    return NEVER if given is NEVER else INT


@rule("a-var")
def update(c: Context, node: n.Update) -> Type:
    wanted, _ = _assigned(c, node, node.target, None)
    return INT if subtype(c, node.target, wanted, INT, Role.UPDATED, node.operator) else ERROR


@rule("decl")
def decl(c: Context, node: n.Declaration) -> Type:
    if node.type.name.text == "var" and node.has_var_form and not _has_class_var(c):
        return _var_decl(c, node, node.declarators[0])
    declared = c.variable_type(node.type, "local")
    for declarator in node.declarators:
        if declarator.value:
            expect(c, declarator.value, declared, Role.INITIAL, declarator.name.text)
        c.declare(declarator.name, declared, _scope_start(c, declarator), c.scope_end)
    return VOID


def _has_class_var(c: Context) -> bool:
    c.reads.add("var")
    found = c.table.resolve(c.scope, "var") if "var" in c.table.named else None
    # Without loaders, a name fails to resolve only where several classes bear it.
    return isinstance(found, Class) or bool(found and found.code and not c.scope.tag)


def _var_decl(c: Context, node: n.Declaration, declarator: n.Declarator) -> Type:
    """`var x := e` declares x with R(t), or with t if that is no class, and K(x) is t."""
    assert declarator.value
    if c.proof:
        c.proof.rule = "var-decl"
    if c.is_statej:
        c.fail(typestate.OnlyInFickle(node.type))
    declared = given = c.operand(declarator.value)
    if given in (NULL, VOID, NEVER):
        if not c.is_statej:
            c.fail(typestate.NothingToInfer(declarator.value, given, declarator.name.text))
        declared = ERROR
    elif isinstance(given, Class):
        declared = given.root or given
    local = c.declare(declarator.name, declared, _scope_start(c, declarator), c.scope_end)
    local.is_var = not c.is_statej
    assigned(c, local, declarator, declarator.value, given)
    return VOID


def _scope_start(c: Context, declarator: n.Declarator) -> int:
    if isinstance(declarator.value, n.Name) and not declarator.value.text:
        # The initialiser is still to be typed, somewhere in the white space that follows.
        return len(c.anchor.text) - len(c.anchor.text[declarator.end :].lstrip()) + 1
    return declarator.end


@rule("new-array")
def new_array(c: Context, node: n.NewArray) -> Type:
    of = c.variable_type(node.element, "array element")
    expect(c, node.size, INT, Role.SIZE)
    return of.array()
