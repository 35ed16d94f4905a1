"""From source text to runs on the machine."""

from cursors import at_cursor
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
