"""Locals, fields and array elements: reading them and assigning to them."""

from __future__ import annotations

from ...source.codes import Code
from ...source.wording import closest
from ...syntax import nodes as n
from ..model.dependencies import ANY
from ..model.symbols import Class, Field
from ..model.types import CNAME, ERROR, INT, NEVER, VOID, ArrayType, Type
from .context import Context
from .flow import contribute, this_unavailable
from .missing import Receiver, check_access, in_other_states, missing_member, not_an_object, visible_names
from .receivers import lookup_class
from .values import expect, mismatch, wrong_kind


def bare_name(c: Context, node: n.Name) -> Type:
    """A local, else a field of `this` at the class that it has here."""
    local = c.locals.get(node.text)
    if local:
        c.targets[node] = local
        return local.type
    if c.scope.is_configuration:
        return CNAME if node.text else ERROR
    return _field_of_this(c, node, c.this.cls if c.this else None, node, len(c.contributions))


def _field_of_this(c: Context, name: n.Name, cls: Class | None, whole: n.Node, mark: int) -> Type:
    if cls and (c.find_field(cls, name.text) or in_other_states(c, cls, name.text, is_method=False)):
        return _field(c, None, cls, name, whole, mark)
    field = c.find_field(c.owner, name.text) if c.owner and cls is None else None
    if field:
        c.targets[name] = field
        if field.type is not ERROR:
            this_unavailable(c, name, f"the field `{name.text}`")
    elif name.text and not (c.this and c.this.is_unsure) and not (c.owner and c.owner.may_have(name.text)):
        _report_unknown_name(c, name, cls)
    return ERROR


def _report_unknown_name(c: Context, name: n.Name, cls: Class | None) -> None:
    c.reads.update((name.text, ANY))
    named = c.table.resolve(c.scope, name.text)
    if (named and not isinstance(named, Class) and named.code is None) or (cls and cls.may_have(name.text)):
        return
    fields = visible_names(c, cls, is_method=False) if cls else []
    meant = closest(name.text, [*c.locals, *fields, "true", "false", "null", *(["this"] if cls else [])])
    notes: tuple[str, ...] = ()
    if isinstance(named, Class):
        c.targets[name] = named
        notes = (f"`{name.text}` is a class: `new {name.text}` makes an object of it.",)
    elif cls and c.find_method(cls, name.text):
        notes = (f"`{name.text}` is a method: call it with `{name.text}(…)`.",)
    elif meant is None and name.text[0].isupper():
        meant = c.table.similar_name(c.scope, name.text)
    message = f"there is no local, parameter or field called `{name.text}` here"
    c.report_misspelt(Code.UNKNOWN_NAME, name, message, meant, notes)


def names_a_class(c: Context, node: n.Node | None) -> bool:
    """Before a dot, a bare name that is neither a local nor a field is a class."""
    if not isinstance(node, n.Name) or node.text in c.locals:
        return False
    if c.this and c.find_field(c.this.cls, node.text):
        return False
    c.reads.add(node.text)
    named = c.table.resolve(c.scope, node.text)
    if named is None or isinstance(named, Class):
        return named is not None or c.scope.is_configuration
    # Loaders have an answer for every name, but a misspelt variable or a field out of reach may be likelier.
    if named.code and node.text not in c.table.named and _looks_like_a_variable(c, node.text):
        return False
    was_field = c.owner and c.find_field(c.owner, node.text)
    return not (was_field or (c.this and in_other_states(c, c.this.cls, node.text, is_method=False)))


def _looks_like_a_variable(c: Context, name: str) -> bool:
    if not name[0].isupper():
        return True
    c.reads.add(ANY)
    fields = visible_names(c, c.this.cls, is_method=False) if c.this else []
    return closest(name, [*c.locals, *fields]) is not None and c.table.similar_name(c.scope, name) is None


def _receiver_of_field(c: Context, node: n.FieldAccess) -> Type:
    if not names_a_class(c, node.receiver):
        return c.operand(node.receiver)
    assert isinstance(node.receiver, n.Name)
    cls = c.class_named(node.receiver)
    field = c.find_field(cls, node.name.text) if cls else None
    if field and field.type is ERROR:
        # Its declaration has a reported mistake, such as `static`.
        c.targets[node.name] = field
    elif cls and (field or not cls.may_have(node.name.text)):
        message = f"the class `{cls}` has no field `{node.name.text}`: only objects have fields"
        c.report(Code.UNKNOWN_MEMBER, node.name, message)
    return ERROR


