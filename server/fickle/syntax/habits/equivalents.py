"""The readers of the habits that have an equivalent in Fickle, and of those that get a hint.

A reader takes the text and a match `m` of its row's pattern in `table.py`. It gives the use with its fix, or
None if the match is not that habit. A fix changes as few tokens as it can, so that the fixes of nested habits
do not overlap.
"""

from __future__ import annotations

import re

from ..tokens import BLOCK_COMMENT_END, BOUNDARIES, LETTER
from .code import NAME, TYPE, JavaText
from .habit import Replacement, Use

Match = re.Match[str]
_LARGEST = 2**31 - 1
_IN_RECEIVER = re.compile(rf'{LETTER}|[.")\]]')
_HAS_RESULT = re.compile(rf"\b(?!(?:void|public|private|else|new|state)\b){TYPE}\s+{NAME}\s*\(\Z", re.ASCII)
"""Matches the header of a method that has a result, up to its `(`."""


def removed(code: JavaText, m: Match) -> Use:
    """Fix a match by deleting it with the spaces after it, or with its whole line if nothing else
    is there.
    """
    start, end = m.span()
    margin = code.data.rfind(b"\n", 0, start) + 1
    rest = re.compile(rb"[ \t]*(\r?\n)?").match(code.data, end)
    assert rest
    if not rest[1]:
        return Use(start, end, ((start, rest.end(), ""),))
    is_alone = not code.data[margin:start].strip()
    return Use(start, end, ((margin, rest.end(), "") if is_alone else (start, end, ""),))


def println(code: JavaText, m: Match) -> Use | None:
    """Fix `System.out.println` by writing `print`, unless the file declares a method `print` of its own."""
    if re.search(rf"\b(?!return|else){TYPE}\s+print\s*\(", code.text):
        return None
    return Use(*m.span(1), ((*m.span(), 'print("")') if m[2] else (*m.span(1), "print"),))


