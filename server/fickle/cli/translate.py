"""Check a file and the files that it needs, then translate the program.

The exit status is 1 if the program has errors, 2 if the target cannot take such
a program, and 4 if some part of it is too large for the target."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ..project.targets import shown_path
from ..sharing.cores import Core
from ..sharing.translate import NotTranslatableError, translate
from ..source.codes import Code
from ..source.dialect import Dialect
from ..source.limits import deep_recursion
from ..source.wording import quoted
from ..translate import UntranslatableError, java
from ..translate.cms.terms import configuration_text
from ..translate.cms.translation import to_cms
from ..translate.java.folder import NotOursError, write_sources
from . import sharing
from .console import Status, UsageError, complain, visible, write_document
from .running import is_sharing, load_program, refuse


def _to_java(options: argparse.Namespace) -> None:
    if not options.output:
        raise UsageError("`--to java` writes several files: name a folder for them with `-o DIR`")
    if os.path.lexists(options.output) and not os.path.isdir(options.output):
        raise UsageError(f"`{options.output}` is not a folder")
    linked = load_program(options.file)
    if options.wakeup and linked.file.dialect is not Dialect.STATEJ:
        raise UsageError("`--wakeup` is for `.statej` programs, whose calls wait for states")
    sources = java.to_java(linked, options.wakeup or java.WAKEUPS[0])
    try:
        write_sources(Path(options.output), sources)
    except NotOursError as error:
        raise UsageError(
            f"nothing was written, since that would replace {quoted(map(str, error.paths))}, which fickle "
            "did not write or you have edited. Move what is in the way, or choose another folder"
        ) from None
    if linked.main is None:
        complain(f"`{options.file}` has no top-level statements, so `FickleMain` does nothing", "warning")


def _to_cms(options: argparse.Namespace) -> None:
    with deep_recursion():
        lines = configuration_text(to_cms(load_program(options.file))).split("\n")
    print("\n".join(map(visible, lines)))


def _to_core(options: argparse.Namespace) -> None:
    if not is_sharing(options.file):
        raise UsageError(f"`--to {options.to}` translates `.sharing` files")
    try:
        text = translate(sharing.load(options.file), Core[options.to.upper()])
    except NotTranslatableError as error:
        if error.diagnostics[0].code is Code.LIMIT_EXCEEDED:
            raise UntranslatableError(f"`{options.file}`: {error}", is_limit=True) from None
        refuse(error.diagnostics)
    write_document(text)


class Target(NamedTuple):
    translate: Callable[[argparse.Namespace], None]
    summary: str
    takes: tuple[str, ...] = ()
    """Which of `_TARGET_OPTIONS` it reads."""


TARGETS = {
    "java": Target(_to_java, "Java 17 sources, whose entry class is FickleMain", ("output", "wakeup")),
    "cms": Target(_to_cms, "an MCL program as a configuration of the module calculus CMS"),
    **{str(core): Target(_to_core, f"a .sharing program with `{core.words.link}`") for core in Core},
}
_TARGET_OPTIONS = ("output", "wakeup")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the file whose top-level statements are the program")
    summaries = "; ".join(f"{name}: {target.summary}" for name, target in TARGETS.items())
    parser.add_argument("--to", required=True, choices=TARGETS, help=summaries)
    parser.add_argument("-o", "--output", metavar="DIR", help="the folder for Java sources")
    parser.add_argument(
        "--wakeup",
        choices=java.WAKEUPS,
        help="how StateJ's waiting threads are woken in Java: all at each transition (notify, the default), "
        "or the first in line at each release of the lock (fifo)",
    )


def run(options: argparse.Namespace) -> Status:
    target = TARGETS[options.to]
    for option in _TARGET_OPTIONS:
        if getattr(options, option) and option not in target.takes:
            raise UsageError(f"`--to {options.to}` does not take `--{option}`")
    try:
        target.translate(options)
    except UntranslatableError as error:
        span = error.span
        place = f"{shown_path(span.source.path)}:{span.source.text.line_of(span.start) + 1}: " if span else ""
        complain(f"{place}{error}")
        return Status.LIMIT if error.is_limit else Status.USAGE
    return Status.OK
