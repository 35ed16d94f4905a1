"""One Markdown page for each diagnostic code, named after it.

A page has the code as its title, a one-line summary, the rule, and the sections `## Failing` and
`## Corrected`. The tests check the fenced blocks of those. A fence may name its file, as in
`toml title="fickle.toml"`, and the corrected example keeps the files that it does not give again.
"""

from __future__ import annotations

import re
from importlib.resources import files
from typing import NamedTuple

from ..source.codes import Code

_BLOCK = re.compile(r"^```(\w+)([^\n]*)\n(.*?)^```$|(\S.*?)(?=\n\n|\n?\Z)", re.MULTILINE | re.DOTALL)


class Block(NamedTuple):
    """A heading, a paragraph or, if it has a language, fenced code."""

    text: str
    language: str
    attributes: dict[str, str]


def explanation(code: Code) -> str:
    return files(__name__).joinpath(f"{code}.md").read_text("utf-8")


def summary(code: Code) -> str:
    return blocks(explanation(code))[1].text


def blocks(page: str) -> list[Block]:
    return [
        Block(code or prose, language, dict(re.findall(r'(\w+)="([^"]*)"', attributes)))
        for language, attributes, code, prose in _BLOCK.findall(page)
    ]