def for_each(code: JavaText, m: Match) -> Use | None:
    """Fix `for (T x : a)` by counting through the array with a new index. A generic `T` gets only a
    stand-in.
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
    is_stable = re.fullmatch(NAME, array) and not re.search(rf"\b{array}\s*:?=(?!=)", code.text[close:end])
    declared = re.finditer(rf"\]\s*{re.escape(array)}\b", code.text)
    if not is_stable or any(code.is_in_class(one.end() - 1) for one in declared):
        items = code.fresh_name("items")
        setup, array = f"{{ {kind}[] {items} = {array}; ", items
    head = f"{setup}for (int {index} = 0; {index} < {array}.length; {index}++)"
    first = f" {kind} {code.source(*m.span(3))} = {array}[{index}];"
    is_block = code.text[body] == "{"
    opening = (body + 1, body + 1, first) if is_block else (close + 1, close + 1, " {" + first)
    closing = " }" * (bool(setup) + (not is_block))
    return Use(m.start(), close + 1, ((m.start(), close + 1, head), opening, (end, end, closing)))


def for_steps(code: JavaText, m: Match) -> Use | None:
    """Fix `i++, j--` in the head of a `for` by writing `(i++; j--)`. The commas of a declaration stay."""
    marks = [(mark, at) for mark, at in code.separators(m.end()) if mark in ",;)"]
    ends = [m.end() - 1, *(at for mark, at in marks if mark != ",")]
    if "".join(code.text[at] for at in ends) != "(;;)":
        return None
    declares = re.compile(rf"\s*{TYPE}(?:\s*<[^;=]*>)?\s*\b{NAME}").match(code.text, m.end())
    changes: list[Replacement] = []
    for start, end in [ends[2:]] if declares else [ends[:2], ends[2:]]:
        if commas := [(at, at + 1, ";") for _, at in marks if start < at < end]:
            first, last = code.after(start + 1), code.before(end)
            changes += [(first, first, "("), *commas, (last, last, ")")]
    return Use(*changes[1][:2], tuple(changes)) if changes else None


def _header_start(code: JavaText, offset: int) -> int:
    """Give the offset just after the last `;` or brace before `offset`."""
    return max(code.text.rfind(mark, 0, offset) for mark in BOUNDARIES) + 1


def semicolon_after_method(code: JavaText, m: Match) -> Use | None:
    """Fix a `;` after a `}` by deleting it, if that `}` ends the body of a method."""
    body = code.partners.get(m.start() - 1)
    if body is None or not code.is_in_class(m.start()):
        return None
    header = code.text[_header_start(code, body) : body]
    return removed(code, m) if "(" in header and not re.search(r"=|\babstract\b", header) else None


def semicolon_after_empty_method(_: JavaText, m: Match) -> Use:
    """Fix `m() { };` by deleting the `;`, which makes the empty body read as an effect."""
    return Use(*m.span(), ((m.end() - 1, m.end(), ""),))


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
    group = "new" if m["new"] else "type"
    kind = "".join((code.source(*m.span(group)) + ("" if m["new"] else m["more"])).split())
    if "[" not in kind:
        return None
    is_alone = not m["new"] and code.previous(m.start()) != "("
    is_alone = is_alone and code.text.startswith(";", code.after(code.partners[brace] + 1))
    start = m.start() if m["new"] else brace
    name = code.source(*m.span("name")) if is_alone else ""
    return Use(start, brace + 1, tuple(_elements(code, start, brace, kind, name)))


def matrix(code: JavaText, m: Match) -> Use | None:
    """Fix `new T[a][b]` by creating the rows in a loop. There is no fix for a third dimension, or if `b` may
    have a side effect.
    """
    second = code.after(code.partners.get(m.end() - 1, -2) + 1)
    end = code.partners.get(second)
    if not end or code.text[second] != "[" or not code.source(second + 1, end):
        return None
    if code.text.startswith("[", code.after(end + 1)) or re.search(r"[(=]|\+\+|--", code.text[second:end]):
        return Use(m.start(), end + 1)
    kind, grid, row = code.source(*m.span(1)), code.fresh_name("grid"), code.fresh_name("row")
    rows = f"[]; for (int {row} = 0; {row} < {grid}.length; {row}++) {grid}[{row}] = new {kind}"
    opening = (m.start(), m.start(), f"({kind}[][] {grid} = ")
    return Use(m.start(), end + 1, (opening, (second, second, rows), (end + 1, end + 1, f"; {grid})")))


def _around_colon(code: JavaText, start: int) -> tuple[int, int, int] | None:
    """Read `a : b` from `start` on. Give where `a` ends, where the `:` stands and where `b` ends, or None if
    the text has another form.
    """
    first_end = code.expression_end(start)
    if not first_end or code.text[colon := code.after(first_end)] != ":":
        return None
    second_end = code.expression_end(colon + 1)
    return (first_end, colon, second_end) if second_end else None


def conditional(code: JavaText, m: Match) -> Use | None:
    """Fix `c ? a : b`, whose `?` is matched, by writing `(if c then a else b)`."""
    _, colon, end = _around_colon(code, m.end()) or (0, 0, 0)
    start = code.expression_start(m.start())
    if not end or start >= m.start() or end <= colon + 1 or code.is_in_class(start):
        return None

    def word(at: int, text: str) -> Replacement:
        """Give the change that replaces the mark at `at` by a word, with a space on each side."""
        return at, at + 1, " " * (code.text[at - 1] != " ") + text + " " * (not code.text[at + 1].isspace())

    # Once this `:` has gone, only parentheses show where an inner one ends.
    is_nested = "?" in code.text[m.end() : colon]
    words = word(m.start(), "then" + " (" * is_nested), word(colon, ") " * is_nested + "else")
    if code.previous(start) == "(" and code.text.startswith(")", code.after(end)):
        return Use(*m.span(), ((start, start, "if "), *words))
    return Use(*m.span(), ((start, start, "(if "), *words, (end, end, ")")))


def increment(code: JavaText, m: Match) -> Use | None:
    """Fix `++i` by writing `i++` as a statement, and `(i += 1)` as a value. A target that is not simple gets
    only a stand-in.
    """
    previous = code.previous(m.start())
    if previous.isalnum() and not code.text.endswith(("return", "else"), 0, code.before(m.start())):
        return None
    if not m[1]:
        return Use(*m.span(), stand_in=((*m.span(), ""),))
    target, following = code.source(*m.span(1)), code.text[code.after(m.end()) :][:1]
    is_statement = (previous in ";{})" and following == ";") or (previous == ";" and following == ")")
    return Use(*m.span(), ((*m.span(), f"{target}++" if is_statement else f"({target} += 1)"),))


def plus_sign(code: JavaText, m: Match) -> Use | None:
    """Fix a `+` by deleting it, if it is a sign and not an addition."""
    is_sign = code.previous(m.start()) in "=(,[{*/%<>?:"
    return removed(code, m) if is_sign or code.text.endswith("return", 0, code.before(m.start())) else None


def compound_assignment(code: JavaText, m: Match) -> Use | None:
    """Fix `x *= e` and its like by writing `x = x * (e)`. A target that cannot safely be written twice gets
    only a stand-in.
    """
    end = code.expression_end(m.end())
    if not end or end <= m.end():
        return None
    if re.search(r"\+\+|--", m[1]) or code.previous(m.start()) == ".":
        return Use(m.start(), end, stand_in=((*m.span(2), "="),))
    value, is_simple = code.after(m.end()), re.fullmatch(r'\s*[\w."]+', code.text[m.end() : end])
    changes = [(*m.span(2), f"= {code.source(*m.span(1))} {m[2][0]}")]
    changes += [] if is_simple else [(value, value, "("), (end, end, ")")]
    return Use(m.start(), end if m[2] == "+=" else m.end(), tuple(changes))


def _receiver_start(code: JavaText, dot: int) -> int:
    """Give where the receiver before the `.` at `dot` starts, taking in its fields, calls, indexes
    and `new`.
    """
    at = code.before(dot)
    while at and _IN_RECEIVER.match(code.text, at - 1):
        if code.text[at - 1] in ")]" and at - 1 not in code.partners:
            break
        at = code.partners.get(at - 1, at - 1)
    return at - len("new ") if code.text.endswith("new ", 0, at) else at


def equals(code: JavaText, m: Match) -> Use | None:
    """Fix `a.equals(b)` by writing `a == b`, and `!a.equals(b)` by writing `a != b`, with parentheses where
    they are needed.
    """
    close, start = code.closer(m), _receiver_start(code, m.start())
    if not close:
        return None
    is_simple = re.fullmatch(r'[\w."\[\]\s]+', code.text[m.end() : close])
    is_negated = code.text[start - 1] == "!"
    first = start - is_negated
    is_bare = code.previous(first) in "(,&|" and code.text[code.after(close + 1) :][:1] in "),&|"
    operator = (" != " if is_negated else " == ") + "(" * (not is_simple)
    closing = (close, close + 1, ")" * ((not is_simple) + (not is_bare)))
    opening = (first, start, "(" * (not is_bare))
    return Use(m.start() + 1, m.end() - 1, (opening, (*m.span(), operator), closing))


def object_equals(code: JavaText, m: Match) -> Use | None:
    """Fix `equals` on an object by writing `==`, which is what `Object.equals` does.

    There is no fix for `super.equals`, or if the file declares an `equals` that Java might run instead.
    """
    if code.text.endswith("super", 0, m.start()) or re.search(r"\bbool(?:ean)?\s+equals\s*\(", code.text):
        return Use(m.start() + 1, m.end() - 1)
    return equals(code, m)


def brackets_after_name(code: JavaText, m: Match) -> Use:
    """Fix `int a[]` by writing `int[] a`. If more variables follow, that would change their type, so it is
    only a stand-in.
    """
    fix = ((m.end(1), m.end(1), "".join(m[2].split())), (*m.span(2), ""))
    has_others = next((mark for mark, _ in code.separators(m.end()) if mark in ",;)"), "") == ","
    if has_others and code.previous(m.start()) not in "(,":
        return Use(*m.span(2), stand_in=fix)
    return Use(*m.span(2), fix)


def empty_loop(code: JavaText, m: Match) -> Use | None:
    """Fix a loop whose body is `;` by writing `{ }`."""
    end = code.after(code.partners.get(m.end() - 1, len(code.text)) + 1)
    return Use(end, end + 1, ((end, end + 1, " { }"),)) if code.text.startswith(";", end) else None


def assert_message(code: JavaText, m: Match) -> Use | None:
    """Fix `assert c : m` by turning the message into a comment."""
    if not (found := _around_colon(code, m.end())):
        return None
    last, colon, end = found
    words = code.source(colon + 1, end).replace(BLOCK_COMMENT_END, "* /")
    return Use(colon, end, ((last, end, f" /* {words} */"),))


def number(_: JavaText, m: Match) -> Use:
    """Fix a hexadecimal, binary, octal or underscored number by writing its value in decimal. One that fits
    no `int` gets only a stand-in.
    """
    digits = m[0].replace("_", "")
    is_octal = re.fullmatch("0[0-7]+", digits)
    value = int(digits, 8 if is_octal else 10 if digits.isdigit() else 0) if len(digits) < 40 else 2**32
    if value > _LARGEST and (value >= 2**32 or digits.isdigit()):
        return Use(*m.span(), stand_in=((*m.span(), "0"),))
    return Use(*m.span(), ((*m.span(), str(value if value <= _LARGEST else value - 2**32)),))


def exception_without_message(code: JavaText, m: Match) -> Use | None:
    """Fix an exception that is made with no message by passing `""`.

    For a class that extends an exception, add `super("")` to its constructor, or add a constructor that does
    so.
    """
    if not m["class"]:
        return Use(*m.span(), ((m.end() - 1, m.end() - 1, '""'),))
    name, end = code.source(*m.span("class")), code.partners.get(m.end() - 1, m.end())
    written = re.compile(rf"(?<!new )\b({m['class']})\s*\([^()]*\)[^{{;]*\{{").search(code.text, m.end(), end)
    if not written:
        return Use(*m.span(), ((m.end(), m.end(), f' {name}() {{ super(""); }}'),))
    if code.text.startswith("super", code.after(written.end())):
        return None
    return Use(*written.span(), ((written.end(), written.end(), ' super("");'),))


def uncalled_main(code: JavaText, m: Match) -> Use | None:
    """Fix a `main` method that nothing calls by adding a call at the end of the file. There is no fix if it
    has other parameters than Java's.
    """
    classes = re.finditer(rf"\bclass\s+({NAME})[^{{;]*\{{", code.text[: m.start()])
    owners = [one for one in classes if code.partners.get(one.end() - 1, 0) > m.start()]
    if not owners or len(re.findall(r"\bmain\s*\(", code.text)) > 1:
        return None
    if m[2].strip() and not re.fullmatch(r"[\w\s]*\bString\b[\w\s]*\[\s*\][\w\s]*", m[2]):
        return Use(*m.span(1))
    call = f"{code.source(*owners[-1].span(1))}.main({'new String[0]' if m[2].strip() else ''});"
    if m[3]:
        call = f"try {{ {call} }} catch (Exception e) {{ throw new RuntimeException(e.getMessage()); }}"
    end, newline = len(code.text), "\r\n" if b"\r\n" in code.data else "\n"
    return Use(*m.span(1), ((end, end, f"{newline}{call}{newline}"),))


def unset_boolean(code: JavaText, m: Match) -> Use | None:
    """Fix a `boolean` that is used but never assigned by starting it as `false`."""
    if re.search(rf"\b{m[1]}\s*:?=(?!=)", code.text) or len(re.findall(rf"\b{m[1]}\b", code.text)) < 2:
        return None
    return Use(*m.span(1), ((m.end(1), m.end(1), " = false"),))


def boolean_only_set_true(code: JavaText, m: Match) -> Use | None:
    """Fix a `boolean` to which nothing but `true` is ever assigned by starting it as `false`."""
    values = re.findall(rf"\b{m[1]}\s*:?=(?!=)\s*(true\s*[;}}])?", code.text)
    return Use(*m.span(1), ((m.end(1), m.end(1), " = false"),)) if values and all(values) else None


def unset_booleans(code: JavaText, m: Match) -> Use | None:
    """Mark `new boolean[n]`, unless the file assigns some array element a value that may be `false`."""
    is_filled = re.search(r"\]\s*:?=\s*+(?![=\d\"{]|true\b|new\b)", code.text)
    return None if is_filled else Use(*m.span())


def last_assignment(code: JavaText, m: Match) -> Use | None:
    """Mark an assignment that ends a body, if that is the body of a method with a result."""
    body = code.partners.get(m.end())
    parameters = body and code.partners.get(code.before(body) - 1)
    if not parameters:
        return None
    header = _header_start(code, parameters)
    return Use(*m.span(1)) if _HAS_RESULT.search(code.text, header, parameters + 1) else None
