"""Repairs characters that come with text pasted from a PDF or a web page, by reading them as those that were
meant.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Iterator

from ...source.text import decode, encode
from ...source.wording import describe_character
from ..tokens import ARROWS, CLOSING_ANGLES, OPENING_ANGLES, Token
from .fault import Candidate, Fault, Mistake
from .patch import Repair
from .summary import summary

_LOOKALIKES = {
    **dict.fromkeys("“”„‘’'", '"'),
    **dict.fromkeys("−–—‐‑", "-"),
    **{"≔": ":=", "×": "*", "∗": "*", "∶": ":"},
    **{"≤": "<=", "≥": ">=", "≠": "!=", "¬": "!", "∧": "&&", "∨": "||"},
}
_MARKS = (*ARROWS, *OPENING_ANGLES, *CLOSING_ANGLES)
_QUOTED = re.compile("[“”„][^\r\n]*?[“”\"]|[‘’'][^\r\n]*?[‘’']")
_CURLY_END = re.compile('"[^"\r\n]*?(?=[“”])')
_IN_NAMES = ("Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Me", "Nd")
"""The Unicode categories of the characters that a name may have."""
_IN_OPERATORS = "-+=:<>!&|"
_LONGEST = 400


def pasted(fault: Fault, expected: Container[str]) -> Iterator[Candidate]:
    """Give candidates for a fault that a curly quote, a ligature or another odd character causes.

    `expected` holds the grammar's terminals that could have stood in place of the unexpected token.
    """
    yield from _strings_with_curly_ends(fault)
    yield from _ligatures(fault)
    if mistake := odd_character(fault, expected):
        yield from (Candidate(repair, mistake) for repair in _plain_spellings(fault, mistake.start))


def odd_character(fault: Fault, expected: Container[str]) -> Mistake | None:
    """Word the mistake if the unexpected token has a character that no program may have outside strings and
    comments. Otherwise give None.
    """
    token = fault.token
    if token.text in (":", "&", "|") and fault.after and fault.after[0].start == token.end:
        token = fault.after[0]  # It may have split an operator.
    text = token.text
    index = next((i for i, character in enumerate(text) if _is_odd(character)), None)
    if index is None or token.is_comment or token.is_string:
        return None
    odd, start = text[index], token.start + len(encode(text[:index]))
    meant = _plain(odd)
    if meant == odd:
        notes: tuple[str, ...] = ()
    elif meant:
        notes = ("Write a plain space instead." if meant == " " else f"Write `{meant}` instead.",)
    else:
        notes = ("It is invisible. Delete it.",)
    wanted = summary(fault.grammar, expected) if meant else "a visible character"
    return Mistake(start, token.end, f"expected {wanted}, found ", notes, names_character=True)


def _is_odd(character: str) -> bool:
    """Whether a character is a single quote, a control character, or beyond ASCII and neither part of a name
    nor of Fickle's notation.
    """
    if character.isascii():
        return character == "'" or not character.isprintable()
    return unicodedata.category(character) not in _IN_NAMES and character not in _MARKS


def _plain(character: str) -> str:
    """Give the ASCII text that a character looks like. That is empty for an invisible one, and the character
    itself if it looks like none.
    """
    category = unicodedata.category(character)
    if category == "Cf":
        return ""
    if category[0] == "Z":
        return " "
    folded = unicodedata.normalize("NFKC", character)
    return _LOOKALIKES.get(character, folded if folded.isascii() else character)


def _plain_spellings(fault: Fault, start: int) -> Iterator[Repair]:
    """Give repairs that respell the odd character at `start` in plain characters, alone or with the rest of
    its token.

    No more than one token is replaced, since what is replaced loses its place in the source.
    """
    data = fault.data
    rest = decode(data[start : min(start + _LONGEST, fault.line_end(start))]) or " "
    if quoted := _QUOTED.match(rest):
        yield Repair(start, start + len(encode(quoted[0])), '""')
        return
    is_invisible = not _plain(rest[0])
    in_word = is_invisible and not data[:start].endswith(tuple(mark.encode() for mark in _IN_OPERATORS))

    def belongs(character: str) -> bool:
        """Whether a character can be part of the same word or operator as the odd one."""
        plain = _plain(character)
        return (plain + "a").isidentifier() or plain.isdigit() if in_word else plain in ("", *_IN_OPERATORS)

    first = start
    for token in reversed([*fault.before[-2:], Token("", fault.token.start, start)]):
        if token.end == first and all(map(belongs, decode(data[token.start : token.end]))):
            first = token.start
    length = next((i for i, character in enumerate(rest) if i and not belongs(character)), len(rest))
    whole = Repair(first, start + len(encode(rest[:length])))
    alone = Repair(start, start + len(encode(rest[0])))
    splits_token = first < start and any(map(_plain, rest[1:length]))
    for repair in (alone, whole) if is_invisible and not splits_token else (whole, alone):
        text = "".join(map(_plain, decode(data[repair.start : repair.end]))).strip()
        if text.isascii() or text.isidentifier():
            yield repair._replace(text=text if text.isprintable() else "")


def _strings_with_curly_ends(fault: Fault) -> Iterator[Candidate]:
    """Give candidates for a string at the fault that opens with `"` but was meant to end at a curly quote."""
    for token in (*fault.before[-1:], fault.token):
        if match := _CURLY_END.match(token.text):
            curly = token.start + len(encode(match[0]))
            end = curly + len("”".encode())
            mistake = Mistake(curly, end, 'expected `"` to end this string, found ', names_character=True)
            yield Candidate(Repair(token.start, end, '""'), mistake)


def _ligatures(fault: Fault) -> Iterator[Candidate]:
    """Give candidates for a keyword in the fault's statement that is written with a ligature, as in `ﬆatic`.

    A ligature is a letter, so the parser takes such a word for a name and stops only later.
    """
    statement = fault.nesting.statement(fault.nesting.block_depth, fault.token.text)
    for token in (*statement[-50:], fault.token):
        meant = unicodedata.normalize("NFKC", token.text)
        if meant != token.text and meant in (*fault.grammar.keywords, "root", "state"):
            odd = next(character for character in token.text if not character.isascii())
            message = f"expected `{meant}`, found a word with {describe_character(odd)}"
            mistake = Mistake(token.start, token.end, message, ("Type the word again in plain letters.",))
            yield Candidate(Repair(token.start, token.end, meant), mistake)
