"""Reads the habits that have no equivalent, and puts something that parses in their place."""

from __future__ import annotations

import re

from .code import NAME, JavaText
from .habit import Reader, Use

Match = re.Match[str]


def named(_: JavaText, m: Match) -> Use:
    return Use(*m.span())


def read_as(text: str) -> Reader:
    return lambda _, m: Use(*m.span(), stand_in=((*m.span(), text),))


def skipped_type(code: JavaText, m: Match) -> Use | None:
    end = code.partners.get(m.end() - 1)
    if not end or (m["word"] == "class" and not code.is_in_class(m.start())):
        return None
    inside = re.findall(NAME, code.text[m.end() : end]) if m["word"] == "enum" else []
    names = (code.source(*m.span("name")), *inside)
    return Use(m.start("word"), m.end("name"), stand_in=((m.start(), end + 1, ""),), declares=names)


def anonymous_class(code: JavaText, m: Match) -> Use | None:
    end = code.partners.get(m.end() - 1)
    return Use(*m.span(1), stand_in=((m.end() - 1, end + 1, ""),)) if end else None


def arrow(code: JavaText, m: Match) -> Use | None:
    end = code.expression_end(m.end())
    return Use(*m.span(), stand_in=((code.expression_start(m.start()), end, "null"),)) if end else None


def switch(code: JavaText, m: Match) -> Use | None:
    brace = code.after(code.partners.get(m.end() - 1, len(code.text)) + 1)
    if brace not in code.partners or code.text[brace] != "{":
        return None
    label = re.compile(r"\b(?:case\b[^:;{}]*?|default\s*)(?::|->)|\byield\b|\bswitch\b")
    labels = label.finditer(code.text, m.start(), code.partners[brace])
    return Use(*m.span(1), stand_in=tuple((*one.span(), "if" * (one[0] == "switch")) for one in labels))


def do_while(code: JavaText, m: Match) -> Use | None:
    end = code.statement_end(m.end())
    loop = re.compile(r"\s*(while)\s*\(").match(code.text, end) if end else None
    close = code.partners.get(loop.end() - 1) if loop else None
    if not loop or not close:
        return None
    last = code.after(close + 1)
    semicolon = [(last, last + 1, ";")] if code.text.startswith(";", last) else []
    return Use(*m.span(), stand_in=((*m.span(), ""), (*loop.span(1), ""), *semicolon))


def finally_block(code: JavaText, m: Match) -> Use | None:
    block = code.partners.get(code.before(m.start()) - 1)
    if block is None or code.text[block] != "{":
        return None
    has_catch = code.previous(block) == ")"
    return Use(*m.span(), stand_in=((*m.span(), "" if has_catch else "catch (Exception _e)"),))


def computed_field(code: JavaText, m: Match) -> Use | None:
    end = code.expression_end(m.end())
    if not end or code.text[code.after(end)] != ";" or not code.is_in_class(m.start()):
        return None
    # Two words in a row begin the next member, after a missing `;`.
    if re.search(r"(?<!\bnew)(?<=[\w)\]}\"])\s+\w", code.text[m.end() : end]):
        return None
    return Use(m.end(), end, stand_in=((m.start(1), end, ""),))


def pattern_variable(code: JavaText, m: Match) -> Use:
    return Use(*m.span(2), stand_in=((*m.span(1), ""),), declares=(code.source(*m.span(2)),))


def cast(code: JavaText, m: Match) -> Use | None:
    end = code.before(m.start())
    is_call = re.search(r"[\w\x80-\xff]\Z", code.text[max(0, end - 1) : end])
    if is_call and not code.text.endswith("return", 0, end):
        return None
    return Use(*m.span(), stand_in=((*m.span(), ""),))


def generics(_: JavaText, m: Match) -> Use:
    names = tuple(re.findall(r"\b[A-Z]\w*", m[0]))
    return Use(*m.span(), stand_in=((*m.span(1), ""),), declares=names)


def declaration(code: JavaText, m: Match) -> Use:
    return Use(*m.span(), declares=(code.source(*m.span(1)),))


def further_updates(code: JavaText, m: Match) -> Use | None:
    marks = [(mark, at) for mark, at in code.marks(m.end()) if mark in ",;)"]
    shape = re.fullmatch(r",*;;(,+)\)", "".join(mark for mark, _ in marks))
    if not shape:
        return None
    start, end = marks[shape.start(1)][1], marks[-1][1]
    return Use(start, end, stand_in=((start, end, ""),))


def static_block(code: JavaText, m: Match) -> Use | None:
    end = code.partners.get(m.end() - 1)
    return Use(*m.span(1), stand_in=((m.start(), end + 1, ""),)) if end else None


def label(code: JavaText, m: Match) -> Use | None:
    is_case = code.text.endswith("case", 0, code.before(m.start()))
    return None if is_case else Use(*m.span(), stand_in=((*m.span(), ""),))


def synchronized(code: JavaText, m: Match) -> Use:
    after = code.after(m.end())
    end = code.partners.get(after, m.end() - 1) + 1 if code.text.startswith("(", after) else m.end()
    return Use(*m.span(), stand_in=((m.start(), end, ""),))
