"""Where an offset stands, told by the tokens before it: they are there however unfinished the code is."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, field
from enum import Enum, auto

from ...syntax.declarations import ClassDecl, Decl, StateDecl
from ...syntax.file import ParsedFile
from ...syntax.tokens import CLOSING_ANGLES, OPENING_ANGLES, Token, scan


class Region(Enum):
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
    """One open bracket."""

    region: Region
    lead: list[Token] = field(default_factory=list)
    """The statement or member so far, up to the bracket."""
    start: int = 0
    tokens: list[Token] = field(default_factory=list)
    """The statement, member or list so far. Of what is nested in it, only the brackets."""

    @property
    def words(self) -> list[str]:
        return [token.text for token in self.tokens]


@dataclass(slots=True)
class Surroundings:
    levels: list[Level]
    """Outermost first."""
    word: Token | None
    """The word that the offset touches. It is in no level."""
    in_text: bool
    """In a comment or string."""
    cls: ClassDecl | None
    decl: Decl | None
    """The member or main program, which a syntax error may have ended before the offset."""


def is_word(text: str) -> bool:
    return text[:1].isalpha() or text[:1] == "_"


def surroundings(file: ParsedFile, offset: int) -> Surroundings:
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
        if not token.text.startswith(("//", "/*")):
            ends_effect = _ends_effect(levels, token) and b"\n" not in file.text.data[token.end : offset]
            _take(levels, token, ends_effect)
    in_class = len(levels) > 1 and levels[1].region is Region.CLASS
    main = file.main if file.main and file.main.base <= offset else None
    return Surroundings(levels, word, in_text, cls if in_class else None, member if in_class else main)


def _is_inside_text(token: Token, offset: int) -> bool:
    text = token.text
    if not text.startswith(("//", "/*", '"')) or offset > token.end:
        return False
    is_closed = (text[:2] == "/*" and text[2:].endswith("*/")) or (text[0] == '"' and text[1:].endswith('"'))
    return offset < token.end or not is_closed


def _ends_effect(levels: list[Level], token: Token) -> bool:
    """Braces after a parameter list, around what look like class names."""
    if token.text != "}" or len(levels) < 2 or levels[-2].region is not Region.CLASS:
        return False
    lead, words = levels[-1].lead, levels[-1].words
    return bool(lead and words) and lead[-1].text == ")" and all(w == "," or w[0].isupper() for w in words)


def _take(levels: list[Level], token: Token, ends_effect: bool) -> None:
    level, text = levels[-1], token.text
    if level.region is Region.PAIR and (text in CLOSING_ANGLES or text == ";"):
        levels.pop()
    elif text in _CLOSES:
        matching = [index for index, one in enumerate(levels) if one.region in _CLOSES[text]]
        # A stray `)` closes nothing outside its block.
        if matching and (
            text == "}" or all(one.region is not Region.BLOCK for one in levels[matching[-1] :])
        ):
            del levels[matching[-1] :]
    opened = _opened_by(text, level)
    if opened:
        levels.append(Level(opened, [*level.tokens], token.start))
    current = level if opened else levels[-1]
    current.tokens.append(token)
    if text in (";", "}") and current.region is not Region.PAIR and not ends_effect:
        current.tokens.clear()


def _opened_by(text: str, level: Level) -> Region | None:
    if text == "{" and level.region is Region.CLASS and level.words[:1] == ["state"]:
        return Region.CLASS
    if text == "{":
        return Region.CLASS if level.region is Region.FILE and "class" in level.words else Region.BLOCK
    if text == "(":
        return Region.PARAMETERS if level.region is Region.CLASS else Region.PARENS
    if text in OPENING_ANGLES and level.region is Region.CLASS:
        return Region.PAIR
    return Region.INDEX if text == "[" else None
