"""The rules for variables, fields and array elements: declaring them, reading them and assigning to them."""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures import members as failed
from ..failures import typestate
from ..failures.expressions import Need, WrongKind
from ..model import proof as p
from ..model.proof import Role
from ..model.result import FieldUse
from ..model.symbols import Class, Field
from ..model.types import CNAME, ERROR, INT, NEVER, NULL, VOID, ArrayType, Type
from .context import Context
from .flow import contribute
from .known import assigned, is_this, known_type
from .origins import hold
from .premises import accessible, expect, subtype
from .receivers import class_at_call, names_a_class
from .recovery import Receiver, field_of_class, in_other_states, missing_member, not_a_field, not_an_object


def var(c: Context, node: n.Name) -> Type:
    """(var) types a bare name. A variable x has the type K(x), which is its declared type unless more is
    known.

    Any other name is a field of `this` or, in a loader program, a constant of the type `cname`.
    """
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


def _field_of_this(c: Context, name: n.Name, cls: Class | None, use: FieldUse, mark: int) -> Type:
    """Type a bare name as a field of `this`, which had the class `cls` at `mark`, or is missing if None.

    `use` is the expression that reads or assigns the field.
    """
    if not (cls and (c.find_field(cls, name.text) or in_other_states(c, cls, name.text, is_method=False))):
        return not_a_field(c, name, cls)
    if c.proof:
        c.proof.note(p.ThisLookup(cls))
    return _field(c, None, cls, name, use, mark)


def field(c: Context, node: n.FieldAccess) -> Type:
    """(field) types `e.f` as the field f of e's class, which must have it. An array's `length`
    is an `int`.
    """
    found = _receiver(c, node)
    if isinstance(found, ArrayType) and node.name.text == "length":
        return INT
    return _field(c, node.receiver, found, node.name, node, len(c.contributions))


def _receiver(c: Context, node: n.FieldAccess) -> Type:
    """Type the e of `e.f`, and give its type. A class name there is reported."""
    if isinstance(node.receiver, n.Name) and names_a_class(c, node.receiver):
        return field_of_class(c, node.receiver, node.name)
    return c.operand(node.receiver)


def _field(c: Context, receiver: n.Node | None, of: Type, name: n.Name, use: FieldUse, mark: int) -> Type:
    """Look up the field `name` of a receiver of the type `of`, and give the field's type.

    The lookup is in φ@`of`, for the φ of the code typed since `mark`. If a state class declares the field,
    then `use`, the expression that reads or assigns it, adds that class's root to ψ.
    """
    if not isinstance(of, Class):
        if isinstance(of, ArrayType) and name.text == "length":
            c.fail(failed.LengthAssigned(name))
            return ERROR
        return not_an_object(c, receiver or name, of, name)
    cls = class_at_call(c, receiver, of, mark)
    found = c.field_of(cls, name.text)
    member = found or missing_member(c, name, cls, Receiver(receiver, of), is_method=False)
    if not isinstance(member, Field):
        return ERROR
    c.targets[name] = member
    if c.is_statej and member.owner.kind == "state" and not is_this(receiver):
        c.fail(failed.FieldOfOtherStateObject(name, member))
    elif found and member.is_private:
        accessible(c, name, member)
    if member.owner.is_state:
        contribute(c, use, member.owner.receive_effect, checked=found is not None)
    return member.type


def element(c: Context, node: n.Index) -> Type:
    """(element) types `e[i]` as the element type of e, which must be an array. i must be an `int`."""
    array = c.operand(node.array)
    expect(c, node.index, INT, Role.INDEX)
    if isinstance(array, ArrayType):
        return array.element
    if array is not ERROR and array is not NEVER:
        c.fail(WrongKind(node.array, array, Need.ARRAY))
    return NEVER if array is NEVER else ERROR


