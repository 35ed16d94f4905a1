"""How judgements, method headers and effects are written."""

import re
from typing import NamedTuple

JUDGEMENT = re.compile(
    r"(?:P,|Γ;(?: D;)?) (\S+) ⊢(?:\[(\w+)\])? (.*) : (\S+)"
    r"(?: ‖ (\S+)(?: in (\{.*?\}))?)?(?: ‖ (⟨.*⟩))?(?: ⊣ (\S+))?"
)
HEADER = re.compile(
    r"((?:\w+ )*?)(?:(\S+) )?(\S+)\((.*?)\)(?: (⟨.*⟩))?(?: (\w*⇓.*?))?(?: throws (.*?))?(?: in \w+)?"
)
NOTHING = frozenset(), frozenset()


def names(text):
    return frozenset(re.findall(r"[^\s{},]+", text))


def shown(classes):
    return "{" + ", ".join(sorted(classes)) + "}"


def effect(text):
    return tuple(map(names, re.findall(r"\{.*?\}", text))) if text else NOTHING


def union(*effects):
    phi, psi = (frozenset().union(*[one[side] for one in effects]) for side in (0, 1))
    return phi, psi - phi


def parameters(header):
    return [one.split()[0] for one in HEADER.fullmatch(header)[4].split(", ") if one]


def parameter_names(header):
    return [one.split()[1] for one in HEADER.fullmatch(header)[4].split(", ") if one]


def declared_type(written):
    """The T of `T⇓C`."""
    return written.partition("⇓")[0]


def known_type(written):
    """The C of `T⇓C`, or the type itself if it has no state."""
    return written.rpartition("⇓")[2]


class Promise(NamedTuple):
    subject: str
    if_true: str
    if_false: str
    decides: bool
    text: str


def promises(header):
    found = re.finditer(r"(\w*)⇓([^\s,]+)(?: else ([^\s,]+))?", HEADER.fullmatch(header)[6] or "")
    return [Promise(one[1] or "this", one[2], one[3] or one[2], bool(one[3]), one[0]) for one in found]


def assigns(term, x):
    return re.search(rf"(?<![.\w]){x} :?= ", term)


def operator_of(term, left):
    return re.match(r"[) ]*([=!<>]=|&&|\|\||.)", term.partition(left)[2])[1]


def loop_header(term):
    """Whether a loop has an initialiser, and whether it has a condition."""
    header = re.match(r"for *\((.*?);(.*?);", term)
    return (bool(header[1].strip()), bool(header[2].strip())) if header else (False, True)


def condition_of(step, pattern):
    return next(filter(None, (re.fullmatch(pattern, one["text"]) for one in step["conditions"])), None)


class Judgement(NamedTuple):
    """An environment maps `this` and each variable to its known type, and Σ to StateJ's states."""

    before: dict
    term: str
    type: str
    after: dict
    effect: tuple
    declared: dict
    step: dict
