import pytest
from fickle import check_string
from markers import assert_marked

PROGRAMS = {
    "equality is coinductive": """
        class M { A a; m() { a = new B } }
        class A { A next }  class B { C next }  class C { B next }""",
    "fields are invariant, at any depth": """
        class M { A a; m() { a = new B } } //~ type-mismatch
        class A { X f }  class B { Y f }  class X { P g }  class Y { Q g }
        class P { }  class Q { q() { } }""",
    "a field is no method": """
        class M { A a; m() { a = new B }; //~ type-mismatch
          n() { a.f() } } //~ unknown-member
        class A { A f }  class B { f() { } }""",
    "sharing is no part of a type": """
        class M { A a; m() { a = new B } }  class A { static M m }  class B { M m }""",
    "only a method is redefined": """
        class A { A f; m() { }; n() { } }
        class B extends A { A f; //~ duplicate-declaration
          A m; //~ duplicate-declaration
          n() { }
          n() { } } //~ duplicate-declaration
        class A { } //~ duplicate-declaration""",
    "each class of a cycle is reported, and no other": """
        class A extends B { } //~ cyclic-inheritance
        class B extends A { } //~ cyclic-inheritance
        class C extends A { C c; m() { c = new C; c.anything() } }""",
    "an unknown entity hides what follows from it": """
        class A extends Object { A a; m() { a = new A; a.lost(); gone() } } //~ unknown-class""",
    "the receiver is not judged where nothing is created": """
        class A { B b; m() { b = this } }  class B { other() { } }""",
    "the receiver is judged at each type created, and reported once": """
        class M { A a; m() { a = new Good; a = new Bad; a = new Worse } }
        class A { B b; m() { b = this } } //~ type-mismatch
        class B { other() { } }
        class Good extends A { other() { } }  class Bad extends A { }  class Worse extends Bad { }""",
    "an expected field has the type that the descendant gives it": """
        object M { T t; m() { t = clone Whole } }
        object T { m() { part.turn() } } //~ unknown-member
        object Whole delegates T { M part }""",
    "overridden bodies count": """
        class M { A a; m() { a = new B } } //~ not-concrete
        class A { m() { hook() } }  class B extends A { m() { } }""",
    "no descendant supplies an overridden method": """
        class M { A a; m() { a = new B } } //~ not-concrete
        class A { m() { super.n() } }  class B extends A { n() { } }""",
    "top-level statements create the first entity": """
        class M { m() { hook() } } //~ not-concrete
        m();
        other(); //~ unknown-name
        super.m() //~ unknown-name""",
    "without an entity no name is known": "m() //~ unknown-name",
    "the first telling keyword decides": """
        object A { shared A a; m() { a = self } }
        object B delegates A { //~ mixed-cores
          m() { embedded m(); a = this } } //~ mixed-cores""",
    "nothing follows from a duplicate": """
        class M { A f }  class N extends M { B f; m() { f = new B; f.y() } } //~ duplicate-declaration
        class A { C c; x() { c.y() } }  class B { y() { } }  class C { }
        class C { y() { } } //~ duplicate-declaration""",
    "a lost brace hides nothing before it": """
        class M { A a; m() { a.lost() } //~ unknown-member
          n() { a = new A; //~ syntax-error
        }
        class A { }""",
    "there is no null": "class A { A a; m() { a = null } } //~ syntax-error",
    "statements come last": "class A { m() { } }\nm(); //~ syntax-error\nclass B { }",
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_rule(name):
    assert_marked(PROGRAMS[name], "sharing")


@pytest.mark.parametrize(
    ("member", "said"),
    [
        ("m() { a = new A() }", "no constructors"),
        ("m() { this.a = a }", "only a value"),
        ("m() { a = this.a }", "only a value"),
        ("m() { a.a.m() }", "at most two names"),
        ("m(A other) { }", "no parameters"),
        ("m() { while (a) { m() } }", "no branches or loops"),
        ("m() { return a }", "no results"),
        ("void m() { }", "no result type"),
        ("m() { a := a }", "written `=`"),
        ("m() { a = a\n a.m() }", "expected `;`"),
        ("m() { a. }", "expected a name"),
        ("m() { ` }", "found a backtick"),
        ("m() { a = }", "expected a value"),
        ("A b\n m() { b = a }", "expected `;`"),
        ("m() { a = a", "expected `}`"),
        ("A self; m() { }", "reserved word"),
    ],
)
def test_a_syntax_error_comes_alone_and_says_what_is_wrong(member, said):
    [error] = check_string(f"class A {{\n A a;\n {member}\n}}\nclass B {{ }}\na = new A", dialect="sharing")
    assert error.code == "syntax-error" and said in " ".join([error.message, *error.notes])


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("class A { A a; m() { a = a instanceof A } }", "`instanceof`"),
        ("class A { A a; m() { if (a instanceof A) { a.m() } } }", "`instanceof`"),
        ("class A { A a; m() {\n var x := a;\n x.m() } }", "`var`"),
        ("class A { A a; m() { var x = new A } }", "`var`"),
        ("class A { A a; m() ⇓A { } }", "a promise"),
        ("object A { A a; m() { self⇓A } }", "a re-classification"),
        ("class A { A a; m() { this!!S(a) } }", "a transition"),
        ("class A { A a; m() {A} { } }", "an effect"),
        ("class A { A a; m() ⟨{A}, {}⟩ { } }", "an effect"),
        ("root class A { A a; m() { } }", "a root class"),
        ("class A { A a; m() { } }\nstate class B extends A { }", "a state class"),
        ("class A { A a; m() { }\n state S { n() { } } }", "a state block"),
        ("class A { A a; m() { spawn(a.m()) } }", "`spawn`"),
    ],
)
def test_a_construct_of_another_dialect_is_named(source, said):
    [error] = check_string(f"{source}\nm()", dialect="sharing")
    assert error.code == "wrong-dialect" and error.message.startswith(said)


@pytest.mark.parametrize("declared", ["var x = new A", "var x := a", "A x = new A"])
def test_a_top_level_local_is_one_error_however_it_is_used(declared):
    errors = check_string(f"class A {{ A a; }}\n{declared};\nx.a = x;\na = y", dialect="sharing")
    assert [error.line for error in errors] == [2, 4]


def test_the_words_of_other_dialects_are_not_reserved():
    source = "class var { var instanceof; state root; spawn() { root = new state } } class state { } spawn()"
    assert check_string(source, dialect="sharing") == []


def test_a_late_error_points_at_the_creation():
    source = "class A { B b; m() { b = this } }\nclass B { A a; n() {\n a = new A } }"
    [error] = check_string(source, dialect="sharing")
    assert (error.line, [step.line for step in error.related]) == (1, [3])
    assert error.notes == ("`A` lacks the field `a` of `B`.",)
