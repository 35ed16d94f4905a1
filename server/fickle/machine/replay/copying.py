"""A copy of a machine that goes on exactly as the original would. Unlike a snapshot, it keeps all numbers."""

from __future__ import annotations

from copy import copy
from typing import Any

from ..runtime.heap import Instance
from ..runtime.state import Machine


def copy_machine(machine: Machine) -> tuple[Machine, int]:
    """Also gives the number of values copied."""
    twins: dict[Instance, Instance] = {}
    unfilled: list[Instance] = []
    size = 0

    def twin(original: Instance) -> Instance:
        if original not in twins:
            twins[original] = copy(original)
            unfilled.append(twins[original])
        return twins[original]

    def copied(values: list[Any]) -> list[Any]:
        nonlocal size
        size += len(values) + 1
        return [twin(value) if type(value) is Instance else value for value in values]

    other = copy(machine)
    other.gamma, other.loaded = dict(machine.gamma), dict(machine.loaded)
    other.threads = list(map(copy, machine.threads))
    for thread in other.threads:
        thread.registers = copied(thread.registers)
        thread.stack = [(copied(registers), op) for registers, op in thread.stack]
        thread.locks = {twin(locked): depth for locked, depth in thread.locks.items()}
    for instance in unfilled:
        instance.values = copied(instance.values)
    return other, size
