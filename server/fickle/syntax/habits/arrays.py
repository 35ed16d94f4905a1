"""The readers of the habits that are about arrays. `equivalents.py` tells what a reader does."""

from __future__ import annotations

import re

from ...source.text import decode
from .code import NAME, TYPE, JavaText
from .habit import Replacement, Use

Match = re.Match[str]
_OWN_DECLARATION = "declare it in a statement of its own, with the brackets after the type"


def for_each(code: JavaText, m: Match) -> Use | None:
    """Fix `for (T x : a)` by counting through the array with a new index.

    With a generic `T` there is no fix, and the parser reads `while (true)` in its place.
    """
    close = code.partners.get(m.start(1))
    end = code.statement_end(close + 1) if close else None
    if not close or not end:
        return None
    if "<" in m[2]:
        return Use(m.start(), close + 1, stand_in=((m.start(), close + 1, "while (true)"),))
    array, index, body = code.source(m.end(), close), code.fresh_name("i"), code.after(close + 1)
    kind, setup = code.source(*m.span(2)) + "".join(m[4].split()), ""
    # Java reads the array once, and only a local that is never assigned again is sure to stay.
    name = code.text[m.end() : close].strip()
    is_local = re.fullmatch(NAME, name) and code.local_type(name, m.start())
    if not is_local or re.search(rf"{name}\s*:?=(?!=)", code.text[close:end]):
        items = code.fresh_name("items")
        setup, array = f"{{ var {items} = {array}; ", items
    head = f"{setup}for (int {index} = 0; {index} < {array}.length; {index}++)"
    first = f" {kind} {code.source(*m.span(3))} = {array}[{index}];"
    is_block = code.text[body] == "{"
    opening = (body + 1, body + 1, first) if is_block else (close + 1, close + 1, " {" + first)
    closing = " }" * (bool(setup) + (not is_block))
    fix = ((m.start(), close + 1, head), opening, (end, end, closing))
    return Use(m.start(), close + 1, fix, var_type=(_array_type(code, name) or f"{kind}[]") if setup else "")


def _array_type(code: JavaText, expression: str) -> str | None:
    """Give the type of the array variable, field or method in which an expression ends, if the text declares
    that name with just one array type.
    """
    last = re.search(rf"({NAME})\s*(?:\([^()]*\))?\Z", expression)
    declared = re.findall(rf"\b({NAME}(?:\[\])+)\s*{last[1]}\s*[:=;,()]", code.text) if last else []
    return decode(declared[0].encode("latin-1")) if len(set(declared)) == 1 else None


def _elements(code: JavaText, start: int, brace: int, kind: str, name: str = "") -> list[Replacement]:
    """Give the changes that turn the array literal whose `{` is at `brace` into a `new` and one assignment
    for each element.

    The text from `start` is replaced, and `kind` is the array's type. If `name` is given, the elements are
    assigned to that variable in statements that follow. Otherwise the result is a sequence in parentheses
    whose value is the array.
    """
    marks = [at for mark, at in code.separators(brace + 1) if mark in ",}"]
    cuts = [at for at, to in zip([brace, *marks], marks, strict=False) if code.text[at + 1 : to].strip()]
    array = name or code.fresh_name("array")
    created = "new " + kind.replace("[]", f"[{len(cuts)}]", 1)
    changes = [(start, brace + 1, created if name else f"({kind} {array} = {created}")]
    for index, at in enumerate(cuts):
        value = code.after(at + 1)
        gap = at + 1 if code.data[at + 1 : value].strip() else value
        changes.append((at + (at == brace), gap, f"; {array}[{index}] = "))
        if code.text[value] == "{":
            changes += _elements(code, value, value, kind[:-2])
    if len(marks) > len(cuts) > 0:
        changes.append((marks[-2], marks[-2] + 1, ""))
    close = code.partners[brace]
    last = len(code.data[:close].rstrip(b" ")) if cuts else close
    return [*changes, (last, close + 1, "" if name else f"; {array})")]


