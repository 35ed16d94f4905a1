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
from ..source.wording import closest, did_you_mean, quoted

_BLOCK = re.compile(r"^```(\w+)([^\n]*)\n(.*?)^```$|(\S.*?)(?=\n\n|\n?\Z)", re.MULTILINE | re.DOTALL)


class Block(NamedTuple):
    """A heading, a paragraph or, if it has a language, fenced code."""

    text: str
    language: str
    attributes: dict[str, str]


class UnknownCodeError(LookupError):
    pass


def code_named(written: str) -> Code:
    """Also takes it as pasted from a report: `error[type-mismatch]:`."""
    name = re.sub(r"^\w*\[|\]:?$", "", written.strip()).lower().replace("_", "-")
    names = [code.value for code in Code]
    if name in names:
        return Code(name)
    advice = "`fickle explain` lists them all."
    if meant := closest(name, names):
        advice = did_you_mean(name, meant)
    elif name and (containing := [other for other in names if name in other]):
        advice = f"Did you mean {quoted(containing, 'or')}?"
    raise UnknownCodeError(f"there is no code `{written}`. {advice}")


def explanation(code: Code) -> str:
    return files(__name__).joinpath(f"{code}.md").read_text("utf-8")


def summary(code: Code) -> str:
    return blocks(explanation(code))[1].text


def index() -> str:
    return "# Diagnostic codes\n\n" + "".join(f"- `{code}`: {summary(code)}\n" for code in sorted(Code))


def blocks(page: str) -> list[Block]:
    return [
        Block(code or prose, language, dict(re.findall(r'(\w+)="([^"]*)"', attributes)))
        for language, attributes, code, prose in _BLOCK.findall(page)
    ]
