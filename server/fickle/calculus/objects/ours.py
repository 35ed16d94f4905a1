"""Our own rules for what neither paper has: locals, operators, arrays, constructors, loops and exceptions.

Each takes a redex whose side conditions `choice.py` has checked, and gives the term that replaces it.
"""

from __future__ import annotations

from typing import Any

from ...check.model import arithmetic
from ...check.model.symbols import Class
from ...machine.runtime.outcomes import Halt, Verdict
from .fickle_mt import claim_effect, release_effect
from .state import Array, Thread, World, rule
from .terms import ASSIGNMENT_TO, UNIT, Activation, Address, Expr, Form, decompose, sequence, value


def _printed_text(world: World, given: Any) -> str:
    """Write a value as `print` does, which shows an object as the name of its class."""
    return str(world.heap[given].cls) if isinstance(given, Address) else arithmetic.show(given)


def _take_room(world: World, cells: int) -> None:
    """Charge new array elements or characters to the world's bound, and raise `Halt` if it is passed."""
    world.room -= cells
    if world.room < 0:
        raise Halt(Verdict.INCOMPLETE, "stopped at the bound on the size of arrays and strings")


@rule("declare", ours=True)
def declare(world: World, thread: Thread, redex: Expr) -> Expr:
    """Add a local variable to the top frame: T x := v → ()."""
    thread.stack[-1][redex.label.name] = redex.values[0]
    return UNIT


@rule("op", ours=True)
def operator(world: World, thread: Thread, redex: Expr) -> Expr:
    """Compute a unary or binary operator on values."""
    if len(redex.parts) == 1:
        return value(arithmetic.UNARY[redex.label](*redex.values))
    result = arithmetic.BINARY[redex.label](*redex.values)
    _take_room(world, len(result) if isinstance(result, str) else 0)
    return value(result)


@rule("short-circuit", ours=True)
def short_circuit(world: World, thread: Thread, redex: Expr) -> Expr:
    """Reduce `v && e` or `v || e` to v if that settles the result, and to e otherwise."""
    left, right = redex.parts
    return right if left.label == (redex.label == "&&") else left


@rule("class", ours=True, actions=1)
def class_name(world: World, thread: Thread, redex: Expr) -> Expr:
    """Replace the first object in a string concatenation by its class's name: ι + v → "C" + v."""
    side, *later = redex.label
    parts = list(redex.parts)
    parts[side] = value(_printed_text(world, parts[side].label))
    return Expr(Form.JOIN if later else Form.OPERATOR, tuple(parts), later or "+", redex.span)


@rule("modify", ours=True)
def modify(world: World, thread: Thread, redex: Expr) -> Expr:
    """Spell out a compound assignment: p += e → p := p + e, and p++ → (p := p + 1) - 1."""
    place, symbol = redex.label
    *place_parts, amount = redex.parts
    changed = Expr(Form.OPERATOR, (place._replace(parts=tuple(place_parts)), amount), symbol[0], redex.span)
    assigned = place._replace(form=ASSIGNMENT_TO[place.form], parts=(*place_parts, changed), span=redex.span)
    undo = {"++": "-", "--": "+"}.get(symbol)
    return Expr(Form.OPERATOR, (assigned, amount), undo, redex.span) if undo else assigned


@rule("instanceof", ours=True, actions=1)
def instance_of(world: World, thread: Thread, redex: Expr) -> Expr:
    """Test whether a value is an object of a class or a subclass, which `null` is not."""
    return value(redex.values[0] is not None and world.heap[redex.values[0]].cls.is_subclass_of(redex.label))


@rule("print", ours=True, actions=1)
def print_line(world: World, thread: Thread, redex: Expr) -> Expr:
    """Add a value's text to the output: print(v) → ()."""
    world.output.append(_printed_text(world, redex.values[0]))
    return UNIT


@rule("join", ours=True, actions=1)
def join(world: World, thread: Thread, redex: Expr) -> Expr:
    """Go on once every other thread has ended: join() → ()."""
    return UNIT


@rule("assert", ours=True)
def assertion(world: World, thread: Thread, redex: Expr) -> Expr:
    """Pass an assertion that holds: assert true → ()."""
    return UNIT


