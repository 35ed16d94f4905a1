"""Programs that are long or deep, by size, at and below the documented limits."""


def _hierarchy(size, first, heir):
    """The class `first`, then `size` copies of `heir`. In each, `@` is its number and `^` the one before."""
    return "\n".join([first, *[heir.replace("@", str(n + 1)).replace("^", str(n)) for n in range(size)]])


_ROOT = "root class R { void flip() { this⇓A } } state class B extends R { } state class A extends R"
_LOCK = "state class L { state U { void m(bool b) {"

LONG = {
    "statements.fickle": (
        50_000,
        lambda n: "class A { int m(int x) {" + "x := x + 1;\n" * n + "x } } (new A).m(0)",
    ),
    "locals.fickle": (50_000, lambda n: "".join(f"int x{i} := {i};\n" for i in range(n))),
    "moves.fickle": (
        8_000,
        lambda n: _ROOT + " { int a; void m() {" + "this⇓A; a++;\n" * n + "} } (new A).m()",
    ),
    "sum.fickle": (10_000, lambda n: " + ".join("1" * n)),
    "chain.fickle": (10_000, lambda n: "class A { A m() { this } } (new A)" + ".m()" * n + ";"),
    "branches.fickle": (
        2_000,
        lambda n: "int x;" + " else ".join(f"if (x == {i + 1}) x++;" for i in range(n)),
    ),
    "hierarchy.fickle": (
        2_000,
        lambda n: (
            _hierarchy(
                n, "class C0 { int m() { 0 } }", "class C@ extends C^ { int f@; int m() { super.m() } }"
            )
            + f"(new C{n}).m()"
        ),
    ),
    "states.fickle": (
        2_000,
        lambda n: (
            _hierarchy(
                n, "root class C0 { void m() { } }", "state class C@ extends C^ { void m() { this⇓C^ } }"
            )
            + f"(new C{n}).m()"
        ),
    ),
    "calls.fickle": (
        5_000,
        lambda n: _hierarchy(n, "class C0 { int m() { 0 } }", "class C@ { int m() { (new C^).m() } }") + "1",
    ),
    "loops.fickle": (
        490,
        lambda n: _ROOT + " { void m(bool b) {" + "while (b) { this⇓A; " * n + "flip()" + " }" * n + "} } 1",
    ),
    "brackets.fickle": (499, lambda n: "(" * n + "1" + ")" * n),
    "statements.statej": (50_000, lambda n: _LOCK + "this!!U;\n" * n + "} } } new L().m(false);"),
    "loops.statej": (
        490,
        lambda n: _LOCK + "while (b) { this!!U; " * n + "this!!V" + " }" * n + "} } state V { } } 1",
    ),
    "hierarchy.statej": (
        2_000,
        lambda n: (
            _hierarchy(
                n,
                "state class C0 { state U { void m() { } } }",
                "state class C@ extends C^ { state U { void m() { super.m() } } }",
            )
            + f"new C{n}().m();"
        ),
    ),
    "ring.statej": (
        3_000,
        lambda n: (
            "state class L {"
            + "".join(f"state S{i} {{ void m() {{ this!!S{(i + 1) % n} }} }}" for i in range(n))
            + "} 1"
        ),
    ),
    "sum.mcl": (10_000, lambda n: " + ".join("1" * n)),
    "statements.sharing": (50_000, lambda n: "class A { A a; m() {" + "a = this;\n" * n + "} } m()"),
    "hierarchy.sharing": (
        2_000,
        lambda n: (
            "class M { C0 c }"
            + _hierarchy(n, "class C0 { m() { } }", "class C@ extends C^ { C0 f@; m() { super.m() } }")
            + f"c = new C{n}; c.m()"
        ),
    ),
}


def _chain(size, link):
    """`size` copies of `link`. In each, `@` is its number and `^` the one after."""
    return "".join(link.replace("@", str(n)).replace("^", str(n + 1)) for n in range(size))


# Each is written as tightly as it can be, so that it needs the most recursion for the least text.
DENSE = {
    "sum.fickle": "int a; print(a" + "+a" * 400 + ")",
    "conjunction.fickle": "bool a; print(a" + "&&a" * 400 + ")",
    "fields.fickle": "class A{A f;} A a=new A; a.f=a; print(a" + ".f" * 400 + "==a)",
    "negations.fickle": "print(" + "!" * 400 + "true)",
    "arguments.fickle": "class A{int m(int x){x}int k(){" + "m(" * 200 + "1" + ")" * 200 + "}}(new A).k()",
    "calls.fickle": "class A{" + _chain(200, "void m@(){m^()}") + "void m200(){}}(new A).m0()",
    "hierarchy.fickle": _chain(200, "class C@ extends C^{}") + "class C200{} new C0;",
    "sum.mcl": "1" + "+1" * 400,
}
