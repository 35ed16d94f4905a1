"""The readers of the habits that have an equivalent in Fickle, and of those that get a hint.

A reader takes the text and a match `m` of its row's pattern in `table.py`. It gives the use with its fix, or
None if the match is not that habit. A fix changes as few tokens as it can, so that the fixes of nested habits
do not overlap.
"""

from __future__ import annotations

import re

from ..tokens import BLOCK_COMMENT_END, BOUNDARIES
from .code import NAME, TYPE, JavaText
from .habit import Replacement, Use

Match = re.Match[str]
_LARGEST = 2**31 - 1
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
    fix = (*m.span(), 'print("")') if m[2] else (*m.span(1), "print")
    loss = "an object then shows only as its class's name, so call `toString` or `getMessage` yourself"
    return Use(*m.span(1), (fix,), loss=loss if not m[2] and _shows_described_object(code, m) else "")


def _shows_described_object(code: JavaText, call: Match) -> bool:
    """Whether the argument of a call visibly joins in an object that Java would describe with `toString`.

    That is an exception, or any object in a file that declares a `toString`.
    """
    has_own = "toString" in code.text and re.search(r"\bString\s+toString\s*\(", code.text)
    operand = re.compile(rf"(?<=[(+])\s*(?:new\s+({NAME})\s*\([^()]*\)|({NAME})(\[[^\[\]]*\])?)\s*(?=[+)])")
    for one in operand.finditer(code.text, call.end(), (code.closer(call) or 0) + 1):
        if code.opener_around(one.start()) != call.end() - 1 or not (has_own or "Exception" in code.text):
            continue
        kind = one[1] or ("Object" if one[2] == "this" else code.local_type(one[2], one.start()))
        if not kind:
            field = re.search(rf"\b([A-Z]\w*)[\[\]\s]+{one[2]}\s*[;=,]", code.text)
            kind = field[1] if field else ""
        kind = kind.rstrip("[] ")
        if kind.endswith("Exception") or (has_own and kind[:1].isupper() and kind != "String"):
            return True
    return False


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
    # A `)` may end a cast as well as the head of an `if` or a loop.
    head = code.before(code.partners.get(code.before(m.start()) - 1, 0))
    is_first = previous in ";{}" or (previous == ")" and code.text.endswith(("if", "for", "while"), 0, head))
    is_statement = (is_first and following == ";") or (previous == ";" and following == ")")
    return Use(*m.span(), ((*m.span(), f"{target}++" if is_statement else f"({target} += 1)"),))


def plus_sign(code: JavaText, m: Match) -> Use | None:
    """Fix a `+` by deleting it, if it is a sign and not an addition."""
    end = code.before(m.start())
    is_half_of_increment = code.text.endswith("+", 0, m.start())
    follows_sum = code.previous(end) in "+-" and not code.text.endswith(("++", "--"), 0, end)
    is_sign = code.previous(end) in "=(,[{*/%<>?:" or (follows_sum and not is_half_of_increment)
    return removed(code, m) if is_sign or code.text.endswith("return", 0, end) else None


def compound_assignment(code: JavaText, m: Match) -> Use | None:
    """Fix `x *= e` and its like, whose operator is matched, by writing `x = x * (e)`. A target that cannot
    safely be written twice gets only a stand-in.
    """
    start, end = code.receiver_start(m.start()), code.expression_end(m.end())
    if not end or end <= m.end() or start >= code.before(m.start()):
        return None
    if code.may_have_side_effect(start, m.start()):
        advice = f"copy the object or index to a local, to compute it once, and write `x = x {m[0][0]} (y)`"
        return Use(start, end, stand_in=((*m.span(), "="),), advice=advice)
    value, is_simple = code.after(m.end()), re.fullmatch(r'\s*[\w."]+', code.text[m.end() : end])
    changes = [(*m.span(), f"= {code.source(start, code.before(m.start()))} {m[0][0]}")]
    changes += [] if is_simple else [(value, value, "("), (end, end, ")")]
    return Use(start, end if m[0] == "+=" else m.end(), tuple(changes))


def equals(code: JavaText, m: Match) -> Use | None:
    """Fix `a.equals(b)` by writing `a == b`, and `!a.equals(b)` by writing `a != b`, with parentheses where
    they are needed.
    """
    close, start = code.closer(m), code.receiver_start(m.start())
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
    if code.text.endswith("super", 0, m.start()):
        return Use(m.start() + 1, m.end() - 1, advice="compare `this` with `==`")
    if re.search(r"\bbool(?:ean)?\s+equals\s*\(", code.text):
        advice = "declare it in the class that the receiver is declared with, since `Object` has none"
        return Use(m.start() + 1, m.end() - 1, advice=advice)
    use = equals(code, m)
    if not use or re.fullmatch(
        r"this|new \w+\([^()]*\)", code.source(code.receiver_start(m.start()), m.start())
    ):
        return use
    return use._replace(loss="a receiver that is `null` then throws no exception")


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
    loss = "a failure then no longer runs the code in it" if code.may_have_side_effect(colon, end) else ""
    return Use(colon, end, ((last, end, f" /* {words} */"),), loss=loss)


def number(code: JavaText, m: Match) -> Use:
    """Fix a hexadecimal, binary, octal or underscored number by writing its value in decimal. One that fits
    no `int` gets only a stand-in.
    """
    digits = m[0].replace("_", "")
    is_octal = re.fullmatch("0[0-7]+", digits)
    value = int(digits, 8 if is_octal else 10 if digits.isdigit() else 0) if len(digits) < 40 else 2**32
    if value > _LARGEST and (value >= 2**32 or (digits.isdigit() and not is_octal)):
        return Use(*m.span(), stand_in=((*m.span(), "0"),))
    written = str(value if value <= _LARGEST else value - 2**32)
    would_join_minus = value > _LARGEST and code.text.endswith("-", 0, m.start())
    return Use(*m.span(), ((*m.span(), f"({written})" if would_join_minus else written),))


def exception_without_message(code: JavaText, m: Match) -> Use | None:
    """Fix an exception that is made with no message by passing `""`.

    For a class that extends an exception, add `super("")` to its constructor, or add a constructor that does
    so.
    """
    # The call that `uncalled_main` writes only passes the message on.
    is_read = re.search(r"(?<!new RuntimeException\(e\.)getMessage", code.text)
    loss = '`getMessage()` then gives `""` in place of `null`' if is_read else ""
    if not m["class"]:
        return Use(*m.span(), ((m.end() - 1, m.end() - 1, '""'),), loss=loss)
    name, end = code.source(*m.span("class")), code.partners.get(m.end() - 1, m.end())
    written = re.compile(rf"(?<!new )\b({m['class']})\s*\([^()]*\)[^{{;]*\{{").search(code.text, m.end(), end)
    if not written:
        return Use(*m.span(), ((m.end(), m.end(), f' {name}() {{ super(""); }}'),), loss=loss)
    if code.text.startswith("super", code.after(written.end())):
        return None
    return Use(*written.span(), ((written.end(), written.end(), ' super("");'),), loss=loss)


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
