"""The verdicts of `explore`, read off the whole state graph straight from their definitions.

It shares only the machine's `step` with the search. Threads keep their numbers, so a program must start few.
Nor does it work out from the text which loops have a way out. A loop whose text shows none says so with the
comment `/* endless */`, and `RECURSIVE` lists the methods that call themselves.
"""

from collections import defaultdict
from copy import copy
from itertools import combinations
from typing import NamedTuple

from fickle.machine.runtime.calls import subject_of
from fickle.machine.runtime.heap import Instance
from fickle.machine.runtime.outcomes import Halt, Waiting
from fickle.machine.runtime.state import Machine

RECURSIVE = {"ever": False, "poll": True, "rest": True}
"""Each method that calls itself last, and whether it can also end in another way."""


class Edge(NamedTuple):
    source: int
    target: int
    thread: int
    gets_past: bool
    """False if it only gives up a lock in order to wait."""


def _copied(machine):
    """A machine of its own, and a key that leaves out garbage and addresses."""
    copies, key = {}, []

    def values(originals):
        return [value(one) for one in originals]

    def value(one):
        if type(one) is not Instance:
            key.append(one)
            return one
        if one not in copies:
            copies[one] = Instance(one.shape, [], len(copies))
            key.append(one.shape)
            copies[one].values = values(one.values)
        key.append((copies[one].serial,))
        return copies[one]

    def frame(registers, op, live):
        key.append(op)
        return values(registers[:live]) + op.code.padding

    twin = copy(machine)
    twin.gamma, twin.threads = dict(machine.gamma), [copy(thread) for thread in machine.threads]
    for thread in twin.threads:
        key.append((thread.id, thread.held, thread.has_yielded_lock, *thread.locks.values()))
        thread.stack = [(frame(registers, op, op.result), op) for registers, op in thread.stack]
        thread.registers = frame(thread.registers, thread.op, thread.op.height)
        thread.locks = {value(locked): depth for locked, depth in thread.locks.items()}
    return twin, (machine.started, *key)


def _is_marked(span):
    return "//~ may-wait" in span.source.text.line(span.line_number - 1)


def _loops(thread):
    """Each loop around the thread: its depth, what tells it from others, and whether its text has a way out.

    A marked loop is left out, since not even an exception gives it one.
    """
    found = set()
    for depth, (_, op) in enumerate([] if thread.is_done else reversed(thread.frames())):
        method = op.code.method
        if method and method.name in RECURSIVE and not _is_marked(op.code.span(method.decl.name)):
            found.add((depth, method.name, RECURSIVE[method.name]))
        for loop in op.loops:
            if not _is_marked(span := op.code.span(loop)):
                found.add((depth, loop, not span.text.startswith("while (true) /* endless */")))
    return found


def _reach(starts, edges, backwards=False):
    following = defaultdict(list)
    for edge in edges:
        following[edge[backwards]].append(edge[not backwards])
    found, pending = set(starts), list(starts)
    while pending:
        new = set(following[pending.pop()]) - found
        found |= new
        pending += new
    return found


class TooLargeError(Exception):
    pass


