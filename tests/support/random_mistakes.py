"""Seeded random programs of each dialect, and mistakes to plant in them.

A mistake either spoils a piece of the program or adds code, so the program without it shows what was meant.
"""

import random
import re

from random_families import doors, lamps, workers
from random_mcl import arithmetic_program
from random_sharing import well_typed
from sharing_runs import outcome


def _computing(seed):
    last = "B.alpha(2) + ((if (B.alpha(1) > 4) { 1 } else { 2 }) + 3)"
    return arithmetic_program(seed).replace("h(", "alpha(") + f" +\n{last}"


def _building(seed):
    """Only a `.sharing` program that runs to its end prints anything."""
    programs = map(well_typed, range(seed * 100, seed * 100 + 100))
    return str(next(one for one in programs if one.file.main and isinstance(outcome(one), list)).file.text)


_PROGRAMS = {"fickle": [lamps, workers], "statej": [doors], "mcl": [_computing], "sharing": [_building]}

_SEMICOLON = (r"(?m)(?<=\));$(?=\n\w)", "")
_IN_CLASSES = [
    _SEMICOLON,
    # The calls in the `try` statement are left alone, since its handler would catch what a stub throws.
    (r"(?<=\.)(\w)(\w)(\w\w+)(?=\()(?<!getMessage)(?<!risky)", r"\2\1\3"),
    (r"(?<=new )(\w)(\w)(\w)(\w+)", r"\1\3\2\4"),
    (r" throws Exception", ""),
    (r"(?m)^.*is not implemented.*\n", ""),
    (r"\Z", "\nnew Base().fresh(1);"),
    (r"\A", 'class Unused { void use(Base base) { base.print("text") } }\n'),
    (r"\A", "class Unused { void use(Base base) { base.extra = 1 } }\n"),
]
# Each is a pattern and what replaces one of its matches.
_MISTAKES = {
    "fickle": [
        *_IN_CLASSES,
        (r"// more", "void jam() { this⇓Wedged }"),
        (r"(?=(?s:abstract root .*Lamp\(\) ))", "state class Extra extends Lamp { }\n"),
        (r"Lamp(?= lamp := )", "Bright"),
        (r"var(?= other)", "Dark"),
        (r"new Bright", "new Lamp"),
        (r"\(count -= 1\)", "--count"),
        (r"\.run\(\)", ""),
        (r"(?<=void turn\(\)) (?=\{)", " {} "),
        (
            r"(?=root class Fuse)",
            "class Unused { void one() {} { two() } void two() {} { new Fuse.blow() } }\n",
        ),
        (r"(?<=void work\(Fuse fuse\)) (?=\{ .*blow)", " {} "),
        (r"(?<=void work\(Fuse fuse\)) (?=\{ )", " {Fuse} "),
    ],
    "statej": [
        *_IN_CLASSES,
        (r"// more", "void jam() { this!!WEDGED(1) }"),
        (r"\A", "state class Extra extends Door { }\n"),
        (r"\A", "class Unused { void use(Door door) { door.pass() } }\n"),
        (r"\A", "class Unused { void use(Base base) { base.peek() } }\n"),
    ],
    "mcl": [
        (r"alpha(?=\(2\))", "alhpa"),
        (r"\((if \(B\.alpha.*\})\)", r"\1"),
        (r"\)\Z", ""),
    ],
    "sharing": [
        _SEMICOLON,
        (r"= new ", "= clone "),
        (r"= clone ", "= new "),
        (r"\Z", "\nzork();"),
        (r"\Z", "\nzork = a;"),
    ],
}


def program(dialect, seed):
    return _PROGRAMS[dialect][seed % len(_PROGRAMS[dialect])](seed)


def with_mistakes(text, dialect, seed):
    """Yield the text with each kind of mistake that has a place in it, one at a time."""
    rng = random.Random(seed)
    for pattern, replacement in _MISTAKES[dialect]:
        if places := list(re.finditer(pattern, text)):
            place = rng.choice(places)
            yield text[: place.start()] + place.expand(replacement) + text[place.end() :]
