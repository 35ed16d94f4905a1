"""How judgements, method headers and effects are written."""

import re
from typing import NamedTuple

JUDGEMENT = re.compile(
    r"(?:P,|Γ;(?: D;)?) (\S+) ⊢(?:\[(\w+)\])? (.*) : (\S+)"
    r"(?: ‖ (\S+)(?: in (\{.*?\}))?)?(?: ‖ (⟨.*⟩))?(?: ⊣ (\S+))?"
)
HEADER = re.compile(
    r"((?:\w+ )*?)(?:(\S+) )?(\S+)\((.*?)\)(?: (⟨.*⟩))?(?: ⇓(\S+))?(?: throws (.*?))?(?: in \w+)?"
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


class Judgement(NamedTuple):
    """An environment maps `this` and each variable to its known type, and Σ to StateJ's states."""

    before: dict
    term: str
    type: str
    after: dict
    effect: tuple
    declared: dict
    step: dict