def field_access(c: Context, node: n.FieldAccess) -> Type:
    found = _receiver_of_field(c, node)
    if isinstance(found, ArrayType) and node.name.text == "length":
        return INT
    return _field(c, node.receiver, found, node.name, node, len(c.contributions))


def _field(c: Context, receiver: n.Node | None, of: Type, name: n.Name, whole: n.Node, mark: int) -> Type:
    """`e.f`: f is looked up in φ@(type of e), and adds R to ψ if a state class declares it."""
    if not isinstance(of, Class):
        if isinstance(of, ArrayType) and name.text == "length":
            c.report(Code.TYPE_MISMATCH, name, "the `length` of an array cannot be changed")
        elif receiver:
            not_an_object(c, receiver, of, name)
        return NEVER if of is NEVER else ERROR
    cls = lookup_class(c, receiver, of, mark)
    found = c.find_field(cls, name.text)
    field = found or missing_member(c, name, False, cls, Receiver(receiver, of))
    if not isinstance(field, Field):
        return ERROR
    c.targets[name] = field
    if (
        receiver
        and field.owner.kind == "state"
        and c.is_statej
        and type(n.without_parens(receiver)) is not n.This
    ):
        message = f"`{name.text}` belongs to the state class `{field.owner}`, so only `this` can reach it"
        c.report(
            Code.PRIVATE_ACCESS,
            name,
            message,
            notes=("Other objects must call a method, which takes the lock.",),
        )
    elif found and field.is_private:
        check_access(c, name, field)
    if field.owner.is_state:
        contribute(c, whole, field.owner.receive_effect, checked=found is not None)
    return field.type


def index(c: Context, node: n.Index) -> Type:
    array = c.operand(node.array)
    expect(c, node.index, INT, "an index")
    if isinstance(array, ArrayType):
        return array.element
    if array is not ERROR and array is not NEVER:
        wrong_kind(c, node.array, array, "only an array can be indexed")
    return NEVER if array is NEVER else ERROR


def _assigned(c: Context, whole: n.Node, target: n.Node, value: n.Node | None) -> tuple[Type, Type]:
    """The types of both sides. A field is looked up after the right side, which may take it away."""
    before, start = c.this, len(c.contributions)
    if isinstance(target, n.FieldAccess):
        receiver = _receiver_of_field(c, target)
        mark = len(c.contributions)
        given = c.operand(value) if value else INT
        wanted = _field(c, target.receiver, receiver, target.name, whole, mark)
    elif isinstance(target, n.Name) and target.text not in c.locals:
        given = c.operand(value) if value else INT
        wanted = _field_of_this(c, target, before.cls if before else None, whole, start)
    else:
        wanted = c.type_of(target)
        return wanted, c.operand(value) if value else INT
    c.note(target, wanted, before, start)
    return wanted, given


def assignment(c: Context, node: n.Assign) -> Type:
    wanted, given = _assigned(c, node, node.target, node.value)
    if node.operator == ":=":
        if given is not wanted and wanted is not NEVER and not c.fits(given, wanted):
            mismatch(c, node.value, given, wanted, f"a value for {_target_name(node.target)}")
            return ERROR
        return ERROR if given is VOID else given
    if not c.fits(wanted, INT):
        mismatch(c, node.target, wanted, INT, f"the target of `{node.operator}`")
        return ERROR
    if not c.fits(given, INT):
        mismatch(c, node.value, given, INT, f"the right side of `{node.operator}`")
    return NEVER if given is NEVER else INT


def update(c: Context, node: n.Update) -> Type:
    wanted, _ = _assigned(c, node, node.target, None)
    if c.fits(wanted, INT):
        return INT
    mismatch(c, node.target, wanted, INT, f"the target of `{node.operator}`")
    return ERROR


def _target_name(target: n.Node) -> str:
    name = target.name if isinstance(target, n.FieldAccess) else target
    return f"`{name.text}`" if isinstance(name, n.Name) else "this element"


def declaration(c: Context, node: n.Declaration) -> Type:
    declared = c.variable_type(node.type, "local")
    for declarator in node.declarators:
        if declarator.value:
            expect(c, declarator.value, declared, f"a value for `{declarator.name.text}`")
        start = declarator.end
        if isinstance(declarator.value, n.Name) and not declarator.value.text:
            # The initialiser is still to be typed, somewhere in the white space that follows.
            start = len(c.anchor.text) - len(c.anchor.text[start:].lstrip()) + 1
        c.declare(declarator.name, declared, start, c.scope_end)
    return VOID


def new_array(c: Context, node: n.NewArray) -> Type:
    element = c.variable_type(node.element, "array element")
    expect(c, node.size, INT, "the size of an array")
    return element.array()
