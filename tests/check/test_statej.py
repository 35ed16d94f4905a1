"""StateJ's declarations and the states of `this`. Each line is checked inside the state `LIT`."""

import pytest
from markers import assert_marked

AROUND = """\
class Hand { void wave() { } void pinch(Candle c) { c.snuff() } }
state class Candle {
  int length;
  state NEW { void light() { this!!LIT(1) } }
  state OUT { void light() { this!!LIT(2) } }
  state LIT(int flame) { void snuff() { this!!OUT } void trim() { flame-- }
"""

CASES = """
int m() { trim(); flame }
int m() { snuff(); flame } //~ attribute-not-in-state
int m() { snuff(); light(); flame }
int m() { light(); flame }
int m(Hand h) { h.wave(); flame }
int m(Hand h) { h.pinch(this); flame } //~ attribute-not-in-state
void m() { flame = (snuff(); 1) } //~ attribute-not-in-state
void m(bool b) { while (b) { flame++; snuff() } } //~ attribute-not-in-state
int m(bool b) { if (b) { snuff(); return 0 } flame }
int m() { try { snuff(); light(); 1 } catch (Exception e) { flame } } //~ attribute-not-in-state
int m() { smoke } //~ unknown-name
void m() { this!!GONE } //~ unknown-state
void m() { this!!LIT } //~ argument-count
void m() { this!!LIT(true) } //~ type-mismatch
void m() { this⇓OUT } //~ wrong-dialect
void m() { } { } //~ wrong-dialect
int m(Candle other) { other.length } //~ private-access
void m() { spawn(this) } //~ unknown-member
void run() { spawn(this) }
void snuff() { } //~ duplicate-declaration
int light() { 1 } //~ override-signature
static void m() { } //~ bad-modifier
} state DIM(bool flame) { //~ state-attributes-differ
} state DIM(int length) { //~ duplicate-declaration
} state OUT { //~ duplicate-declaration
} Candle() { length = 1 } state X { //~ constructor-sets-no-state
} Candle() { light(); this!!NEW } state X { //~ constructor-sets-no-state
} } state class Taper extends Candle { state LIT { //~ state-attributes-differ
} } class Wick extends Candle { void m() { //~ bad-hierarchy
} } state class Bare { void m() { //~ bad-hierarchy
"""


@pytest.mark.parametrize("member", CASES.strip().split("\n"))
def test_rule(member):
    assert_marked(f"{AROUND}{member}\n}} }}", "statej")


PARTLY_ABSTRACT = """\
abstract state class Pump {
  state ON { int rate() { 2 } void stop() { this!!OFF } }
  state OFF { abstract int rate(); abstract int noise(); }
  state IDLE { }
}
state class Bilge extends Pump {
  int noise() { 0 }
"""
SUPER_CASES = """
state OFF { int rate() { 0 } } state ON { int rate() { super.rate() + 1 } }
state OFF { int rate() { this!!ON; super.rate() } }
state OFF { int rate() { super.rate() } } //~ abstract-not-implemented
int rate() { super.rate() } //~ abstract-not-implemented
int rate() { 0 } state ON { int m() { stop(); super.rate() } } //~ abstract-not-implemented
int rate() { 0 } state IDLE { int m() { super.rate() } } //~ abstract-not-implemented
int rate() { 0 } state OFF { int m() { super.noise() } } //~ abstract-not-implemented
"""


@pytest.mark.parametrize("members", SUPER_CASES.strip().split("\n"))
def test_super_is_judged_by_the_states_of_this(members):
    assert_marked(f"{PARTLY_ABSTRACT}{members}\n}}", "statej")


def test_super_is_judged_in_the_states_that_a_subclass_adds():
    source = """abstract state class P { abstract int m(); state A { int m() { 1 } } }
      state class Q extends P { int m() { super.m() } } //~ abstract-not-implemented
      state class R extends Q { state B { } }"""
    assert_marked(source, "statej")
    assert_marked(source.split("//~", maxsplit=1)[0], "statej")
