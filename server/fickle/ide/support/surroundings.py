"""Tells where an offset stands by the tokens before it, which are there however unfinished the code is."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, field
from enum import Enum, auto

from ...syntax.declarations import ClassDecl, Decl, StateDecl
from ...syntax.file import ParsedFile
from ...syntax.tokens import CLOSING_ANGLES, LINE_COMMENT_START, OPENING_ANGLES, Token, scan


class Region(Enum):
    """What an open bracket encloses. `CLASS` is also a state block, and `PAIR` is the `⟨…⟩` of an effect."""

    FILE = auto()
    CLASS = auto()
    PARAMETERS = auto()
    PAIR = auto()
    BLOCK = auto()
    PARENS = auto()
    INDEX = auto()


_CLOSES = {")": (Region.PARENS, Region.PARAMETERS), "]": (Region.INDEX,), "}": (Region.BLOCK, Region.CLASS)}


@dataclass(slots=True)
class Level:
    """One open bracket, or the file around all of them."""

    region: Region
    lead: list[Token] = field(default_factory=list)
    """The tokens of the statement or member that precede the bracket."""
    start: int = 0
    """The offset of the bracket."""
    tokens: list[Token] = field(default_factory=list)
    """The tokens so far of the current statement, member or list inside the bracket. Of anything nested in
    it, only the brackets are kept.
    """

    @property
    def words(self) -> list[str]:
        return [token.text for token in self.tokens]


@dataclass(slots=True)
class Surroundings:
    """What stands around an offset."""

    levels: list[Level]
    """The brackets that are open, outermost first."""
    word: Token | None
    """The word or number that the offset touches. It is among the tokens of no level."""
    in_text: bool
    """Whether the offset is in a comment or a string."""
    cls: ClassDecl | None
    decl: Decl | None
    """The member or the top-level statements that the offset is in. A syntax error may have ended its tree
    before the offset.
    """


def is_word(text: str) -> bool:
    """Whether a token's text is a name or a keyword."""
    return text[:1].isalpha() or text[:1] == "_"


def surroundings(file: ParsedFile, offset: int) -> Surroundings:
    """Work out what stands around an offset, by scanning from the start of the nearest declaration
    before it.
    """
    index = bisect_left(file.classes, offset, key=lambda cls: cls.base)
    cls = file.classes[index - 1] if index else None
    levels, start, member = [Level(Region.FILE)], cls.base if cls else 0, None
    if cls and offset >= cls.base + len(cls.text) and cls.text.endswith(b"}") and not cls.errors:
        start = cls.base + len(cls.text)
    elif cls and (index := bisect_left(cls.members, offset, key=lambda member: member.base)):
        member = cls.members[index - 1]
        if isinstance(member, StateDecl) and offset < member.base + len(member.text):
            member = next((method for method in reversed(member.methods) if method.base < offset), member)
        levels, start = [*levels, Level(Region.CLASS)], member.base
    word, in_text = None, False
    for token in scan(file.text.data, start):
        if token.start <= offset <= token.end and (is_word(token.text) or token.text[0].isdigit()):
            word = token
        if word or token.start >= offset:
            break
        in_text = _is_inside_text(token, offset)
        if not token.is_comment:
            ends_effect = _ends_effect(levels, token) and b"\n" not in file.text.data[token.end : offset]
            _take(levels, token, ends_effect)
    in_class = len(levels) > 1 and levels[1].region is Region.CLASS
    main = file.main if file.main and file.main.base <= offset else None
    cls, decl = (cls, member) if in_class else (None, main)
    return Surroundings(levels=levels, word=word, in_text=in_text, cls=cls, decl=decl)


def _is_inside_text(token: Token, offset: int) -> bool:
    """Whether a token that starts before the offset is a comment or string, and text typed at the offset
    would be in it.
    """
    if offset != token.end:
        return offset < token.end and (token.is_comment or token.is_string)
    return token.text.startswith(LINE_COMMENT_START) or token.is_unclosed_comment or token.is_unclosed_string


def _ends_effect(levels: list[Level], token: Token) -> bool:
    """Whether a token is the `}` of an effect, which is a pair of braces after a parameter list around what
    look like class names.
    """
    if token.text != "}" or len(levels) < 2 or levels[-2].region is not Region.CLASS:
        return False
    lead, words = levels[-1].lead, levels[-1].words
    return bool(lead and words) and lead[-1].text == ")" and all(w == "," or w[0].isupper() for w in words)


def _take(levels: list[Level], token: Token, ends_effect: bool) -> None:
    """Update the levels for the next token, which may open or close a bracket, or end a statement.

    A `}` does not end the member if `ends_effect` is true.
    """
    level, text = levels[-1], token.text
    if level.region is Region.PAIR and (text in CLOSING_ANGLES or text == ";"):
        levels.pop()
    elif text in _CLOSES:
        matching = [index for index, one in enumerate(levels) if one.region in _CLOSES[text]]
        # A stray `)` closes nothing outside its block.
        inside = levels[matching[-1] :] if matching else []
        if inside and (text == "}" or all(one.region is not Region.BLOCK for one in inside)):
            del levels[matching[-1] :]
    opened = _opened_by(text, level)
    if opened:
        levels.append(Level(opened, [*level.tokens], token.start))
    current = level if opened else levels[-1]
    current.tokens.append(token)
    if text in (";", "}") and current.region is not Region.PAIR and not ends_effect:
        current.tokens.clear()


def _opened_by(text: str, level: Level) -> Region | None:
    """Give the region that a token opens at this level, or None if it opens none."""
    if text == "{" and level.region is Region.CLASS and level.words[:1] == ["state"]:
        return Region.CLASS
    if text == "{":
        return Region.CLASS if level.region is Region.FILE and "class" in level.words else Region.BLOCK
    if text == "(":
        return Region.PARAMETERS if level.region is Region.CLASS else Region.PARENS
    if text in OPENING_ANGLES and level.region is Region.CLASS:
        return Region.PAIR
    return Region.INDEX if text == "[" else None
