"""Show the typing derivation of a method, a class, the main program or one
expression: each step with its rule, its judgement and its side conditions.

A condition that fails is marked, and the exit status is then 1."""

from __future__ import annotations

import argparse

from ..ide.documents import document
from ..ide.records import DERIVATION_NOTATIONS, LooseExpression, RefusedError
from ..project.analysis import Analysis
from .console import Status, UsageError, complain, write_document
from .paths import source_file
from .report.refusal import refuse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "method",
        nargs="?",
        metavar="Class.method",
        help="Class is a whole class, Class.Class a constructor, Class.STATE.method one StateJ body, "
        "and main the main program",
    )
    parser.add_argument("--expr", metavar="E", help="type this expression instead, with the file's classes")
    parser.add_argument("--this", metavar="C", help="the class of `this` in E; in StateJ also C.STATE")
    parser.add_argument(
        "--var",
        metavar="x:T",
        type=_variable,
        action="append",
        default=[],
        help="a variable of E; may be repeated",
    )
    parser.add_argument(
        "--format", choices=DERIVATION_NOTATIONS, default="text", help="latex gives a whole document"
    )


def _variable(given: str) -> tuple[str, str]:
    """Split the argument of `--var`, such as `x:int`, into a name and a type."""
    name, _, type_name = (part.strip() for part in given.partition(":"))
    if not (name.isidentifier() and type_name) or name == "this":
        raise argparse.ArgumentTypeError(f"`{given}` is not a variable with its type, such as x:int")
    return name, type_name


def _subject(options: argparse.Namespace) -> str | LooseExpression:
    """What the options ask to derive: the name of a body or class, or an expression. Raises `UsageError`."""
    if (options.method is None) == (options.expr is None):
        raise UsageError("name one thing to derive: Class.method, Class, main, or --expr E")
    if len(dict(options.var)) < len(options.var):
        raise UsageError("--var gives one variable twice")
    if options.expr is not None:
        return LooseExpression(options.expr, options.this, options.var)
    if options.this or options.var:
        raise UsageError("--this and --var go with --expr")
    return str(options.method)


def run(options: argparse.Namespace) -> Status:
    analysis, subject = Analysis(), _subject(options)
    try:
        derived = document(analysis, source_file(analysis, options.file)).derivation(subject, options.format)
    except RefusedError as error:
        if error.errors:
            refuse(error.errors)
        complain(str(error))
        return Status.LIMIT if error.is_limit else Status.USAGE
    write_document(derived.text)
    return Status.OK if derived.holds else Status.ERRORS
