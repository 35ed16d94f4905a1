"""The readers of the habits that have no equivalent in Fickle, so that the user must follow the advice by
hand.

A reader takes the text and a match `m` of its row's pattern in `table.py`. It gives the use, or None if the
match is not that habit. If the habit does not parse, the use has a stand-in: text that the parser reads in
its place, so that the rest of the file is still checked.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..tokens import LETTER
from .code import NAME, JavaText
from .equivalents import removed
from .habit import Reader, Use

Match = re.Match[str]
_DECLARATOR = re.compile(rf",\s*({NAME})\s*[:=,;\[]")
_NEXT_MEMBER = re.compile(r'(?<!\bnew)(?<=[\w)\]}"])\s+\w')
"""Matches two words in a row, which show that a `;` is missing and the next member has begun."""


def report_only(_: JavaText, m: Match) -> Use:
    """Give a use of the habit that spans the match, so that it is reported but not rewritten."""
    return Use(*m.span())


def read_as(text: str) -> Reader:
    """Make a reader that marks the match and lets `text` stand in for it."""
    return lambda _, m: Use(*m.span(), stand_in=((*m.span(), text),))


def with_left_operand(code: JavaText, m: Match) -> Use:
    """Mark the match together with the expression that leads up to it, such as all of `s == null`."""
    return Use(code.expression_start(m.start()), m.end())


def skipped_type(code: JavaText, m: Match) -> Use | None:
    """Hide a whole interface, enum, record or nested class from the parser. Its name and an enum's constants
    count as declared.
    """
    end = code.closer(m)
    if not end or (m["word"] == "class" and not code.is_in_class(m.start())):
        return None
    inside = re.findall(NAME, code.text[m.end() : end]) if m["word"] == "enum" else []
    names = (code.source(*m.span("name")), *inside)
    return Use(m.start("word"), m.end("name"), stand_in=((m.start(), end + 1, ""),), declares=names)


def implements(code: JavaText, m: Match) -> Use:
    """Fix `implements Runnable` by deleting it, and hide any other `implements` clause from the parser."""
    if m[0].split() == ["implements", "Runnable"]:
        advice = "remove it, since `spawn` needs no `Runnable`"
        return removed(code, m)._replace(advice=advice)
    loss = "a class has only one superclass, so it cannot be of several such types"
    has_several = "," in m[0] or re.search(
        r"\bextends\s+\w+\s*\Z", m.string[max(0, m.start() - 80) : m.start()]
    )
    return Use(*m.span(), stand_in=((*m.span(), ""),), loss=loss if has_several else "")


def anonymous_class(code: JavaText, m: Match) -> Use | None:
    """Hide the body of `new C() { … }` from the parser."""
    end = code.closer(m)
    return Use(*m.span(1), stand_in=((m.end() - 1, end + 1, ""),)) if end else None


def lambda_arrow(code: JavaText, m: Match) -> Use | None:
    """Let `null` stand in for the whole lambda or method reference whose `->` or `::` is matched."""
    end = code.expression_end(m.end())
    return Use(*m.span(), stand_in=((code.expression_start(m.start()), end, "null"),)) if end else None


def switch(code: JavaText, m: Match) -> Use | None:
    """Let `if` stand in for `switch`, and hide its labels, so that its statements are still parsed."""
    brace = code.after(code.partners.get(m.end() - 1, len(code.text)) + 1)
    if brace not in code.partners or code.text[brace] != "{":
        return None
    label = re.compile(r"\b(?:case\b[^:;{}]*?|default\s*)(?::|->)|\byield\b|\bswitch\b")
    labels = label.finditer(code.text, m.start(), code.partners[brace])
    return Use(*m.span(1), stand_in=tuple((*one.span(), "if" * (one[0] == "switch")) for one in labels))


def do_while(code: JavaText, m: Match) -> Use | None:
    """Hide the `do` and the `while` of such a loop, which leaves its body and its condition as two
    statements.
    """
    end = code.statement_end(m.end())
    loop = re.compile(r"\s*(while)\s*\(").match(code.text, end) if end else None
    close = code.closer(loop) if loop else None
    if not loop or not close:
        return None
    last = code.after(close + 1)
    semicolon = [(last, last + 1, ";")] if code.text.startswith(";", last) else []
    return Use(*m.span(), stand_in=((*m.span(), ""), (*loop.span(1), ""), *semicolon))


def finally_block(code: JavaText, m: Match) -> Use | None:
    """Hide `finally`, so that its block is a plain one. If the `try` has no `catch`, let one stand in for the
    word.
    """
    block = code.partners.get(code.before(m.start()) - 1)
    if block is None or code.text[block] != "{":
        return None
    has_catch = code.previous(block) == ")"
    return Use(*m.span(), stand_in=((*m.span(), "" if has_catch else "catch (Exception _e)"),))


def _declarator_ends(code: JavaText, start: int) -> Iterator[int]:
    """Give the offset of the `,` or `;` that ends each variable of a field, from `start` on. There are none
    outside a class's body.
    """
    for mark, at in code.separators(start) if code.is_in_class(start) else ():
        if _NEXT_MEMBER.search(code.text, start, at):
            return
        if mark == ";" or _DECLARATOR.match(code.text, at):
            yield at
        if mark == ";":
            return
        start = at


def computed_field(code: JavaText, m: Match) -> Use | None:
    """Mark a field's initial value that is more than a literal, and hide it from the parser."""
    end = next(_declarator_ends(code, m.end()), None)
    return Use(m.end(), code.before(end), stand_in=((m.start(1), end, ""),)) if end else None