@rule("new-array", ours=True, actions=1)
def new_array(world: World, thread: Thread, redex: Expr) -> Expr:
    """Allocate an array whose elements have their type's initial value: new T[n] → ι."""
    (array_type, initial), (size,) = redex.label, redex.values
    _take_room(world, size)
    return value(world.allocate(Array(array_type, [initial] * size)))


@rule("element", ours=True, actions=1)
def element(world: World, thread: Thread, redex: Expr) -> Expr:
    """Read an element of an array, at an index that is within its bounds."""
    array, index = redex.values
    return value(world.heap[array].elements[index])


@rule(":=e", ours=True, actions=1)
def assign_element(world: World, thread: Thread, redex: Expr) -> Expr:
    """Store a value in an array, at an index that is within its bounds: ι[i] := v → v."""
    array, index, given = redex.values
    world.heap[array].elements[index] = given
    return redex.parts[2]


@rule("length", ours=True)
def length(world: World, thread: Thread, redex: Expr) -> Expr:
    """Read the length of an array."""
    return value(len(world.heap[redex.values[0]].elements))


@rule("construct", ours=True, actions=2)
def construct(world: World, thread: Thread, redex: Expr) -> Expr:
    """Allocate an object and enter its constructor, which claims an effect or the lock as a method does."""
    cls, effect = redex.label.owner, world.effect_of(redex.label)
    claims = len(thread.stack) == 1 and bool(effect.roots)
    if claims:
        claim_effect(world, thread, effect)
    address = world.allocate(world.blank_object(cls))
    activation = Activation(redex.label, address, holds_effect=claims, holds_lock=cls.has_states)
    return world.enter_body(thread, redex, activation, redex.values)


@rule("constructed", ours=True)
def constructed(world: World, thread: Thread, redex: Expr) -> Expr:
    """Leave a constructor, which gives its object and not the value of its body: return(v) → ι."""
    thread.stack.pop()
    if redex.label.holds_effect:
        release_effect(world, thread)
    return value(redex.label.receiver)


@rule("loop", ours=True, actions=1)
def loop(world: World, thread: Thread, redex: Expr) -> Expr:
    """Unroll a loop once: while (c) b → if c then turn(b); while (c) b."""
    condition, body, *update = redex.parts
    turn = Expr(Form.TURN, (body, sequence([*update, redex], redex.span)), span=redex.span)
    return Expr(Form.IF, (condition, turn, UNIT), span=redex.span)


@rule("next", ours=True)
def next_turn(world: World, thread: Thread, redex: Expr) -> Expr:
    """End one turn of a loop and go on: turn(v); e → e, and likewise turn(C[continue]); e → e."""
    return redex.parts[1]


@rule("break", ours=True)
def leave_loop(world: World, thread: Thread, redex: Expr) -> Expr:
    """Abandon the turn and the rest of the loop: turn(C[break]); e → ()."""
    return UNIT


@rule("return", ours=True)
def early_return(world: World, thread: Thread, redex: Expr) -> Expr:
    """Abandon the rest of a method's body: ret(C[return v]) → ret(v)."""
    _, statement = decompose(redex)
    return redex._replace(parts=statement.parts)


@rule("try", ours=True)
def leave_try(world: World, thread: Thread, redex: Expr) -> Expr:
    """Drop the handlers of a `try` whose body has ended normally: try v catch … → v."""
    return redex.parts[0]


def handler_index(try_term: Expr, thrown: Class) -> int | None:
    """Give the index of the first handler of a `try` that catches the class `thrown`, if one does."""
    return next((i for i, (cls, _) in enumerate(try_term.label) if cls and thrown.is_subclass_of(cls)), None)


@rule("catch", ours=True)
def catch(world: World, thread: Thread, redex: Expr) -> Expr:
    """Jump to the handler of a thrown exception: try C[throw ι] catch (c x) e → e, with x bound to ι.

    The calls in C give up their frames, effects and locks.
    """
    context, throw = decompose(redex)
    for outer, _ in context:
        if outer.form is Form.RET:
            thread.stack.pop()
            if outer.label.holds_effect:
                release_effect(world, thread)
    index = handler_index(redex, world.heap[throw.values[0]].cls)
    assert index is not None
    _, variable = redex.label[index]
    thread.stack[-1][variable] = throw.values[0]
    return redex.parts[index + 1]
