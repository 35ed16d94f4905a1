"""Reads *marks*: the comments, such as `//~ may-wait`, in which a program speaks to the tools.

A mark is a line comment that begins with `//~`, and it is about the line on which it stands. Such a comment
can hold further marks, each after a `//~` of its own. Any other comment holds none, so a line that is
commented out loses its marks too. `expectations.py` reads those that are for `fickle test`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..source.text import Text, decode
from .tokens import COMMENT, LINE_COMMENT_START, STRING, scan

MARK_START = "//~"
MAY_WAIT = "may-wait"
THREADS = "threads"

_MARK = re.compile(rb"//~\s*(?P<word>(?:(?!//)\S)*)(?P<rest>.*?)(?=\s//~|\Z)")
_THREAD_LIST = re.compile(r"[1-9][0-9]{0,8}(\s*,\s*[1-9][0-9]{0,8})*")
_COMMENT_OR_STRING = re.compile(f"{COMMENT}|{STRING}".encode())


class Mark(NamedTuple):
    word: str
    """The first word, which says what kind of mark this is."""
    rest: str
    """What follows that word, without the spaces around it."""
    start: int
    end: int


def marks_in(text: Text) -> Iterator[Mark]:
    """Yield the marks of a text in order, whatever their words are. The text need not parse."""
    if MARK_START.encode() not in text.data:
        return
    for token in _COMMENT_OR_STRING.finditer(text.data):
        if token[0].startswith(MARK_START.encode()):
            for match in _MARK.finditer(text.data, *token.span()):
                yield Mark(decode(match["word"]), decode(match["rest"]).strip(), *match.span())


def without_marks(text: Text) -> Text:
    """Give the text with a space for the `~` of each mark, which makes it an ordinary comment."""
    data = bytearray(text.data)
    for mark in marks_in(text):
        data[mark.start + len(LINE_COMMENT_START)] = ord(" ")
    return Text(bytes(data))


def lines_that_may_wait(text: Text) -> set[int]:
    """Give the lines, counted from 0, that have the mark `//~ may-wait`."""
    return {text.line_of(mark.start) for mark in marks_in(text) if mark.word == MAY_WAIT}


def threads_of(mark: Mark) -> list[int]:
    """Give the numbers in a mark such as `//~ threads 1,2,1`, or none if they cannot be read."""
    listed = mark.rest.partition("//")[0].strip()
    return [int(number) for number in listed.split(",")] if _THREAD_LIST.fullmatch(listed) else []


def marked_threads(text: Text) -> list[int]:
    """Give the threads that the marks `//~ threads` choose for the first steps of a reduction, in order."""
    return [thread for mark in marks_in(text) if mark.word == THREADS for thread in threads_of(mark)]


def insertion_of_mark(text: Text, line: int, word: str) -> tuple[int, str]:
    """Give an offset, and the text to insert there, that put a mark on a line which has code.

    Lines count from 0. The mark goes before a comment that reaches the end of the line, since inside one it
    would not count.
    """
    start, end = text.line_span(line)
    mark = f"{MARK_START} {word}"
    for token in scan(text.data):
        if token.is_comment and start <= token.start < end:
            if token.text.startswith(LINE_COMMENT_START):
                return token.start, f"{mark} "
            if token.end > end:
                return token.start, mark + text.newline
    return end, f" {mark}"
