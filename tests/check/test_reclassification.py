"""Roots, states, effects and the flow of `this`. Each line is checked as a member of the state `Wet`."""

import pytest
from markers import assert_marked

AROUND = """\
root class Clay { int weight; int fire() {Clay} { 0 } void look() ⟨{}, {Clay}⟩ { } void tap() { } { } }
root class Kiln { void heat() { this⇓Kiln } }
state class Soft extends Clay { int water; int knead() { water } }
state class Baked extends Clay { int glaze; }
state class Damp extends Soft { }
abstract state class Unfinished extends Clay { }
state class Wet extends Soft { int drip;
"""

CASES = """
int m() { this⇓Baked; glaze + weight }
int m() { this⇓Baked; drip } //~ member-not-in-state
int m() { glaze } //~ member-not-in-state
int m(Clay c) { c.glaze } //~ member-not-in-state
int m(Clay c) { c.fire(); drip } //~ member-not-in-state
int m(Clay c, Kiln k) { c.look(); k.heat(); drip }
int m(Clay c) { spawn(c.fire()); drip }
int m() { drip + fire() }
void m() { drip := fire() } //~ member-not-in-state
void m() { drip += fire() } //~ member-not-in-state
int n(int x) { x } int m() { n(fire()) } //~ member-not-in-state
int m(bool b) { if (b) this⇓Damp; water }
int m(bool b) { if (b) this⇓Damp; drip } //~ member-not-in-state
int m(bool b) { if (b) { this⇓Baked; return glaze } drip }
int m(bool b) { b || fire() > 0; drip } //~ member-not-in-state
void m(bool b) { while (b) { drip++; this⇓Baked } } //~ member-not-in-state
void m(bool b) { while (b) { drip++; this⇓Baked; this⇓Wet } drip++ }
int m() { while (true) { this⇓Baked; break } glaze }
void m(bool b) { for (; b; drip++) { if (b) { this⇓Baked; continue } } } //~ member-not-in-state
void m(bool b) { while (b) { while (b) { water++ } this⇓Damp } }
int m() { try { this⇓Baked; this⇓Wet; 1 } catch (Exception e) { drip } } //~ member-not-in-state
int m() { this⇓Damp; super.knead() }
int m() { this⇓Baked; super.knead() } //~ member-not-in-state
void a() { b() } void b() { a(); fire() } int m() { a(); drip } //~ member-not-in-state
void a() { b() } void b() { a() } int m() { a(); drip }
void m() { this⇓Kiln } //~ bad-reclassification
void m() { this⇓Unfinished } //~ bad-reclassification
void m() { this⇓Object } //~ bad-reclassification
void m() { this!!Baked(1) } //~ wrong-dialect
Baked m() { null } //~ state-class-as-type
void m() { new Baked[1] } //~ state-class-as-type
void m() {Baked} { } //~ effect-not-root
void m() ⟨{Clay}, {Clay}⟩ { } //~ effect-overlap
int m() ⟨{}, {}⟩ { drip } //~ missing-receive-effect
static void m() ⟨{}, {}⟩ { }
void m(Kiln k) {Clay} { k.heat() } //~ effect-exceeded
static void m(Clay c) ⟨{}, {}⟩ { c.tap() } //~ effect-exceeded
static int m() ⟨{}, {}⟩ { (new Baked).glaze } //~ effect-exceeded
static void s() {} {} } state class U extends Wet { static void s() {Kiln} { } //~ override-effect
void look() { fire() } //~ override-effect
void tap() { (new Kiln).heat() } //~ override-effect
int m() ⟨{Clay}, {}⟩ { 1 + (1 + fire()) } //~ statement-position
int m() ⟨{Clay}, {}⟩ { return fire() }
void m() { spawn((new Baked).glaze) }
void m(Clay c) { spawn((c := new Baked).glaze) } //~ member-not-in-state
Wet(Clay c) { c := this } void m() { spawn((new Wet(null)).drip) } //~ member-not-in-state
} class Plain extends Clay { //~ bad-hierarchy
} state class Stray { //~ bad-hierarchy
} root class Inner extends Soft { //~ bad-hierarchy
"""


@pytest.mark.parametrize("member", CASES.strip().split("\n"))
def test_rule(member):
    assert_marked(f"{AROUND}{member}\n}}")
