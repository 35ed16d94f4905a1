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
    """The exit statuses of the command."""

    OK = 0
    ERRORS = 1
    USAGE = 2
    RUN_FAILED = 3
    LIMIT = 4
    INTERNAL = 70
    INTERRUPTED = 130
    CLOSED_PIPE = 141


class UsageError(Exception):
    """The command cannot do as it was asked. It ends with this message and `Status.USAGE`."""


_IN_ASCII = {"⇓": "!!", "↓": "!!", "⟨": "<", "⟩": ">", "┌": "+", "─": "-", "│": "|", "·": ":", "…": "..."}
_IN_ASCII |= {"φ": "phi", "ψ": "psi", "→": "->", "├": "+", "└": "`", "⊢": "|-", "‖": "||", "✗": "x"}
_IN_ASCII |= {"γ": "gamma", "λ": "lambda"}
# These are replaced only in documents, such as derivations: an error must not show a pasted `≤` as `<=`.
_NOTATION = {"Γ": "Gamma", "Θ": "Theta", "Λ": "Lambda", "Π": "Pi", "Φ": "Phi", "ε": "eps", "ι": "iota"}
_NOTATION |= {"ρ": "rho", "σ": "sigma", "χ": "chi", "ℓ": "l", "ℰ": "E", "ℳ": "M", "𝒞": "C", "\u0303": "~"}
_NOTATION |= {"∅": "{}", "∈": "in", "∉": "notin", "∪": "U", "≤": "<=", "⊆": "<=", "⊑": "<=", "⊔": "lub"}
_NOTATION |= {"⊣": "-|", "⊥": "_|_", "⊬": "|/-", "◇": "ok", "★": "*", "□": "[]", "•": "*", "↦": "|->"}
_NOTATION |= {"«": "<<", "»": ">>", "⟦": "[[", "⟧": "]]", "–": "-", "′": "'", "⁻": "-", "ˢ": "^s", "ⁿ": "^n"}
_NOTATION |= {"≠": "!=", "≥": ">=", "◁": "<|", "ζ": "zeta", "ℋ": "H"}
_NOTATION |= dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
# These are Unicode's categories of controls, invisible formatting, half pairs and line separators.
_UNSAFE = ("Cc", "Cf", "Cs", "Zl", "Zp")


def prepare_streams() -> None:
    """Set up standard output and error so that no character, and no stream closed beforehand, fails a
    `print`.
    """
    codecs.register_error("fickle", _spell_out)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fickle")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Handle a codec's error by writing ASCII stand-ins for the characters that the stream cannot encode."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(character: str) -> str:
    """The ASCII stand-in for a character, such as `!!` for `⇓`, or else its code point, such as
    `<U+00E9>`.
    """
    return _IN_ASCII.get(character) or f"<U+{ord(character):04X}>"


def visible(text: str, encoding: str = "utf-8") -> str:
    """The text made safe to show on one line of a terminal.

    Tabs become spaces. Characters that a terminal would act on, or that `encoding` lacks, get ASCII
    stand-ins.
    """
    if not text.isprintable():
        text = text.replace("\t", "    ")
        text = "".join(_in_ascii(c) if unicodedata.category(c) in _UNSAFE else c for c in text)
    if text.isascii():
        return text
    return "".join(c if c.encode(encoding, "ignore") else _in_ascii(c) for c in text)


def width(shown: str) -> int:
    """How many terminal cells a text takes, once it has been through `visible`."""
    return len(shown) if shown.isascii() else sum(map(_cells, shown))


def _cells(character: str) -> int:
    """How many terminal cells a character takes: none if it combines with the one before, and two if it is
    wide.
    """
    is_hangul_tail = "\u1160" <= character <= "\u11ff"
    if is_hangul_tail or unicodedata.category(character) in ("Mn", "Me"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


def complain(message: str, kind: str = "error") -> None:
    """Print a line such as `fickle: error: …` on standard error. A failure to print is ignored."""
    with suppress(OSError):
        print(f"fickle: {kind}: {visible(message)}", file=sys.stderr)


def write_document(text: str) -> None:
    """Write a command's result to standard output.

    A file or pipe gets it exactly, in UTF-8. A terminal gets stand-ins for what it cannot show or would act
    on.
    """
    if sys.stdout.isatty():
        encoding = Style.of(sys.stdout).encoding
        unavailable = {ord(c): new for c, new in _NOTATION.items() if not c.encode(encoding, "ignore")}
        text = text.translate(unavailable)
        text = "\n".join(visible(line) for line in text.replace("\r\n", "\n").split("\n"))
    elif isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="fickle", newline="")
    sys.stdout.write(text)


class Style:
    """How an output stream shows text: whether it has colour, and in which encoding."""

    BOLD, RED, GREEN, YELLOW, BLUE, CYAN = "1", "1;31", "1;32", "1;33", "34", "1;36"

    def __init__(self, has_colour: bool = False, encoding: str = "utf-8") -> None:
        self.has_colour = has_colour
        self.encoding = encoding

    @classmethod
    def of(cls, stream: object, when: str = "auto") -> Style:
        """The style for a stream. `when` is the value of `--color`, and `auto` goes by stream and
        environment.
        """
        is_terminal = isinstance(stream, io.IOBase) and stream.isatty() and os.getenv("TERM") != "dumb"
        is_forced = os.getenv("FORCE_COLOR", "") not in ("", "0")
        is_wanted = not os.getenv("NO_COLOR") and (is_terminal or is_forced)
        has_colour = is_wanted if when == "auto" else when == "always"
        return cls(has_colour, getattr(stream, "encoding", None) or "utf-8")

    def visible(self, text: str) -> str:
        """The text made safe to show on one line of this stream."""
        return visible(text, self.encoding)

    def paint(self, text: str, colour: str) -> str:
        """The text made safe to show, and in this colour if the stream has colour."""
        shown = self.visible(text)
        return f"\x1b[{colour}m{shown}\x1b[0m" if self.has_colour and shown else shown


def add_colour_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--color",
        choices=("auto", "always", "never"),
        default="auto",
        help="auto (the default) colours a terminal, unless NO_COLOR is set",
    )


def add_paths_argument(parser: argparse.ArgumentParser) -> None:
    about = "a file or folder (default: the current folder)"
    parser.add_argument("paths", nargs="*", metavar="PATH", help=about)
