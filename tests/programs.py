"""From source text to runs on the machine."""

from cursors import at_cursor
from fickle.machine.image import Image
from fickle.machine.schedulers import run
from fickle.machine.state import Machine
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
    halt = run(Machine(Image(program), lines.append), **options)
    return "|".join(lines), halt.verdict if halt else "ok"
