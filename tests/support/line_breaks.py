"""Breaks the lines of random programs, which must change none of their diagnostics' codes."""

import random
from collections import Counter

import random_programs
import random_sharing
from cursors import at_cursor
from fickle.source.dialect import Dialect
from fickle.syntax.grammar import FICKLE, SHARING

_PROGRAMS = {
    "fickle": random_programs.fickle_program,
    "statej": random_programs.statej_program,
    "mcl": random_programs.mcl_program,
    "sharing": lambda seed: str(random_sharing.well_typed(seed).file.text),
}
_BREAKS = ["\n", "\n", "\n  ", "\r\n", "\n\n", " // why\n"]
_MISTAKES = {
    "identifier": ["missing"],
    "type_identifier": ["Missing"],
    "integer": ["true", "missing", "null"],
}


def _tokens(source, dialect):
    """The kind and the text of each token, as the grammar cuts them."""
    root = (SHARING if dialect == "sharing" else FICKLE).parse(source.encode()).root_node
    assert not root.has_error, source
    found, stack = [], [root]
    while stack:
        node = stack.pop()
        stack += reversed(node.children)
        if not (node.children or node.is_extra):
            found.append((node.type, node.text.decode()))
    return found


def _with_mistakes(tokens, rng):
    """Swaps some names and numbers for wrong ones. The program still parses."""
    tokens = list(tokens)
    places = [
        index
        for index, (kind, _) in enumerate(tokens[:-1])
        # A field's initial value must stay a literal, and a class must keep its constructor's name.
        if kind in _MISTAKES
        and not (kind == "integer" and tokens[index - 1][1] in (":=", "="))
        and not (
            kind == "type_identifier" and (tokens[index - 1][1] == "class" or tokens[index + 1][1] == "(")
        )
    ]
    for index in rng.sample(places, min(len(places), 8)):
        kind = tokens[index][0]
        tokens[index] = kind, rng.choice(_MISTAKES[kind])
    return tokens


def _codes(source, dialect):
    analysis, path, _ = at_cursor(source, Dialect(dialect))
    return Counter(one.code for one in analysis.diagnostics(path))


def _layouts(tokens, rng):
    """For each kind of token, the text with a line break after all of that kind; then breaks everywhere.

    Statements get lines of their own, as people write them.
    """
    for chosen in sorted({kind for kind, _ in tokens}):
        gap = rng.choice(_BREAKS)
        yield "".join(
            text + (gap if kind == chosen else "\n" if text in ";{}" else " ") for kind, text in tokens
        )
    yield "\n".join(text for _, text in tokens)
    yield "".join(text + rng.choice([" ", rng.choice(_BREAKS)]) for _, text in tokens)


def line_breaks(dialect, seed, folder=None):
    """Tries one accepted program and one with mistakes. Gives how many layouts were compared."""
    rng, compared = random.Random(seed), 0
    sound = _tokens(_PROGRAMS[dialect](seed), dialect)
    for tokens in (sound, _with_mistakes(sound, rng)):
        expected = _codes(" ".join(text for _, text in tokens), dialect)
        assert "syntax-error" not in expected, tokens
        assert tokens is not sound or not any(code.severity.value == "error" for code in expected), expected
        for source in _layouts(tokens, rng):
            found = _codes(source, dialect)
            assert found == expected, f"{found} instead of {expected} in\n{source}"
            compared += 1
    return compared
