"""Small pieces of English that messages share."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice

_LONGEST_LIST = 8
_MOST_CANDIDATES = 2_000
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def a(name: object) -> str:
    """A name in backticks after its indefinite article, such as "a `Frog`" or "an `int`"."""
    text = str(name)
    vowel = text[:1].lower() in "aeio" or text.lower().startswith(("un", "up"))
    if text[:1].isupper() and not text[1:2].isalpha():
        vowel = text[0] in "AEFHILMNORSX"  # A lone letter is read by its name.
    return f"{'an' if vowel else 'a'} `{text}`"


def count(number: int, noun: str) -> str:
    """A number with its noun, such as "no errors", "1 error" or "2 errors"."""
    return f"{number or 'no'} {noun}{'' if number == 1 else 's'}"


def indexed(letter: str, number: int) -> str:
    """A letter with a number as its subscript, such as "ι₁"."""
    return letter + str(number).translate(_SUBSCRIPTS)


def joined(words: Sequence[str], conjunction: str = "and") -> str:
    """Words as a list in a sentence, such as "a, b and c". A long list is cut, and ends like "and 5 more"."""
    if len(words) > _LONGEST_LIST:
        words = [*words[: _LONGEST_LIST - 1], f"{len(words) - _LONGEST_LIST + 1} more"]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def quoted(names: Iterable[object], conjunction: str = "and") -> str:
    """Names in backticks as a list in a sentence, such as "`a`, `b` and `c`". A long list is cut short."""
    words = list(names)
    shown = [f"`{name}`" for name in words[:_LONGEST_LIST]]
    return joined(shown + [""] * (len(words) - len(shown)), conjunction)


def shortened(text: str, most: int) -> str:
    """Cut a text to at most `most` characters. If any are lost, the last is `…`."""
    return text if len(text) <= most else text[: most - 1] + "…"


def describe_character(character: str) -> str:
    """A character's code point and name for a message, such as "U+00A0 (no-break space)"."""
    if "\udc80" <= character <= "\udcff":
        return f"0x{ord(character) - 0xDC00:02X} (a byte that is not UTF-8)"
    name = unicodedata.name(character, "").lower()
    return f"U+{ord(character):04X}" + (f" ({name})" if name else "")


def closest(name: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `name` is most likely a misspelling of, or None if none is near enough.

    One slip is allowed for every three letters, up to three. Of equally near ones, the first in sorted order
    wins.
    """
    folded = _folded(name)
    most = min(3, len(folded) // 3)
    best: str | None = None
    for candidate in islice(candidates, _MOST_CANDIDATES):
        other = _folded(candidate)
        if candidate != name and abs(len(other) - len(folded)) <= most:
            distance = _edit_distance(folded, other, most)
            if distance <= most and (best is None or distance < most or candidate < best):
                best, most = candidate, distance
    return best


def did_you_mean(name: str, meant: str) -> str:
    """Give a sentence that suggests `meant` for `name`.

    A second sentence names the first non-ASCII character that only one of the two has, if there is one.
    """
    odd = next((c for c in name if not c.isascii() and c not in meant), None)
    because = f" The name here contains {describe_character(odd)}." if odd else ""
    if not odd and (odd := next((c for c in meant if not c.isascii() and c not in name), None)):
        because = f" That name contains {describe_character(odd)}."
    return f"Did you mean `{meant}`?{because}"


def _folded(name: str) -> str:
    """A name in the form in which spellings are compared: in lower case, with Unicode's variants unified."""
    return (name if name.isascii() else unicodedata.normalize("NFKC", name)).lower()


def _edit_distance(left: str, right: str, most: int) -> int:
    """How many insertions, deletions, replacements and swaps of neighbours turn one string into the other.

    The count is given up early, so any result above `most` only means "too many".
    """
    while left[:1] == right[:1] != "":
        left, right = left[1:], right[1:]
    while left[-1:] == right[-1:] != "":
        left, right = left[:-1], right[:-1]
    # What is left of one edit is at most a swapped pair.
    if len(left) > (100 if most > 1 else 2):
        return most + 1
    # Each letter that only one side has needs an edit of its own.
    if max(len(set(left).difference(right)), len(set(right).difference(left))) > most:
        return most + 1
    earlier: list[int] = []
    previous = list(range(len(right) + 1))
    for i, ours in enumerate(left, 1):
        row = [i]
        for j, theirs in enumerate(right, 1):
            cost = min(previous[j] + 1, row[-1] + 1, previous[j - 1] + (ours != theirs))
            if i > 1 and j > 1 and ours == right[j - 2] and left[i - 2] == theirs:
                cost = min(cost, earlier[j - 2] + 1)
            row.append(cost)
        if min(row) > most:
            return most + 1
        earlier, previous = previous, row
    return previous[-1]