def array_literal(code: JavaText, m: Match) -> Use | None:
    """Fix `{1, 2}` or `new int[] {1, 2}` by creating the array and assigning each element. A field's value is
    left to another habit.
    """
    brace = m.end() - 1
    if brace not in code.partners or code.is_in_class(m.start()):
        return None
    first = _declaration_start(code, m.start()) if m["comma"] else m.start()
    written = re.compile(rf"(?:(?:new|final)\s+)?({TYPE})").match(code.text, first)
    kind = "".join((code.source(*written.span(1)) + (m["more"] or "")).split()) if written else ""
    if "[" not in kind:
        return None
    is_alone = not m["new"] and code.previous(first) != "("
    is_alone = is_alone and code.text.startswith(";", code.after(code.partners[brace] + 1))
    start = m.start() if m["new"] else brace
    name = code.source(*m.span("name")) if is_alone else ""
    return Use(start, brace + 1, tuple(_elements(code, start, brace, kind, name)))


def _declaration_start(code: JavaText, comma: int) -> int:
    """Give where the declaration starts that has the `,` at `comma` between two of its variables."""
    at = comma
    while at and code.text[at - 1] not in ";{(":
        opener = code.partners.get(at - 1, at - 1)
        if code.text[at - 1] == "}" and code.previous(opener) not in "=]":
            break
        at = min(opener, at - 1)
    return code.after(at)


def matrix(code: JavaText, m: Match) -> Use | None:
    """Fix `new T[a][b]` by creating the rows in a loop. There is no fix for a third dimension."""
    start = m.start("new")
    second = code.after(code.partners.get(m.end() - 1, -2) + 1)
    end = code.partners.get(second)
    if not end or code.text[second] != "[" or not code.source(second + 1, end):
        return None
    if code.text.startswith("[", code.after(end + 1)):
        return Use(start, end + 1)
    kind, grid, row = code.source(*m.span("type")), code.fresh_name("grid"), code.fresh_name("row")
    loop = f"for (int {row} = 0; {row} < {grid}.length; {row}++)"
    before, after = f"{loop} {grid}[{row}] = new {kind}[", "]"
    if not re.fullmatch(r"\s*\w+\s*", code.text[second + 1 : end]):
        # Java computes the length once, however many rows there are.
        width = code.fresh_name("width")
        before, after = f"int {width} = ", f"; {before}{width}]"
    if kind == "boolean":
        at = code.fresh_name("column")
        after += (
            f"; {loop} for (int {at} = 0; {at} < {grid}[{row}].length; {at}++) {grid}[{row}][{at}] = false"
        )
    opening = (start, start, f"({kind}[][] {grid} = ")
    closing = (end, end + 1, f"{after}; {grid})")
    return Use(start, end + 1, (opening, (second, second + 1, f"[]; {before}"), closing))


def matrix_in_var(code: JavaText, m: Match) -> Use | None:
    """Fix `var x = new T[a][b]`, which would give `x` the element `b` of a new array of length `a`."""
    use = matrix(code, m)
    if (
        not use
        or code.text[code.after(use.end) :][:1] not in ";,)}"
        or re.search(r"\bclass\s+var\b", code.text)
    ):
        return None
    return use._replace(declares=(code.source(*m.span("name")),))


def brackets_after_name(code: JavaText, m: Match) -> Use:
    """Fix `int a[]` by writing `int[] a`.

    If more variables follow, that would change their type, so only the parser reads it so and there is no
    fix.
    """
    fix = ((m.end(1), m.end(1), "".join(m[2].split())), (*m.span(2), ""))
    has_others = next((mark for mark, _ in code.separators(m.end()) if mark in ",;)"), "") == ","
    if has_others and code.previous(m.start()) not in "(,":
        return Use(*m.span(2), stand_in=fix, advice=_OWN_DECLARATION)
    return Use(*m.span(2), fix)


def later_brackets_after_name(_: JavaText, m: Match) -> Use:
    """Hide from the parser the brackets of `int n, a[]`, which belong to that one variable."""
    return Use(*m.span(1), stand_in=((*m.span(1), ""),), advice=_OWN_DECLARATION)