def skipped_field(code: JavaText, m: Match) -> Use | None:
    """Hide a whole static field from the parser. Its variables count as declared."""
    ends = list(_declarator_ends(code, m.end()))
    if not ends or code.text[ends[-1]] != ";":
        return None
    declarators = [m, *filter(None, (_DECLARATOR.match(code.text, at) for at in ends))]
    names = tuple(code.source(*one.span(1)) for one in declarators)
    return Use(*m.span(), stand_in=((m.start(), ends[-1] + 1, ""),), declares=names)


def try_with_resources(code: JavaText, m: Match) -> Use | None:
    """Let an empty `try` and the start of a `catch` stand in for `try (…)`. The resources count as
    declared.
    """
    end = code.closer(m)
    if not end:
        return None
    names = tuple(re.findall(rf"({NAME})\s*=", code.text[m.end() : end]))
    return Use(*m.span(), stand_in=((m.end() - 1, end + 1, "{ } catch (Exception _e)"),), declares=names)


def pattern_variable(code: JavaText, m: Match) -> Use:
    """Hide the variable of `x instanceof C c` from the parser. It counts as declared."""
    return Use(*m.span(2), stand_in=((*m.span(1), ""),), declares=(code.source(*m.span(2)),))


def cast(code: JavaText, m: Match) -> Use | None:
    """Hide a cast from the parser, unless the parentheses follow a word and so belong to a call or a
    condition.
    """
    end = code.before(m.start())
    is_call = re.match(LETTER, code.text[max(0, end - 1) : end])
    if is_call and not code.text.endswith("return", 0, end):
        return None
    return Use(*m.span(), stand_in=((*m.span(), ""),))


def generics(_: JavaText, m: Match) -> Use:
    """Hide the `<…>` of a generic type from the parser. The class names in the match count as declared."""
    names = tuple(re.findall(r"\b[A-Z]\w*", m[0]))
    return Use(*m.span(), stand_in=((*m.span(1), ""),), declares=names)


def declaration(code: JavaText, m: Match) -> Use:
    """Mark the match, and count the name in its first group as declared."""
    return Use(*m.span(), declares=(code.source(*m.span(1)),))


def static_block(code: JavaText, m: Match) -> Use | None:
    """Hide a whole `static { … }` from the parser."""
    end = code.closer(m)
    return Use(*m.span(1), stand_in=((m.start(), end + 1, ""),)) if end else None


def label(code: JavaText, m: Match) -> Use | None:
    """Hide a loop's label, or its name after `break` or `continue`, from the parser. A `case` is no such
    label.
    """
    is_case = code.text.endswith("case", 0, code.before(m.start()))
    return None if is_case else Use(*m.span(), stand_in=((*m.span(), ""),))
