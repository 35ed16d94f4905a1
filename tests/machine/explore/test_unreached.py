import pytest
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore.explorer import explore
from programs import linked

NEVER = "bool never := false;"
CASES = {
    "all is reached": ("int n := 1; if (n == 1) print(n); assert n == 1;", []),
    "a stretch counts once": (
        NEVER + "if (never) { print(1); { print(2) } if (never) print(3) } else print(4);",
        ["print(1); { print(2) } if (never) print(3)"],
    ),
    "assertions come first": (
        NEVER + "if (never) { print(1); assert never; print(2) }",
        ["!assert never", "print(1)", "print(2)"],
    ),
    "an assertion inside a stretch": (
        NEVER + "if (never) while (never) assert never;",
        ["!assert never", "while (never) assert never"],
    ),
    "assert false": (NEVER + "if (never) assert false; if (never) { assert (false) }", []),
    "an empty branch": (NEVER + "if (never) { }", []),
    "a method that nobody enters": (
        "class A { void m(int n) { print(n); assert n > 0 } } print(1);",
        ["!assert n > 0"],
    ),
    "after an exception": (
        "int z := 0; try { z := 1 / z; z := 2 } catch (ArithmeticException e) { z := 3 }",
        ["z := 2"],
    ),
    "a handler": ("try { print(1) } catch (Exception e) { print(2) }", ["print(2)"]),
    "after an endless call": ("class A { void m() { while (true) { } } } new A.m(); print(1);", ["print(1)"]),
    "in a spawn": (NEVER + "spawn(int n := 1; if (never) print(n); print(2));", ["print(n)"]),
    "in parentheses": (
        NEVER + "(int a := 1; print(a)); if (never) (int b := 1; print(b));",
        ["int b := 1; print(b)"],
    ),
    "one schedule is enough": (
        "class F { bool up; } F f := new F; spawn(f.up := false); if (f.up) print(1) else print(2);",
        [],
    ),
}


@pytest.mark.parametrize("takes_short_cuts", [True, False])
@pytest.mark.parametrize("name", CASES)
def test_what_no_run_reaches(name, takes_short_cuts):
    source, expected = CASES[name]
    found = explore(image_of(linked(source, "fickle")), takes_short_cuts=takes_short_cuts)
    assert found.verdict == "ok"
    assert ["!" * one.is_assertion + one.span.text.rstrip(";") for one in found.unreached] == expected
