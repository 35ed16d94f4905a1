"""Translation of Fickle and StateJ programs into Java 17.

`to_java` makes a `Unit` (`unit`), which holds what concerns the whole program, and then writes each class.

- `classes` writes a class, and `state_classes` the locking and waiting of a StateJ state class.
- `methods` writes a method, and has the table of how each kind of expression is translated.
- The rules in that table are in `operators`, `variables`, `calls` and `control`. They work on a `Body`
  (`body`), which they call `b`.
- `gamma` writes the methods through which top-level code waits for γ.
- `java_callers` writes the constructors and methods that a Java program calls.
- `text` has the pieces of Java text, `names` chooses Java names, and `limits` refuses what javac would.
- `library` reads the Java classes under `runtime/`, which every translation needs.
"""

from __future__ import annotations

from ...project.linking import Linked
from ...source.dialect import Dialect
from ...source.limits import MAX_CALL_DEPTH, deep_recursion
from ...source.place import Span
from .. import UntranslatableError
from . import classes, library, limits
from .methods import main_program
from .names import MAIN, is_package_name
from .state_classes import lock_class
from .text import Block, braced
from .unit import Unit


@deep_recursion()
def to_java(linked: Linked, wakeup: str = "notify", package: str | None = None) -> dict[str, str]:
    """Translate a program without errors, and give its Java sources by file name.

    `wakeup` is one of `WAKEUPS`. Programs that are each given their own `package` can be compiled together.
    Raises `UntranslatableError` if Java cannot hold the program.
    """
    _check_translatable(linked)
    if package is not None and not is_package_name(package):
        raise UntranslatableError(f"`{package}` cannot name a Java package. Use a name such as `bank.model`")
    unit = Unit(linked, is_fifo=wakeup == "fifo")
    for cls in linked.classes:
        limits.check_depth(cls)
    members = {cls: classes.members(unit, cls) for cls in unit.classes}
    main = [_stack_size_constant(unit), _entry_point(unit), main_program(unit, linked.main)]
    sources = {
        MAIN: _class_source(f"public final class {MAIN} implements Runnable", main, "the main program")
    }
    # Any body may add a class for a `spawn` or a helper to a class, so these are written last.
    for name, spawned in unit.spawns.items():
        sources[name] = _class_source(f"final class {name} implements Runnable", spawned, "a `spawn`")
    for cls, own in members.items():
        every, span = [*own, *unit.helpers[cls].values()], cls.span if cls.decl else None
        sources[unit.names.of(cls)] = _class_source(classes.header(unit, cls), every, f"`{cls}`", span)
    for part in ("common", "fickle") if unit.has_identities else ("common", "statej", wakeup):
        sources |= library.sources(part)
    heading = f"package {package};\n\n" if package else ""
    return {f"{name}.java": heading + text for name, text in sources.items()}


def _check_translatable(linked: Linked) -> None:
    """Raise `UntranslatableError` unless the program is Fickle or StateJ, and uses no class loaders."""
    if linked.environment is not None:
        raise UntranslatableError(
            "a program under class loaders has no translation to Java, where a name means one class. "
            "`fickle run` runs it"
        )
    if linked.file.dialect not in (Dialect.FICKLE, Dialect.STATEJ):
        raise UntranslatableError("only `.fickle` and `.statej` programs have a translation to Java")


def _stack_size_constant(unit: Unit) -> Block:
    """Declare how large a thread's stack must be for the deepest calls that the machine allows.

    It is no larger than that, since an endless recursion has to fill it before it is stopped.
    """
    # A call passes through a Java method of each state class on the way to an inherited body.
    deepest = max([cls.depth for cls in unit.classes if unit.has_lock(cls)], default=0)
    call_bytes = 1024 + 128 * deepest + 16 * unit.most_variables
    return Block(
        f"/** Room in each thread for {MAX_CALL_DEPTH:,} nested calls. Only the part in use takes memory. */",
        f"static final int STACK_MEGABYTES = {min(MAX_CALL_DEPTH * call_bytes >> 20, 4096)};",
    )


def _entry_point(unit: Unit) -> Block:
    """Write Java's `main`, which starts the main program's thread.

    For StateJ it then watches for deadlock.
    """
    body = Block(f"FickleThread.launchMain(new {MAIN}());")
    if unit.has_identities:
        return braced("public static void main(String[] arguments)", body)
    body.nest(("while (FickleThread.outlastsPause())", Block(f"{lock_class(unit)}.stopIfDeadlocked();")))
    return braced("public static void main(String[] arguments) throws InterruptedException", body)


def _class_source(header: str, members: list[Block], title: str, span: Span | None = None) -> str:
    """Give the text of one Java class, with a blank line between its members.

    If it is too large for a class file, the error calls it `title` and points at `span`.
    """
    body = Block()
    for member in members:
        body.items += ["", *member.items] if body.items and member.items else member.items
    text = braced(header, body).render()
    limits.check_constants(text, title, span)
    return text
