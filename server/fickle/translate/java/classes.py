"""Writes a Java class for each class of the program.

A constructor becomes a method, since it runs after all fields have their initial values, may need statements
before `super(...)`, and in StateJ may skip a superclass's. The Java constructor calls that method.
"""

from __future__ import annotations

from ...check.model.symbols import Class, Field
from ...check.statej.selection import family_of
from ...machine.runtime.heap import initial_field_value
from . import java_callers, limits, state_classes
from .methods import plain_method
from .text import Block, braced, literal
from .unit import Unit


def header(unit: Unit, cls: Class) -> str:
    """Write what stands before the `{` of the Java class."""
    extends = f" extends {unit.names.of(cls.superclass)}" if cls.superclass else ""
    # From Java 21 on, javac warns of a constructor that calls a method, as each of ours does.
    modifiers = '@SuppressWarnings("this-escape") public ' + "abstract " * cls.is_abstract
    return f"{modifiers}class {unit.names.of(cls)}{extends}"


def members(unit: Unit, cls: Class) -> list[Block]:
    """Translate a class's members, and add those that locking, re-classifying and printing need."""
    found = [_field_declarations(unit, cls), *java_callers.constructors(unit, cls)]
    if unit.has_lock(cls):
        if family_of(cls) is cls:
            found.insert(0, state_classes.lock_and_states(unit, cls))
        found += state_classes.methods(unit, cls)
    else:
        written = cls.members.without_duplicates()
        found += [
            plain_method(unit, m) for m in written if not (m.is_constructor and m.is_trivial_constructor)
        ]
    if unit.has_identities and cls.root is cls:
        found.append(_become_method(unit, cls))
    return [*found, *java_callers.stand_ins(unit, cls), *java_callers.object_methods(unit, cls)]


def _field_declarations(unit: Unit, cls: Class) -> Block:
    """Declare a class's fields, and the hidden ones for an object's identity and an exception's message."""
    # Only the holder of its lock reaches the fields of a StateJ state class.
    modifier = "" if unit.has_lock(cls) else "volatile "
    block = Block()
    if cls.superclass is None and unit.has_identities:
        block.add("public Identity id = new Identity(this);")
    if cls is unit.built_ins["Exception"]:
        block.add(f'{modifier}String $message = "";')
    for field in _own_fields(cls):
        # A Java program would miss the lock, or use an implementor that has been replaced.
        is_hidden = field.is_private or unit.has_lock(cls) or unit.may_change_class(cls)
        declared = f"{unit.type(field.type)} {unit.names.field(field.name)}{_initializer(field)};"
        block.add(("" if is_hidden else "public ") + modifier + declared)
    if cls.decl:
        limits.check_fields(block, unit, cls)
    return block


def _own_fields(cls: Class) -> list[Field]:
    """List the fields and attributes that a class declares, except attributes that a superclass has too."""
    fields, above = cls.members.fields.values(), cls.superclass
    return [field for field in fields if not (field.is_attribute and above and above.find_field(field.name))]


def _initializer(field: Field) -> str:
    """Write ` = value` for a field's initial value, or nothing if that is Java's default."""
    value = literal(initial_field_value(field))
    return "" if value.text in ("0", "false", "null") else f" = {value.text}"


def _become_method(unit: Unit, root: Class) -> Block:
    """Write a root's method `$become`, which re-classifies the object by putting in a new implementor.

    The new one takes over the identity, and the fields of the root and its superclasses.
    """
    cls = unit.names.of(root)
    kept = [unit.names.field(name) for name in root.all_fields()]
    kept += ["$message"] if root.is_subclass_of(unit.built_ins["Exception"]) else []
    body = Block(f"{cls} $old = ({cls}) this.id.imp;") if kept else Block()
    copies = [f"$new.{name} = $old.{name};" for name in kept]
    body.extend(Block(*copies, "$new.id = this.id;", "this.id.imp = $new;"))
    if kept:
        body = braced("synchronized (this.id)", body)
    comment = (
        "Re-classifies the object: a new implementor takes over its identity and the fields of the root."
    )
    member = braced(f"final void $become({cls} $new)", body, comment)
    limits.check_fields(member, unit, root)
    return member
