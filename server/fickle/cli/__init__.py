"""The `fickle` command. Each subcommand is a module here, imported only when it is used.

A subcommand's module has `add_arguments(parser)` and `run(options) -> Status`. Its docstring is its help. The
subcommands share `console` for output, `paths` for finding files, `program` for opening a program, and
`report` for laying out results. `java_folder` saves what `translate` gives. `suite` carries out the tests of
`test`, which `workers` spreads over the cores. `wildcards` and `windows` make up for the shells and streams
of Windows.
"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from .._version import VERSION
from .console import Status, UsageError, complain, prepare_streams
from .wildcards import expand_paths
from .windows import is_closed_pipe, prepare_windows_streams

COMMANDS = {
    "check": "report the errors in files and folders",
    "run": "run a program",
    "explore": "try every schedule of a program's threads",
    "test": "check that programs do what their marks say, or mark a class's work",
    "translate": "translate a program into another language",
    "diagram": "draw states, the class hierarchy and loader delegation",
    "derive": "show the typing derivation of a method",
    "reduce": "show a run step by step, by the papers' rules",
    "compare": "show an .mcl or .sharing program beside its translations",
    "loaders": "print the class that each name means under each loader",
    "explain": "show the rule behind a diagnostic code",
    "fmt": "format files and folders in place",
    "lsp": "start the language server, for an editor",
    "dap": "start the debugger, for an editor",
}

_ABOUT = "Tools for languages whose objects change class or state while they run."
_EXAMPLES = """\
examples:
  fickle check                        check everything under the current folder
  fickle explain member-not-in-state  read about an error
  fickle check --help                 list the options of one command"""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, or else the process's own, and give its exit status.

    A failure becomes a message, and not a traceback, unless `FICKLE_TRACEBACK` is set.
    """
    prepare_windows_streams()
    prepare_streams()
    try:
        status = _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except KeyboardInterrupt:
        return Status.INTERRUPTED
    except Exception as error:
        if is_closed_pipe(error):
            _drop_output()
            return Status.CLOSED_PIPE
        if os.environ.get("FICKLE_TRACEBACK"):
            raise
        return _report_failure(error)
    return status


def _dispatch(arguments: list[str]) -> int:
    """Import the subcommand that the first argument names, run it with the others, and give its status."""
    if arguments[:1] == ["help"]:
        arguments = [*arguments[1:2], "--help"]
    name = arguments[0] if arguments else "--help"
    try:
        if name not in COMMANDS:
            return _without_command(name)
        command = import_module(f".{name}", __name__)
        parser = _parser(f"fickle {name}", command.__doc__)
        command.add_arguments(parser)
        # Intermixed parsing lets options stand between paths, but loses what `--` means.
        parse = parser.parse_args if "--" in arguments else parser.parse_intermixed_args
        options = parse(arguments[1:])
        expand_paths(options)
        return int(command.run(options))
    except SystemExit as stop:
        return int(stop.code or 0)


def _without_command(word: str) -> Status:
    """Deal with a first argument that is no subcommand. This always ends by raising.

    An option such as `--help` is answered by argparse, which raises `SystemExit`. Any other word raises
    `UsageError`, with a guess at what was meant.
    """
    listed = "".join(f"\n  {name:<11}{summary}" for name, summary in COMMANDS.items())
    parser = _parser("fickle", f"{_ABOUT}\n\ncommands:{listed}")
    parser.usage, parser.epilog = "fickle COMMAND [ARGUMENTS]", _EXAMPLES
    parser.add_argument("-V", "--version", action="version", version=f"fickle {VERSION}")
    if word.startswith("-"):
        parser.parse_args([word])
    from ..source.wording import closest, did_you_mean

    meant = closest(word, COMMANDS) or (f"fickle check {word}" if os.path.exists(word) else None)
    advice = did_you_mean(word, meant) if meant else "`fickle --help` lists the commands."
    raise UsageError(f"there is no command `{word}`. {advice}")


def _parser(name: str, description: str | None) -> argparse.ArgumentParser:
    """An empty argument parser with the settings that all commands share."""
    # With a width given, argparse does not import `shutil` and its compression libraries.
    return argparse.ArgumentParser(
        name,
        description=description,
        allow_abbrev=False,
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, width=80),
    )


def _report_failure(error: Exception) -> Status:
    """Tell the user about an exception that ended the command, and give the exit status for it."""
    try:
        sys.stdout.flush()
    except OSError:
        _drop_output()
    if isinstance(error, UsageError):
        complain(str(error))
        return Status.USAGE
    if isinstance(error, OSError):
        where = f"`{error.filename}`" if error.filename else "input or output failed"
        complain(f"{where}: {error.strerror or error}")
        return Status.USAGE
    if isinstance(error, MemoryError):
        complain("out of memory")
        return Status.LIMIT
    complain(
        f"internal error ({type(error).__name__}: {error}). This is a fault in fickle, not in your program. "
        "Set FICKLE_TRACEBACK=1 to see where it happened."
    )
    return Status.INTERNAL


def _drop_output() -> None:
    """Send standard output nowhere, since Python flushes it once more at exit and would complain if that
    failed.
    """
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
