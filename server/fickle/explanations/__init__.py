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
    """What follows the language on the opening fence, such as the `title` of a file."""


class UnknownCodeError(LookupError):
    """No diagnostic code has the name that was asked for. The message is meant for the user."""


def code_named(written: str) -> Code:
    """Give the code that a user means, or raise `UnknownCodeError` with a suggestion.

    Letter case and `_` for `-` do not matter, and the name may be pasted from a report, as in
    `error[type-mismatch]:`.
    """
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
    """Give the Markdown page of a code."""
    return files(__name__).joinpath(f"{code}.md").read_text("utf-8")


def summary(code: Code) -> str:
    """Give the one-line summary that stands under the title of a code's page."""
    _title, first_paragraph, *_ = blocks(explanation(code))
    return first_paragraph.text


def index() -> str:
    """Give a Markdown page that lists every code with its summary."""
    return "# Diagnostic codes\n\n" + "".join(f"- `{code}`: {summary(code)}\n" for code in sorted(Code))


def blocks(page: str) -> list[Block]:
    """Split a Markdown page into its headings, paragraphs and fenced code, in order."""
    return [
        Block(code or prose, language, dict(re.findall(r'(\w+)="([^"]*)"', attributes)))
        for language, attributes, code, prose in _BLOCK.findall(page)
    ]
