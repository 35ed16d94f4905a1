"""Copies a machine. Unlike a snapshot, a copy keeps the numbers of all threads and objects."""

from __future__ import annotations

from copy import copy
from typing import Any

from ..runtime.heap import Instance
from ..runtime.state import Machine


def copy_machine(machine: Machine) -> tuple[Machine, int]:
    """Give a machine that goes on exactly as this one would, and the number of values that were copied.

    The two share their image and their callbacks, but no thread or object.
    """
    copies: dict[Instance, Instance] = {}
    unfilled: list[Instance] = []
    size = 0

    def copy_of(original: Instance) -> Instance:
        """Give the one copy of an object. Its values are copied later, to avoid a deep recursion."""
        if original not in copies:
            copies[original] = copy(original)
            unfilled.append(copies[original])
        return copies[original]

    def copied(values: list[Any]) -> list[Any]:
        nonlocal size
        size += len(values) + 1
        return [copy_of(value) if type(value) is Instance else value for value in values]

    other = copy(machine)
    other.gamma, other.loaded = dict(machine.gamma), dict(machine.loaded)
    other.threads = list(map(copy, machine.threads))
    for thread in other.threads:
        thread.registers = copied(thread.registers)
        thread.stack = [(copied(registers), op) for registers, op in thread.stack]
        thread.locks = {copy_of(locked): depth for locked, depth in thread.locks.items()}
    for instance in unfilled:
        instance.values = copied(instance.values)
    return other, size
