"""Reads what the marks of a file expect of it, for `fickle test`. docs/testing.md describes each mark.

A *trial* is a `run` or `explore` mark: one way to try the program, with the verdict that it should give.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..source.codes import Code, Severity
from ..source.diagnostic import Diagnostic
from ..source.place import Source, Span
from ..source.wording import closest, did_you_mean, quoted
from .marks import MAY_WAIT, THREADS, Mark, marks_in, threads_of

PRINTS, RUN, EXPLORE = "prints", "run", "explore"
_ENDINGS = ("ok", "exception", "assertion", "stuck", "deadlock")
VERDICTS = {RUN: _ENDINGS, EXPLORE: (*_ENDINGS, "hang", "starvation")}
OPTIONS = {
    RUN: ("--seed", "--no-sync", "--unchecked", "--may-wait", "--max-steps"),
    EXPLORE: ("--no-sync", "--unchecked", "--starvation", "--may-wait", "--max-states"),
}
SWITCHES = ("--no-sync", "--unchecked", "--starvation")
"""The options that take no value."""
_CODES = {code.value: code for code in Code}
_REMARK = re.compile("//.*")
"""An ordinary comment after a mark."""


class TrialOptions(NamedTuple):
    """The options of a trial. Each means what the command's option of that name does."""

    seed: int = 0
    no_sync: bool = False
    unchecked: bool = False
    starvation: bool = False
    may_wait: tuple[str, ...] = ()
    max_steps: int = 10_000_000
    max_states: int = 200_000


class Trial(NamedTuple):
    command: str
    """`RUN` or `EXPLORE`."""
    verdict: str
    options: TrialOptions = TrialOptions()
    arguments: tuple[str, ...] = ()
    """The options as they are written, for a command line."""
    span: Span | None = None
    """The mark, without any comment after it. It is None for a trial that no mark asks for."""

    def __str__(self) -> str:
        return " ".join((self.command, self.verdict, *self.arguments))


class ExpectedCode(NamedTuple):
    """An error or warning that should start on the line of the mark `span`."""

    code: Code
    span: Span


class ExpectedLine(NamedTuple):
    """A line of the output, which the mark `span` expects."""

    text: str
    span: Span


@dataclass(slots=True)
class Expectations:
    """What the marks of one file expect, in their order."""

    codes: list[ExpectedCode] = field(default_factory=list)
    lines: list[ExpectedLine] = field(default_factory=list)
    trials: list[Trial] = field(default_factory=list)
    faults: list[Diagnostic] = field(default_factory=list)
    """The hint `bad-mark` for each mark that cannot be read."""

    def __bool__(self) -> bool:
        return bool(self.codes or self.lines or self.trials or self.faults)


class _BadMarkError(Exception):
    """A mark cannot be read. The arguments are the reason, and any sentences of advice."""


def read_expectations(source: Source) -> Expectations:
    """Read all the marks of a file, which need not parse. One that cannot be read is listed in `faults`."""
    found = Expectations()
    for mark in marks_in(source.text):
        try:
            _add(found, source, mark)
        except _BadMarkError as error:
            reason, *advice = error.args
            at = Span(source, mark.start, mark.end)
            found.faults.append(Diagnostic(Code.BAD_MARK, at, reason, notes=tuple(advice)))
    return found


def _add(found: Expectations, source: Source, mark: Mark) -> None:
    """Add what one mark expects, or raise `_BadMarkError`."""
    span = Span(source, mark.start, mark.end)
    if mark.word == PRINTS:
        # One space ends the word, and any more belong to the text.
        found.lines.append(ExpectedLine(span.text.partition(PRINTS)[2][1:].rstrip(), span))
    elif mark.word == THREADS:
        if not threads_of(mark):
            raise _BadMarkError(f"`{THREADS}` needs the numbers of threads, as in `//~ {THREADS} 1,1,2`")
    elif mark.word != MAY_WAIT:
        words = _REMARK.sub("", mark.rest).split()
        remark = source.text.data.find(b"//", mark.start + 2, mark.end)
        span = span if remark < 0 else span._replace(end=remark)
        if mark.word in VERDICTS:
            found.trials.append(_trial(mark.word, words, span))
        else:
            codes = [_code(mark.word, (PRINTS, *VERDICTS, MAY_WAIT, THREADS)), *map(_code, words)]
            found.codes += [ExpectedCode(code, span) for code in codes]


