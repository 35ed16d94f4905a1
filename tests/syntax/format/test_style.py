"""What formatted code looks like, and what formatting never does."""

import random
import re
from functools import lru_cache
from pathlib import Path

import pytest
from fickle.source.dialect import Dialect
from fickle.source.text import Text
from fickle.syntax.file import ParsedFile
from fickle.syntax.format import FormatError, apply_changes, format_changes, rules
from fickle.syntax.grammar import FICKLE

SAMPLE = Path(__file__).with_name("every_construct.fickle").read_text("utf-8")


def formatted(source):
    text = Text.of(source)
    changes = format_changes(ParsedFile("a.fickle", text, Dialect.FICKLE))
    return str(Text(apply_changes(text.data, changes)))


@lru_cache(maxsize=4)
def leaves(source):
    found, stack = [], [FICKLE.parse(source.encode()).root_node]
    while stack:
        node = stack.pop()
        stack += reversed(node.children)
        if not node.children:
            found.append(node)
    return found


def tokens(source):
    return [leaf.text.decode() for leaf in leaves(source) if not leaf.is_extra]


def comments(source):
    return [leaf.text.split() for leaf in leaves(source) if leaf.is_extra]


def test_the_sample_is_in_style_whatever_its_indentation():
    assert formatted(SAMPLE) == SAMPLE
    assert formatted(re.sub(r"(?m)^ *", "\t ", SAMPLE)) == SAMPLE


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", ""),
        (" \n\n", ""),
        ("\n\n  // only  ", "// only\n"),
        ("int [ ] a=new int [ 1+2 ] ;a [ 0 ] ++", "int[] a = new int[1 + 2];\na[0]++\n"),
        ("1 ;", "1;\n"),
        ("a;;\n;b", "a;;;\nb\n"),
        ("a;\n\n\n\nb;\n\n", "a;\n\nb;\n"),
        ("class A\n{\n\n}", "class A { }\n"),
        ("class A{int a;int b;}", "class A { int a; int b; }\n"),
        ("class A{int a;A(){}}", "class A {\n  int a;\n  A() { }\n}\n"),
        ("class A{void m()<{ A,B },{ }>{ 1 }}", "class A { void m() <{A, B}, {}> { 1 } }\n"),
        ("{\n\n a;b\n\n}", "{\n  a;\n  b\n}\n"),
        ("if(a){b}\nelse{\nc}", "if (a) {\n  b\n} else {\n  c\n}\n"),
        ("if(a){b};else c", "if (a) { b }; else c\n"),
        ("while(a)if(b){\nc}", "while (a)\n  if (b) {\n    c\n  }\n"),
        ("f(\n1,\n2)", "f(1, 2)\n"),
        ("a\u00a0+\u00a0b", "a + b\n"),
        ("\ufeff a", "\ufeffa\n"),
        ("{\r\na;b}", "{\r\n  a;\r\n  b\r\n}\r\n"),
        ("{\ra;b}", "{\r  a;\r  b\r}\r"),
        ("a;\r\n b;\n c", "a;\r\nb;\nc\r\n"),
        ('print( "\0 \ud83d" )', 'print("\0 \ud83d")\n'),
        # Comments
        ("a;b;   // on b\nc", "a;\nb; // on b\nc\n"),
        ("{\n{a;\nb}} // on b\nc", "{\n  {\n    a;\n    b // on b\n  }\n}\nc\n"),
        ("{a;\nb\n} // on the block", "{\n  a;\n  b\n} // on the block\n"),
        ("f(/*x*/1,/*y*/2/*z*/)", "f(/*x*/ 1, /*y*/ 2 /*z*/)\n"),
        ("f(1, // one\n2)", "f(\n  1, // one\n  2\n)\n"),
        ("a := // why\nb", "a := // why\n  b\n"),
        ("{a;\n// last\n\n}", "{\n  a;\n  // last\n}\n"),
        ("if (a) {b} // why\nelse {c}", "if (a) {\n  b\n} // why\nelse {\n  c\n}\n"),
        ("{\n/*\n* stars\n*/\na}", "{\n  /*\n   * stars\n   */\n  a\n}\n"),
        ("{\n/* a\n     b\n\n   c */\nd}", "{\n  /* a\n       b\n\n     c */\n  d\n}\n"),
        ("\t\t/* a\r\n\t\t   b */\r\nc", "/* a\r\n   b */\r\nc\r\n"),
        ("    /* a\n  b\n    c */\nd", "/* a\nb\n  c */\nd\n"),
        ("é:=1;   /* a\n         * b */\nc", "é := 1; /* a\n         * b */\nc\n"),
        ("a:=1; /* a\n         b */\nc", "a := 1; /* a\n           b */\nc\n"),
        ("a:=1; // a\n      // b\n// on c\nc", "a := 1; // a\n        // b\n// on c\nc\n"),
        ("a;\t// a\n\t// b\nc", "a; // a\n   // b\nc\n"),
        ("a; // a\n\n   // b\nc", "a; // a\n\n// b\nc\n"),
        ("{a;\nb} // on b\n   // too\nc", "{\n  a;\n  b // on b\n    // too\n}\nc\n"),
        ("/* a\n      drawing */\na", "/* a\n      drawing */\na\n"),
        ("{ a } // " + "long " * 30 + "end", "{ a } // " + "long " * 30 + "end\n"),
    ],
)
def test_style(before, after):
    assert formatted(before) == after
    assert formatted(after) == after


