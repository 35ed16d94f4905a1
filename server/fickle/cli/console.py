"""What every command shares: exit statuses, colour, and output that is safe on any terminal."""

from __future__ import annotations

import argparse
import codecs
import io
import os
import sys
import unicodedata
from contextlib import suppress
from enum import IntEnum


class Status(IntEnum):
    OK = 0
    ERRORS = 1
    USAGE = 2
    RUN_FAILED = 3
    LIMIT = 4
    INTERNAL = 70
    INTERRUPTED = 130
    CLOSED_PIPE = 141


class UsageError(Exception):
    """Ends the command with its message and `Status.USAGE`."""


_IN_ASCII = {"⇓": "!!", "↓": "!!", "⟨": "<", "⟩": ">", "┌": "+", "─": "-", "│": "|", "·": ":", "…": "..."}
_IN_ASCII |= {"φ": "phi", "ψ": "psi", "→": "->", "├": "+", "└": "`", "⊢": "|-", "‖": "||", "✗": "x"}
_IN_ASCII |= {"γ": "gamma", "λ": "lambda"}
# Only in derivations and reductions: an error about a pasted `≤` must not show it as `<=`.
_NOTATION = {"Γ": "Gamma", "Θ": "Theta", "Λ": "Lambda", "Π": "Pi", "Φ": "Phi", "ε": "eps", "ι": "iota"}
_NOTATION |= {"ρ": "rho", "σ": "sigma", "χ": "chi", "ℓ": "l", "ℰ": "E", "ℳ": "M", "𝒞": "C", "\u0303": "~"}
_NOTATION |= {"∅": "{}", "∈": "in", "∉": "notin", "∪": "U", "≤": "<=", "⊆": "<=", "⊑": "<=", "⊔": "lub"}
_NOTATION |= {"⊣": "-|", "⊥": "_|_", "⊬": "|/-", "◇": "ok", "★": "*", "□": "[]", "•": "*", "↦": "|->"}
_NOTATION |= {"«": "<<", "»": ">>", "⟦": "[[", "⟧": "]]", "–": "-", "′": "'", "⁻": "-", "ˢ": "^s", "ⁿ": "^n"}
_NOTATION |= dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
# Controls, invisible formatting (such as a change of direction), half pairs and line separators.
_UNSAFE = ("Cc", "Cf", "Cs", "Zl", "Zp")


def prepare_streams() -> None:
    """Let no character, and no stream that was closed beforehand, make `print` fail."""
    codecs.register_error("fickle", _spell_out)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fickle")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(character: str) -> str:
    return _IN_ASCII.get(character) or f"<U+{ord(character):04X}>"


def visible(text: str, encoding: str = "utf-8") -> str:
    """The text as it will be shown on one line, with nothing in it that a terminal would act on."""
    if not text.isprintable():
        text = text.replace("\t", "    ")
        text = "".join(_in_ascii(c) if unicodedata.category(c) in _UNSAFE else c for c in text)
    if text.isascii():
        return text
    return "".join(c if c.encode(encoding, "ignore") else _in_ascii(c) for c in text)


def width(shown: str) -> int:
    """How many terminal cells visible text takes."""
    return len(shown) if shown.isascii() else sum(map(_cells, shown))


def _cells(character: str) -> int:
    is_hangul_tail = "\u1160" <= character <= "\u11ff"
    if is_hangul_tail or unicodedata.category(character) in ("Mn", "Me"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


def complain(message: str, kind: str = "error") -> None:
    with suppress(OSError):
        print(f"fickle: {kind}: {visible(message)}", file=sys.stderr)


def write_document(text: str) -> None:
    """To a file or pipe it goes exactly, in UTF-8. A terminal gets nothing that it would act on."""
    if sys.stdout.isatty():
        encoding = Style.of(sys.stdout).encoding
        text = text.translate(
            {ord(c): new for c, new in _NOTATION.items() if not c.encode(encoding, "ignore")}
        )
        text = "\n".join(visible(line) for line in text.replace("\r\n", "\n").split("\n"))
    elif isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="fickle", newline="")
    sys.stdout.write(text)


class Style:
    """How a stream shows text."""

    BOLD, RED, GREEN, YELLOW, BLUE, CYAN = "1", "1;31", "1;32", "1;33", "34", "1;36"

    def __init__(self, has_colour: bool = False, encoding: str = "utf-8") -> None:
        self.has_colour = has_colour
        self.encoding = encoding

    @classmethod
    def of(cls, stream: object, when: str = "auto") -> Style:
        get = os.environ.get
        is_terminal = isinstance(stream, io.IOBase) and stream.isatty() and get("TERM") != "dumb"
        is_wanted = not get("NO_COLOR") and (is_terminal or get("FORCE_COLOR", "") not in ("", "0"))
        has_colour = is_wanted if when == "auto" else when == "always"
        return cls(has_colour, getattr(stream, "encoding", None) or "utf-8")

    def visible(self, text: str) -> str:
        return visible(text, self.encoding)

    def paint(self, text: str, colour: str) -> str:
        shown = self.visible(text)
        return f"\x1b[{colour}m{shown}\x1b[0m" if self.has_colour and shown else shown


def add_colour_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--color",
        choices=("auto", "always", "never"),
        default="auto",
        help="auto (the default) colours a terminal, unless NO_COLOR is set",
    )
