"""What is too large for Java is refused, and what is just within each limit compiles."""

import re

import pytest
from fickle.translate import UntranslatableError
from fickle.translate.java import to_java
from java_runs import link_text, run_in_java


def hierarchy(depth):
    """Subclasses come first, which makes javac recurse."""
    classes = "".join(f"class C{i} extends C{i - 1} {{ }}" for i in range(depth, 1, -1))
    return f"{classes} class C1 {{ }} print(new C{depth});"


def nested(depth):
    return "int x := 1; " + "if (x > 0) " * depth + "print(x);"


def parameters(count):
    declared = ", ".join(f"int p{i}" for i in range(count))
    return f"root class K {{ int m({declared}) {{K}} {{ p0 }} }} print((new K).m({', '.join('1' * count)}));"


def refusal(folder, text):
    with pytest.raises(UntranslatableError) as refused:
        to_java(link_text(folder, text))
    assert refused.value.is_limit
    return str(refused.value)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (hierarchy(101), "`C101` has more than 100 superclasses"),
        (nested(201), "the main program nests blocks more than 200 deep"),
        (parameters(255), "`K.m` has 255 parameters"),
        ("class K { void m(int x) { " + "x++; " * 20_000 + "} }", "`K.m` is too long for Java"),
        ("int x; spawn(" + "x++; " * 20_000 + ");", "this `spawn` is too long for Java"),
        ("class K { " + "".join(f"bool f{i}; " for i in range(14_000)) + "}", "`K` has too many fields"),
        ("int" + "[]" * 256 + " a;", "at most 255 dimensions"),
    ],
    ids=lambda value: value[:30],
)
def test_refused(tmp_path, text, expected):
    assert expected in refusal(tmp_path / "program", text)


def test_programs_just_within_the_limits_compile(tmp_path):
    def repeated(statement, count):
        start = 'class K { int f; } K k := new K; int x := 1; bool b; String s := ""; int[] a := new int[2];'
        return f"{start} while (x > 0) {{ {statement * count} x := 0 }} print(1);"

    texts = [hierarchy(100), nested(199), parameters(254)]
    for number, statement in enumerate(
        [
            "x := x * 1000 + x;",
            'if (x == 300) print("a");',
            "b := x < 9 && !b;",
            "s := s + s;",
            "k.f := a[1] := k.f;",
            "try { k.f++ } catch (Exception e) { }",
        ]
    ):
        size = re.search(
            r"may take ([\d,]+) bytes", refusal(tmp_path / f"long{number}", repeated(statement, 7000))
        )
        texts.append(repeated(statement, 7000 * 65_000 // int(size[1].replace(",", ""))))
    programs = [(link_text(tmp_path / str(number), text), "notify") for number, text in enumerate(texts)]
    runs = run_in_java(tmp_path / "java", programs)
    assert runs == [(0, "C100\n", "")] + [(0, "1\n", "")] * (len(texts) - 1)