def test_a_line_breaks_only_past_100_columns():
    name = "a" * 96
    assert formatted(f"f({name});") == f"f({name});\n"
    assert formatted(f"f({name}a);") == f"f(\n  {name}a\n);\n"


@pytest.mark.parametrize("source", ["class {", "a  +", 'print(  "open', "a  /* open", "a  # b"])
def test_a_syntax_error_is_refused(source):
    with pytest.raises(FormatError, match="syntax errors"):
        formatted(source)


def test_nesting_past_the_limit_is_refused():
    with pytest.raises(FormatError, match="nested"):
        formatted("(" * 600 + "1" + ")" * 600)


def test_a_rule_that_would_change_the_program_is_caught(monkeypatch):
    monkeypatch.setitem(rules._RULES, "return_statement", rules._tight)
    with pytest.raises(FormatError, match="would change the program"):
        formatted("return a")


@pytest.mark.parametrize(
    "source",
    [
        "+".join(["1"] * 10_000),
        " else ".join(f"if(a=={n}){{{n}}}" for n in range(2_000)),
        "a" + ".next()" * 5_000,
    ],
    ids=["sum", "else-if", "calls"],
)
def test_length_is_not_nesting(source):
    lines = formatted(source).splitlines()
    assert max(map(len, lines)) <= 100
    assert not any(line.startswith("   ") for line in lines)


SEPARATORS = ["\n", "\n\n\n", "\t ", "\r\n", " // {}\n", "\n// {}\n\n", " /* {} */ ", " /* {} */\n"]
SEPARATORS += ["\n/* {} */ ", " /* {}\n * more */ ", " /* {0} */ /* {0}\n */ // {0}\n"]
SEPARATORS += [" /* {}\n\t  more\n\n end */ ", "\n   // {0}\n   // {0}\n", " // {0}\n    // {0}\n"]


@pytest.mark.parametrize("seed", range(100))
def test_comments_and_line_ends_between_any_tokens(seed):
    rng = random.Random(seed)
    density = rng.choice([0.01, 0.05, 0.2, 1])
    words = tokens(SAMPLE)
    source = "".join(
        (rng.choice(SEPARATORS).format(index) if rng.random() < density else " ") + word
        for index, word in enumerate([*words, ""])
    )
    result = formatted(source)
    assert tokens(result) == words
    assert comments(result) == comments(source)
    assert formatted(result) == result
    assert not re.search(r"[ \t]\r?\n|(\r?\n){3}", result)
