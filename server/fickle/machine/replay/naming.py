"""Finds the program's own names for the threads and objects of a run.

A thread's *title* says what it runs, as in `thread 8 (Customer.run)`. An object's *name* is a variable, field
or element that has held it all along, as in `shop.mutex (Sem#2)`. After

    Shop shop = new Shop(); for (int i = 0; i < 3; i++) { Customer c = new Customer(shop); spawn(c); }

the shop is `shop`, and what its constructor has put in `mutex` is `shop.mutex`. No customer has a name, since
`c` has held three.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator, Mapping

from ...check.model.symbols import Local
from ...source.limits import deep_recursion
from ...syntax import nodes as n
from ..runtime.calls import callee_of, subject_of
from ..runtime.code import Code, Op, Step
from ..runtime.heap import Instance, describe
from ..runtime.image import Image
from ..runtime.outcomes import Halt
from ..runtime.state import Accessed, Event, Machine, Thread

READING_RULES = ("field", "element", "instanceof")
"""The rules whose events read their location. Any other event that has one writes it."""
_MOST_OBJECTS = 2_000
_LONGEST_NAME = 40
_MOST_STEPS_RUN_AGAIN = 30_000
_STRING_OR_OBJECT = re.compile(
    r'"(?:\\.|[^"\\])*"|[\w$@]+(?:\[\])*#(?P<number>\d+)(?P<member>\.[\w$]+|\[[^\]]*\])?'
)
"""What `describe` writes for a string, or for an object with any field or index after it."""


def in_names(text: str, names: Mapping[int, str]) -> str:
    """Put the objects' names into a text: `Sem#2` becomes `shop.mutex (Sem#2)`, and `Shop#1.n` `shop.n`.

    An object is not named after a field or element that the text has just given: `reads shop.mutex: Sem#2`.
    """
    locations = set()

    def named(found: re.Match[str]) -> str:
        name = found["number"] and names.get(int(found["number"]))
        if found["member"]:
            location = name + found["member"] if name else found[0]
            locations.add(location)
            return location
        return f"{name} ({found[0]})" if name and name not in locations else found[0]

    return _STRING_OR_OBJECT.sub(named, text)


class NamingMachine(Machine):
    """A machine without output that notes where the program keeps its first objects."""

    def __init__(self, image: Image, synchronised: bool, trace: Callable[[Event], None]) -> None:
        super().__init__(image, lambda line: None, synchronised, trace)
        self._variables: dict[Local, Instance | None] = {}
        """The one object that each variable has held, or None if it has held several."""
        self._outermost: set[Local] = set()
        """The variables of the main program and of the bodies of `spawn`."""
        self._is_steady: dict[Accessed, bool] = {}
        """For each field or element, whether it was filled before it was read, and never overwritten."""

    def note(self, rule: str, thread: Thread, op: Op, text: str, location: Accessed | None = None) -> None:
        # These two come after the start of their operation, when its variables may be out of scope.
        if rule not in ("val", "catch"):
            self._note_variables(thread, op)
        if location and location[0].serial <= _MOST_OBJECTS:
            is_full = type(_value_at(location)) is Instance
            is_usual = is_full if rule in READING_RULES else not is_full
            self._is_steady[location] = is_usual and self._is_steady.get(location, True)
        super().note(rule, thread, op, text, location)

    def step(self, thread: Thread, count: int = 1) -> None:
        super().step(thread, count)
        # A `spawn` makes no note, and may be the only step that a variable lives to see.
        if thread.op.step in (Step.SPAWN, Step.START) and not thread.is_done:
            self._note_variables(thread, thread.op)

    def _note_variables(self, thread: Thread, op: Op) -> None:
        """Record the objects that the variables in scope hold. Parameters and copies are passed over."""
        variable = op.variables
        while variable:
            local, register, variable = variable
            if register >= op.code.arity and type(value := thread.registers[register]) is Instance:
                if self._variables.setdefault(local, value) is not value:
                    self._variables[local] = None
                if not thread.stack:
                    self._outermost.add(local)

    def object_names(self) -> dict[int, str]:
        """Give the name of each object that has one so far, under the object's number.

        The shortest path from a variable of the main program is preferred, then one from a method's variable,
        and then the only field that holds the object, if that is an older object's. A name that two objects
        would share goes to neither.
        """
        contents: dict[Instance, list[tuple[str, Instance]]] = defaultdict(list)
        for (holder, key), is_steady in self._is_steady.items():
            if is_steady and type(held := _value_at((holder, key))) is Instance:
                contents[holder].append((f"[{key}]" if isinstance(key, int) else f".{key}", held))
        names: dict[Instance, str] = {}

        def spread(roots: list[tuple[str, Instance]]) -> None:
            """Name these objects and all that they hold, nearest first, unless they have names."""
            queue = deque(roots)
            while queue:
                name, one = queue.popleft()
                if one not in names and len(name) <= _LONGEST_NAME:
                    names[one] = name
                    queue.extend((name + member, held) for member, held in contents.get(one, ()))

        spread(list(self._steady_variables(outermost=True)))
        spread(list(self._steady_variables(outermost=False)))
        holders = Counter(held for members in contents.values() for _, held in members)
        for holder in sorted(contents, key=lambda one: one.serial):
            if holder not in names:
                own = [(key, one) for key, one in contents[holder] if one.serial > holder.serial]
                spread([(describe(holder) + key, one) for key, one in own if holders[one] == 1])
        uses = Counter(names.values())
        return {one.serial: name for one, name in names.items() if uses[name] == 1}

    def _steady_variables(self, outermost: bool) -> Iterator[tuple[str, Instance]]:
        """Yield the name and the object of each variable that has held only one object.

        With `outermost` they are those of the main program and of `spawn` bodies, and otherwise the rest.
        """
        for local, held in self._variables.items():
            if held and (local in self._outermost) == outermost:
                yield local.name, held


def _value_at(location: Accessed) -> object:
    """Give what a field or an element holds, or None if the object has no such field at present."""
    holder, key = location
    slot = key if isinstance(key, int) else holder.shape.slots.get(key)
    return None if slot is None else holder.values[slot]


def title_of(machine: Machine, thread: Thread) -> str:
    """Say what a thread runs: `main`, the one method that its `spawn` calls, or else where that `spawn` is.

    The method is known only while the thread is at that call or in it.
    """
    op = thread.op_at(0)
    if op.code is machine.image.main:
        return "main"
    spawn = _spawn_of(op.code)
    if op.step is Step.CALL and spawn and (op.node is spawn or _calls_in(spawn) == [op.node]):
        subject = None if thread.stack else subject_of(thread)
        callee = thread.op_at(1).code if thread.stack else callee_of(machine, op, subject)
        if callee or subject:
            return callee.title if callee else f"{subject}.{op.member_name}"
    span = op.code.span(spawn)
    return f"spawn on line {span.line_number}" if span else "spawn"


def _spawn_of(code: Code) -> n.Spawn | None:
    """Give the `spawn` that starts threads on this code, which is the innermost around its first step."""
    first, body = code.entry.node, getattr(code.anchor, "body", None)
    if first is None or body is None:
        return None
    spawns = [node for node in n.walk(body) if isinstance(node, n.Spawn)]
    if code.entry.step is Step.CALL:
        return next((one for one in spawns if one is first), None)
    around = [one for one in spawns if one.start < first.start and first.end <= one.end]
    return max(around, key=lambda one: one.start, default=None)


def _calls_in(spawn: n.Spawn) -> list[n.Call]:
    """List the calls in the body of a `spawn`, other than those of `print`."""
    calls = [node for node in n.walk(spawn.body) if isinstance(node, n.Call)]
    return [call for call in calls if call.receiver or call.name.text != "print"]


def name_situations(halt: Halt, names: Mapping[int, str]) -> None:
    """Put the objects' names into what an ending says of each thread."""
    halt.threads = [one._replace(situation=in_names(one.situation, names)) for one in halt.threads]


@deep_recursion()
def with_names(halt: Halt | None, machine: Machine, again: Callable[[Machine], object]) -> Halt | None:
    """Give the ending of a run on `machine`, with the titles of its threads and the names of its objects.

    An ordinary run keeps no record of what has held each object. So `again` must repeat the run on the
    machine that it is given. A long run is not repeated, and its objects keep their numbers.
    """
    if halt is None:
        return None
    if machine.started > 1:
        reported = {one.thread for one in halt.threads}
        halt.titles = {one.id: title_of(machine, one) for one in machine.threads if one.id in reported}
    if machine.steps <= _MOST_STEPS_RUN_AGAIN and any(one.situation for one in halt.threads):
        again(naming := NamingMachine(machine.image, machine.synchronised, lambda event: None))
        name_situations(halt, naming.object_names())
    return halt
