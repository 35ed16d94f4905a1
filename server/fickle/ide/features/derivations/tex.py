"""Formulas in LaTeX's math mode. Nothing of a user's text is left for TeX to act on."""

from __future__ import annotations

import re
import unicodedata

from .steps import SCRIPT, Code, Formula

_OPERATORS = {
    "⊢": r"\vdash", "⊬": r"\nvdash", "⊣": r"\dashv", "‖": r"\mathrel{\|}", "≤": r"\le", "⊆": r"\subseteq",
    "⊑": r"\sqsubseteq", "⊔": r"\sqcup", "∪": r"\cup", "∈": r"\in", "→": r"\to", "<:": "<:", "=": "=",
    ":": ":", "+": "+",
}  # fmt: skip
_SYMBOLS = _OPERATORS | {
    "⇓": r"{\Downarrow}", "↓": r"{\Downarrow}", "⟨": r"\langle", "⟩": r"\rangle", "…": r"\ldots",
    "Π": r"\Pi", "φ": r"\phi", "ψ": r"\psi", "–": "{-}", "∅": r"\emptyset", "⊥": r"\bot", "★": r"\star",
    "◇": r"\Diamond", "◇rs": r"\Diamond_{rs}", "{": r"\{", "}": r"\}", f"{SCRIPT}D̃": r"\tilde{\mathcal{D}}",
    "Γ": r"\Gamma",
}  # fmt: skip
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))
_TOKEN = re.compile(rf"[⊢⊬]\[[^\]]*\]|{SCRIPT}D̃|{SCRIPT}.|[^\W₀-₉][₀-₉]+|[^\W₀-₉]+|◇rs|<:|.")


def math(formula: Formula, space: str = r"\ ") -> str:
    return "".join(
        _code(piece, space) if isinstance(piece, Code) else _math(piece, space) for piece in formula
    )


def _code(code: str, space: str) -> str:
    """Word by word if a line may be broken at `space`."""
    words = [code] if space == r"\ " else code.split(" ")
    pieces = [
        r"\allowbreak".join(rf"\texttt{{{text(word[at : at + 40])}}}" for at in range(0, len(word), 40))
        for word in words
    ]
    return space.join(pieces)


def _math(source: str, space: str) -> str:
    tokens, found = ["", *_TOKEN.findall(source), ""], []
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if token != " ":
            found.append(_token(token))
        elif not any(one in _OPERATORS or one[:1] in ("⊢", "⊬") for one in (before, after)):
            found.append(space if space != r"\ " or before not in (",", ";") else "")
    return " ".join(found)


def _token(token: str) -> str:
    if token in _SYMBOLS:
        return _SYMBOLS[token]
    if token[0] in "⊢⊬":
        return rf"{_SYMBOLS[token[0]]}_{{\textsf{{{text(token[2:-1])}}}}}"
    if token[0] == SCRIPT:
        return rf"\mathcal{{{text(token[1:])}}}"
    if len(token) > 1 and "₀" <= token[-1] <= "₉":
        return f"{_token(token[0])}_{{{unicodedata.normalize('NFKC', token[1:])}}}"
    return token if token in "()[],;.@" else rf"\textsf{{{text(token)}}}"


def text(source: str) -> str:
    """For text mode."""
    return "".join(map(_character, source))


def _character(character: str) -> str:
    if character.isascii() and (character.isalnum() or character in " .,:;()[]=+*/@"):
        return character
    if "!" <= character <= "~":
        return "{-}" if character == "-" else rf"\texttt{{\char{ord(character)}}}"
    if character in _SYMBOLS:
        return f"${_SYMBOLS[character]}$"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"[U+{ord(character):04X}]"