class StateGraph:
    def __init__(self, image, most):
        start, key = _copied(Machine(image, lambda line: None))
        self.states, self.numbers, self.edges = [start], {key: 0}, []
        self.crashes, self.thrown_out_of, self.able = set(), set(), defaultdict(set)
        for number, machine in enumerate(self.states):
            if number > most:
                raise TooLargeError
            for index in range(len(machine.threads)):
                self._step(number, _copied(machine)[0], index)
        self.threads = range(1, max(machine.started for machine in self.states) + 1)

    def _step(self, source, machine, index):
        thread, at_throws = machine.threads[index], []
        machine.on_throw = lambda *_: at_throws.append(_loops(thread))
        try:
            machine.step(thread)
        except Waiting:
            return
        except Halt as halt:
            self.crashes.add(halt.verdict)
        else:
            self.thrown_out_of |= {loop for loops in at_throws for _, loop, _ in loops - _loops(thread)}
            target = self.numbers.setdefault(_copied(machine)[1], len(self.states))
            if target == len(self.states):
                self.states.append(machine)
            self.edges.append(Edge(source, target, thread.id, not thread.has_yielded_lock))
        self.able[source].add(thread.id)

    def number_of(self, machine):
        return self.numbers[_copied(machine)[1]]

    def waiting(self, state, may_wait):
        """The threads that wait, but for idle servers."""
        threads = [one for one in self.states[state].threads if one.id not in self.able[state]]
        threads = [one for one in threads if not any(_is_marked(op.span) for _, op in one.frames())]
        return {one.id for one in threads if f"{subject_of(one)}.{one.op.member_name}" not in may_wait}

    def inside_loops(self, thread):
        """For each loop with a way out, the states in which the thread is inside it."""
        inside = defaultdict(set)
        for state, machine in enumerate(self.states):
            for depth, loop, has_way_out in _loops(one) if (one := machine.thread(thread)) else ():
                if has_way_out or loop in self.thrown_out_of:
                    inside[depth, loop].add(state)
        return list(inside.values())

    def has_endless_run(self):
        edges = self.edges
        while True:
            sources = {edge.source for edge in edges}
            going_on = [edge for edge in edges if edge.target in sources]
            if len(going_on) == len(edges):
                return bool(edges)
            edges = going_on

    def verdicts(self, starvation, may_wait):
        """Those that a search may give: any crash or deadlock can be the first that it meets."""
        stopped = [state for state in range(len(self.states)) if not self.able[state]]
        if failures := self.crashes | {"deadlock" for state in stopped if self.waiting(state, may_wait)}:
            return failures
        if self.caught(may_wait) or self.endless():
            return {"hang"}
        return {"starvation" if starvation and self.starved(may_wait) else "ok"}

    def endless(self):
        """The states from which no run ends, if some other run does."""
        states = set(range(len(self.states)))
        ends = [state for state in states if not self.able[state]]
        return states - _reach(ends, self.edges, backwards=True) if ends else set()

    def caught(self, may_wait):
        """Each state and thread that is caught in it."""
        return {(state, thread) for thread in self.threads for state in self._caught(thread, may_wait)}

    def _caught(self, thread, may_wait):
        alive = {s: one for s, m in enumerate(self.states) for one in m.threads if one.id == thread}
        passing = [edge.source for edge in self.edges if edge.thread == thread and edge.gets_past]
        stays = {s for s in alive.keys() - _reach(passing, self.edges, True) if thread not in self.able[s]}
        idle = {state for state in stays if thread not in self.waiting(state, may_wait)}
        caught = stays - idle
        for states in self.inside_loops(thread):
            outside = set(range(len(self.states))) - states
            caught |= states - _reach(outside | idle, self.edges, backwards=True)
        return caught

    def starved(self, may_wait):
        """Each thread that can starve, with whether it does so in a loop.

        In a fair run some threads move again and again, and in the end no other is ever able to.
        """
        found = set()
        for thread in self.threads:
            waits = {state for state in range(len(self.states)) if thread in self.waiting(state, may_wait)}
            loops = self.inside_loops(thread)
            for moving in (set(some) for size in self.threads for some in combinations(self.threads, size)):
                if any(self._has_fair_run(held, moving) for held in (loops if thread in moving else [waits])):
                    found.add((thread, thread in moving))
        return found

    def _has_fair_run(self, states, moving):
        states = {state for state in states if self.able[state] <= moving}
        edges = [edge for edge in self.edges if edge.source in states and edge.target in states]
        while moving == {edge.thread for edge in edges}:
            start = [edges[0].source]
            component = _reach(start, edges) & _reach(start, edges, backwards=True)
            if moving == {edge.thread for edge in edges if {edge.source, edge.target} <= component}:
                return True
            edges = [edge for edge in edges if not {edge.source, edge.target} & component]
        return False
