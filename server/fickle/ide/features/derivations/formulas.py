"""Writes formulas in LaTeX's math mode."""

from __future__ import annotations

import re
import unicodedata

from ....calculus.tex import SYMBOLS, escaped
from .steps import SCRIPT, Code, Formula

_FIXED_SPACE = r"\ "
_OPERATORS = {*"⊢⊬⊣‖≤⊆⊑⊔∪∈∉→=:+", "<:"}
"""TeX puts its own space around these."""
_SYMBOLS = SYMBOLS | {"◇rs": r"\Diamond_{rs}", f"{SCRIPT}D̃": r"\tilde{\mathcal{D}}"}
_TOKEN = re.compile(rf"[⊢⊬]\[[^\]]*\]|{SCRIPT}D̃|{SCRIPT}.|[^\W₀-₉][₀-₉]+|[^\W₀-₉]+|◇rs|<:|.")


def math(formula: Formula, space: str = _FIXED_SPACE) -> str:
    """Write a formula for LaTeX's math mode.

    `space` is the LaTeX for a space, which may allow a line break.
    """
    pieces = [_code(piece, space) if isinstance(piece, Code) else _math(piece, space) for piece in formula]
    return "".join(pieces)


def _code(code: str, space: str) -> str:
    """Set source text in typewriter type, with a chance to break the line after every 40 characters.

    If `space` allows a line break, each word is set apart, with `space` between.
    """
    words = [code] if space == _FIXED_SPACE else code.split(" ")
    pieces = [
        r"\allowbreak".join(rf"\texttt{{{escaped(word[at : at + 40])}}}" for at in range(0, len(word), 40))
        for word in words
    ]
    return space.join(pieces)


def _math(source: str, space: str) -> str:
    """Write a mathematical piece of a formula in LaTeX, with `space` for each space that TeX does not supply
    itself.
    """
    tokens, found = ["", *_TOKEN.findall(source), ""], []
    for before, token, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if token != " ":
            found.append(_token(token))
        elif not any(one in _OPERATORS or one[:1] in ("⊢", "⊬") for one in (before, after)):
            found.append("" if space == _FIXED_SPACE and before in (",", ";") else space)
    return " ".join(found)


def _token(token: str) -> str:
    """Write one symbol, name or indexed letter of a formula in LaTeX."""
    if token in _SYMBOLS:
        return _SYMBOLS[token]
    if token[0] in "⊢⊬":
        return rf"{_SYMBOLS[token[0]]}_{{\textsf{{{escaped(token[2:-1])}}}}}"
    if token[0] == SCRIPT:
        return rf"\mathcal{{{escaped(token[1:])}}}"
    if len(token) > 1 and "₀" <= token[-1] <= "₉":
        return f"{_token(token[0])}_{{{unicodedata.normalize('NFKC', token[1:])}}}"
    return token if token in _OPERATORS or token in "()[],;.@" else rf"\textsf{{{escaped(token)}}}"
