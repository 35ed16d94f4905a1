"""From source text to runs on the machine."""

from unittest.mock import patch

from cursors import at_cursor
from fickle.calculus.objects import running
from fickle.calculus.records import Configuration
from fickle.ide.programs import ReduceOptions, RunOptions
from fickle.machine.compile.bodies import image_of
from fickle.machine.runtime.schedulers import run
from fickle.machine.runtime.state import Machine
from fickle.project.linking import link
from fickle.source.dialect import Dialect


def linked(source, dialect="fickle"):
    analysis, path, _ = at_cursor(source, Dialect(dialect))
    program = link(analysis, path)
    assert not program.errors, ([(error.message, error.span.text) for error in program.errors], source)
    return program


def outcome(program, **options):
    """The printed lines, joined by `|`, and the verdict."""
    lines = []
    halt = run(Machine(image_of(program), lines.append), **options)
    return "|".join(lines), halt.verdict if halt else "ok"


def reduced(program, **options):
    found = program.reduce(ReduceOptions(**{"max_steps": 50_000} | options))
    return tuple(step.printed for step in found.steps if step.printed is not None), found.ending.verdict


def ran(program, **options):
    lines = []
    halt = program.run(lines.append, RunOptions(**options))
    return tuple(lines), halt.verdict if halt else "ok"


def without_notation():
    """Writing out each configuration is most of what reducing objects costs."""
    return patch.object(running, "configuration", lambda world, moves: Configuration(()))