def _type_both_sides(c: Context, node: n.Assign | n.Update) -> tuple[Type, Type]:
    """Give the types of an assignment's target and of its value, which is an `int` for `++` and `--`.

    A field is looked up after the value is typed, since a re-classification there may take it away.
    """
    target, value = node.target, node.value if isinstance(node, n.Assign) else None
    before, start = (c.this, c.known, c.held), len(c.contributions)
    if isinstance(target, n.FieldAccess):
        receiver = _receiver(c, target)
        mark = len(c.contributions)
        given = c.operand(value) if value else INT
        wanted = _field(c, target.receiver, receiver, target.name, node, mark)
        c.record_fact(target, wanted, before, start)
    elif isinstance(target, n.Name) and target.text not in c.locals:
        given = c.operand(value) if value else INT
        this = before[0]
        wanted = _field_of_this(c, target, this.cls if this else None, node, start)
        c.record_fact(target, wanted, before, start)
    else:
        wanted = c.type_of(target)
        given = c.operand(value) if value else INT
    if c.proof:
        is_field = isinstance(target, n.FieldAccess) or isinstance(c.targets.get(target), Field)
        c.proof.rule = "a-field" if is_field else "a-element" if isinstance(target, n.Index) else "a-var"
    return wanted, given


def assign(c: Context, node: n.Assign) -> Type:
    """(a-var), (a-field) and (a-element) type an assignment, which has the type of its value.

    The value must fit the declared type of the target. For `+=` and `-=`, both must be `int`s.
    """
    wanted, given = _type_both_sides(c, node)
    if node.operator == ":=":
        local = c.locals.get(node.target.text) if isinstance(node.target, n.Name) else None
        if local:
            wanted = local.type
            assigned(c, local, node, node.value, given)
            hold(c, local, node.value)
        holds = wanted is NEVER or subtype(c, node.value, given, wanted, Role.ASSIGNED, "", node.target)
        return given if holds and given is not VOID else ERROR
    if not subtype(c, node.target, wanted, INT, Role.UPDATED, node.operator):
        return ERROR
    subtype(c, node.value, given, INT, Role.INCREMENT, node.operator)
    return NEVER if given is NEVER else INT


def update(c: Context, node: n.Update) -> Type:
    """Type `t++` or `t--` as `int`, by the rule for assigning to t, which must be an `int`."""
    wanted, _ = _type_both_sides(c, node)
    return INT if subtype(c, node.target, wanted, INT, Role.UPDATED, node.operator) else ERROR


def decl(c: Context, node: n.Declaration) -> Type:
    """(decl) types `t x := e, …` as `void`. Each initialiser must fit t, and its variable is in scope after
    it.
    """
    if node.type.name.text == "var" and node.has_var_form and not _has_class_var(c):
        return _var_decl(c, node, node.declarators[0])
    declared = c.variable_type(node.type, "local")
    for declarator in node.declarators:
        if declarator.value:
            expect(c, declarator.value, declared, Role.INITIAL, declarator.name.text)
        local = c.declare(declarator.name, declared, _scope_start(c, declarator), c.scope_end)
        if isinstance(declared, Class):
            hold(c, local, declarator.value)
    return VOID


def _has_class_var(c: Context) -> bool:
    """Tell whether the program has a class called `var`, in which case that word infers no type."""
    c.reads.add("var")
    found = c.table.resolve(c.scope, "var") if "var" in c.table.named else None
    # Without loaders, a name fails to resolve only where several classes bear it.
    return isinstance(found, Class) or bool(found and found.code and not c.scope.tag)


def _var_decl(c: Context, node: n.Declaration, declarator: n.Declarator) -> Type:
    """(var-decl) types `var x := e` as `void`, where e has a type t other than `null`, `void` and *never*.

    x is declared with the type R(t), or t if that has no root, and K(x) is t.
    """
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
    hold(c, local, declarator.value)
    return VOID


def _scope_start(c: Context, declarator: n.Declarator) -> int:
    """Give the offset from which a declared variable is in scope, which is just after its initialiser."""
    if isinstance(declarator.value, n.Name) and not declarator.value.text:
        # The initialiser is still to be written, somewhere in the white space that follows.
        return len(c.anchor.text) - len(c.anchor.text[declarator.end :].lstrip()) + 1
    return declarator.end


def new_array(c: Context, node: n.NewArray) -> Type:
    """(new-array) types `new t[e]` as `t[]`. t must be a type that variables may have, and e an `int`."""
    of = c.variable_type(node.element, "array element")
    expect(c, node.size, INT, Role.SIZE)
    return of.array()
