"""A machine's state as one flat tuple, equal for states that differ only in garbage and addresses.

thread count, then for each thread:
    depth, held effect, has yielded its lock, lock count, (object, depth)…, (operation, live registers…)…
then for each object, in the order of first mention:
    shape, length, values…
object count
"""

from __future__ import annotations

from typing import Any

from .heap import Instance
from .state import Machine, Thread

Snapshot = tuple[Any, ...]


class _Address:
    __slots__ = ("index",)

    def __init__(self, index: int) -> None:
        self.index = index


_ADDRESSES = [_Address(index) for index in range(64)]
_new = object.__new__


def capture(machine: Machine) -> Snapshot:
    cells: list[Any] = [len(machine.threads)]
    for thread in machine.threads:
        cells += (len(thread.stack), thread.held, thread.has_yielded_lock, len(thread.locks))
        for lock in thread.locks.items():
            cells += lock
        for registers, op in thread.stack:
            cells.append(op)
            cells += registers[: op.result]
        cells.append(thread.op)
        cells += thread.registers[: thread.op.height]
    addresses: dict[Instance, _Address] = {}
    for index, value in enumerate(cells):
        if type(value) is Instance:
            address = addresses.get(value)
            if address is None:
                if len(addresses) == len(_ADDRESSES):
                    _ADDRESSES.append(_Address(len(addresses)))
                address = addresses[value] = _ADDRESSES[len(addresses)]
                cells += (value.shape, len(value.values), *value.values)
            cells[index] = address
    cells.append(len(addresses))
    return tuple(cells)


def restore(machine: Machine, snapshot: Snapshot) -> None:
    """Threads are numbered anew, by age. Every object counts as allocated before any new one."""
    objects = [_new(Instance) for _ in range(snapshot[-1])]
    cells: list[Any] = [objects[value.index] if type(value) is _Address else value for value in snapshot]
    machine.threads, machine.gamma, machine.started, at = [], {}, cells[0], 1
    for number in range(cells[0]):
        depth, held, has_yielded_lock, lock_count = cells[at : at + 4]
        at += 4
        thread = _new(Thread)
        thread.id, thread.held, thread.has_yielded_lock, thread.is_done = (
            number + 1,
            held,
            has_yielded_lock,
            False,
        )
        thread.locks, thread.stack = {}, []
        for _ in range(lock_count):
            thread.locks[cells[at]] = cells[at + 1]
            at += 2
        for _ in range(depth):
            op = cells[at]
            end = at + 1 + op.result
            thread.stack.append((cells[at + 1 : end] + op.code.padding, op))
            at = end
        op = thread.op = cells[at]
        end = at + 1 + op.height
        thread.registers, at = cells[at + 1 : end] + op.code.padding, end
        if held:
            machine.count(held, +1)
        machine.threads.append(thread)
    for instance in objects:
        end = at + 2 + cells[at + 1]
        instance.shape, instance.values, instance.serial = cells[at], cells[at + 2 : end], 0
        at = end
