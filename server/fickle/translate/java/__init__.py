"""Translation of Fickle and StateJ programs into Java 17."""

from __future__ import annotations

from ...project.linking import Linked
from ...source.dialect import Dialect
from ...source.limits import MAX_CALL_DEPTH, deep_recursion
from ...source.place import Span
from .. import UntranslatableError
from . import classes, library, limits
from .methods import main_program
from .names import MAIN
from .state_classes import lock_class
from .text import Block, braced
from .unit import Unit


@deep_recursion()
def to_java(linked: Linked, wakeup: str = "notify", package: str | None = None) -> dict[str, str]:
    """The sources of a program without errors, by file name. Raises `UntranslatableError`.

    With a `package` each, many programs can be compiled together.
    """
    _check_translatable(linked)
    unit = Unit(linked, is_fifo=wakeup == "fifo")
    for cls in linked.classes:
        limits.check_depth(cls)
    members = {cls: classes.members(unit, cls) for cls in unit.classes}
    main = [_stack_size(unit), _entry_point(unit), main_program(unit, linked.main)]
    sources = {MAIN: _source(f"public final class {MAIN} implements Runnable", main, "the main program")}
    for name, spawned in unit.spawns.items():
        sources[name] = _source(f"final class {name} implements Runnable", spawned, "a `spawn`")
    for cls, own in members.items():
        every, span = [*own, *unit.helpers[cls].values()], cls.span if cls.decl else None
        sources[unit.names.of(cls)] = _source(classes.header(unit, cls), every, f"`{cls}`", span)
    for part in ("common", "fickle") if unit.has_identities else ("common", "statej", wakeup):
        sources |= library.sources(part)
    heading = f"package {package};\n\n" if package else ""
    return {f"{name}.java": heading + text for name, text in sources.items()}


def _check_translatable(linked: Linked) -> None:
    if linked.environment is not None:
        raise UntranslatableError(
            "a program under class loaders has no translation to Java, where a name means one class. "
            "`fickle run` runs it"
        )
    if linked.file.dialect not in (Dialect.FICKLE, Dialect.STATEJ):
        raise UntranslatableError("only `.fickle` and `.statej` programs have a translation to Java")


def _stack_size(unit: Unit) -> Block:
    """No more than is needed, since an endless recursion has to fill it before it is stopped."""
    # A call passes through a Java method of each state class on the way to an inherited body.
    passed = max([cls.depth for cls in unit.classes if unit.has_lock(cls)], default=0)
    call_bytes = 1024 + 128 * passed + 16 * unit.most_variables
    return Block(
        f"/** Room in each thread for {MAX_CALL_DEPTH:,} nested calls. Only the part in use takes memory. */",
        f"static final int STACK_MEGABYTES = {min(MAX_CALL_DEPTH * call_bytes >> 20, 4096)};",
    )


def _entry_point(unit: Unit) -> Block:
    body = Block(f"Fickle.spawn(new {MAIN}());")
    if unit.has_identities:
        return braced("public static void main(String[] arguments)", body)
    body.nest(("while (FickleThread.outlastsPause())", Block(f"{lock_class(unit)}.stopIfDeadlocked();")))
    return braced("public static void main(String[] arguments) throws InterruptedException", body)


def _source(header: str, members: list[Block], title: str, span: Span | None = None) -> str:
    body = Block()
    for member in members:
        body.items += ["", *member.items] if body.items and member.items else member.items
    text = braced(header, body).render()
    limits.check_constants(text, title, span)
    return text