def _code(word: str, other_words: Sequence[str] = ()) -> Code:
    """Give the code of the error or warning that a word names, or raise `_BadMarkError`, as for a hint.

    `other_words` are those that could also stand in its place, for the advice.
    """
    code = _CODES.get(word)
    if code and code.severity is Severity.HINT:
        raise _BadMarkError(f"`{word}` is a hint, and a mark can expect only an error or a warning")
    if code:
        return code
    if meant := closest(word, [*other_words, *_CODES]):
        advice = did_you_mean(word, meant)
    elif other_words:
        advice = f"A mark begins with {quoted(other_words, 'or')}, or with the code of an error."
    else:
        advice = "To add a remark to a mark, put `//` before it."
    if not word:
        raise _BadMarkError("this mark is empty", advice)
    raise _BadMarkError(f"there is no {'mark' if other_words else 'code'} `{word}`", advice)


def _trial(command: str, words: list[str], span: Span) -> Trial:
    """Read the verdict and the options that follow `run` or `explore`, or raise `_BadMarkError`."""
    verdicts = VERDICTS[command]
    choices = f"The verdict is {quoted(verdicts, 'or')}."
    if not words or words[0].startswith("-"):
        raise _BadMarkError(f"a verdict must follow `{command}`, as in `//~ {command} ok`", choices)
    verdict, *arguments = words
    if verdict not in verdicts:
        meant = closest(verdict, verdicts)
        advice = did_you_mean(verdict, meant) if meant else choices
        raise _BadMarkError(f"`{verdict}` is no verdict that `{command}` can be expected to give", advice)
    options, rest = TrialOptions(), iter(arguments)
    for argument in rest:
        options = _with_option(options, command, argument, rest)
    return Trial(command, verdict, options, tuple(arguments), span)


def _with_option(options: TrialOptions, command: str, argument: str, rest: Iterator[str]) -> TrialOptions:
    """Give the options with one more, whose value follows `=` or else is taken from `rest`.

    Raise `_BadMarkError` if the command has no such option, or the value does not suit it.
    """
    name, equals, value = argument.partition("=")
    known = OPTIONS[command]
    if name not in known:
        meant = None if name in OPTIONS[RUN] + OPTIONS[EXPLORE] else closest(name, known)
        advice = did_you_mean(name, meant) if meant else f"Its options are {quoted(known)}."
        raise _BadMarkError(f"the mark `{command}` has no option `{name}`", advice)
    if name in SWITCHES:
        if equals:
            raise _BadMarkError(f"`{name}` takes no value")
        return options._replace(
            no_sync=options.no_sync or name == "--no-sync",
            unchecked=options.unchecked or name == "--unchecked",
            starvation=options.starvation or name == "--starvation",
        )
    value = value if equals else next(rest, "")
    if name == "--may-wait":
        if not re.fullmatch(r"[^.-]+\.[^.]+", value):
            raise _BadMarkError("`--may-wait` needs a class and its method, as in `--may-wait Queue.take`")
        return options._replace(may_wait=(*options.may_wait, value))
    try:
        number = int(value)
    except ValueError:
        raise _BadMarkError(f"`{name}` needs a whole number, as in `{name} 5000`") from None
    if name == "--seed":
        return options._replace(seed=number)
    if number < 1:
        raise _BadMarkError(f"`{name}` needs a number above zero")
    return options._replace(max_steps=number) if command == RUN else options._replace(max_states=number)
