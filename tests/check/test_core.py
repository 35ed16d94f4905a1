"""The Java-like core. Each line is checked as a member of one class."""

import pytest
from markers import assert_marked

AROUND = """\
class Spill extends Exception { Spill() { super("spill") } }
class Cup { private int secret; int size; Cup(int n) { } int pour(int n) { n } static int most() { 9 } }
abstract class Vessel { abstract int volume(); }
class Test {
"""

CASES = """
int m() { -2147483648 }
int m() { 2147483648 } //~ type-mismatch
int m() { } //~ type-mismatch
int m() { 1; }
int m(bool b) { if (b) return 1; else throw new RuntimeException("") }
int m() { for (;;) { } }
String m() { if (true) 1 else (throw null).f } //~ type-mismatch
String m() { if (true) 1 else (throw null).f()[0] } //~ type-mismatch
void m() { (throw null).f := 1 }
int m(bool b) { while (true) { if (b) break; } } //~ type-mismatch
int m() { try { 1 } catch (Exception e) { "" } } //~ type-mismatch
Object m(bool b) { if b then new Cup(1) else new Spill }
Object m() { new int[1] } //~ type-mismatch
Object[] m() { new Cup[1] } //~ type-mismatch
int m() { new int[2][].length }
void m(int[] a) { print(a) } //~ type-mismatch
void m() { print(m()) } //~ type-mismatch
void m() { void v; } //~ type-mismatch
void m() { return 1 } //~ type-mismatch
String m(Cup c) { c + "" + null + true }
bool m() { 1 == true } //~ type-mismatch
bool m() { "" == null } //~ type-mismatch
bool m(Cup c, int[] a) { c == a }
void m(bool b) { b++ } //~ type-mismatch
void m(String s) { s += "" } //~ type-mismatch
int f := true; //~ type-mismatch
void m() { throw new Cup(1) } //~ type-mismatch
void m() { int x := x; } //~ unknown-name
void m() { { int x; } x } //~ unknown-name
void m() { for (int i; false;) { } int i; }
void m(int x) { int x; } //~ duplicate-declaration
int f; int m(int f) { f }
Mug m() { null } //~ unknown-class
int m(Cup c) { c.secret } //~ private-access
int m(Cup c) { c.sise + 1 } //~ unknown-member
int m(Cup c) { c.pour() } //~ argument-count
Cup m() { new Cup } //~ argument-count
int m() { Cup.most() }
int m() { Cup.pour(1) } //~ unknown-member
Vessel m() { new Vessel } //~ abstract-instantiation
void m() { throw new Spill } //~ unhandled-exception
void m() throws Exception { throw new Spill }
void m() { spawn(throw new Spill) }
void m() { try { } catch (Spill s) { throw s } } //~ unhandled-exception
void m() { while (true) spawn(break) } //~ misplaced-statement
void m() { spawn(return) } //~ misplaced-statement
Test() { 1; super() } //~ misplaced-statement
int f; static int m() { f } //~ this-unavailable
void print(int a, int b) { print(1, 2) }
static int f; //~ bad-modifier
int m(); //~ bad-modifier
abstract int m(); //~ bad-modifier
state IDLE { } //~ wrong-dialect
} class Small extends Cup { //~ argument-count
} class Jug extends Vessel { //~ abstract-not-implemented
} class Jug extends Vessel { int volume() { super.volume() } //~ abstract-not-implemented
} class Jug extends Vessel { bool volume() { true } //~ override-signature
} class Jug extends Vessel { private int volume() { 1 } //~ override-signature
} class Jug extends Vessel { int volume() throws Spill { 1 } //~ override-signature
} class Big extends Cup { Big() { super(1) } int size; //~ duplicate-declaration
} class Exception { //~ duplicate-declaration
} class Ring extends Ring { int m() { this.anything } //~ cyclic-inheritance
"""


@pytest.mark.parametrize("member", CASES.strip().split("\n"))
def test_rule(member):
    assert_marked(f"{AROUND}{member}\n}}")
