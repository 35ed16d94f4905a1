"""Each rule for protocols is needed: the checker without it accepts a program that gets stuck."""

from typing import NamedTuple
from unittest.mock import patch

import pytest
from cursors import at_cursor
from fickle.check.effects.summaries import summarise
from fickle.check.failures.classes import Difference
from fickle.check.model.origins import Kind
from fickle.check.rules import loops, origins, overriding, targets
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore.explorer import explore
from fickle.syntax import nodes as n
from programs import linked

GATES = """
root class Gate {
  Gate next;
  int lower() ⇓Down { this⇓Down; 0 }
  void lift() ⇓Up { this⇓Up }
  bool toss(bool up) ⇓Up else Down { if (up) { this⇓Up; true } else { this⇓Down; false } }
}
state class Up extends Gate { int height; void raise(int by) { height += by } }
state class Down extends Gate { int depth; }
class Ruler { static int read(Gate⇓Up g, int n) { g.height } }
"""


class Rule(NamedTuple):
    """A program that is refused with `code`, unless the checker's function `name` is `replacement`."""

    name: str
    replacement: object
    code: str
    program: str


def nothing(*_):
    return None


def no_assignments(*_):
    return {}


def overlooking(difference, first_difference=overriding.first_difference):
    return lambda *given: None if (found := first_difference(*given)) is difference else found


def without_origins(way, knowledge=loops._knowledge):
    return knowledge((*way[:2], {}))


def no_targets_for_new(c, node, *rest):
    return () if isinstance(node, n.NewObject) else targets.targets_of_call(c, node, *rest)


def summary_without_overriders(method, result, overriders):
    return summarise(method, result, [])._replace(effect=summarise(method, result, overriders).effect)


def deciding(body):
    return Rule(
        "rules.kept_promises._tails",
        lambda *_: [],
        "broken-promise",
        f"class K {{ bool m(Gate g) g⇓Up else Down {{ {body} }} }}"
        "Gate g := new Down; if (new K.m(g)) g.height else g.depth",
    )


RULES = {
    "an argument has its parameter's state": Rule(
        "rules.calls.argument_in_state", nothing, "wrong-state", "Ruler.read(new Down, 0)"
    ),
    "later arguments weaken an argument": Rule(
        "rules.state_types.class_at_call",
        lambda c, node, cls, *_: cls,
        "wrong-state",
        "var g := new Up; Ruler.read(g, g.lower())",
    ),
    "later arguments weaken a receiver": Rule(
        "rules.targets.first_loss", nothing, "member-not-in-state", "var g := new Up; g.raise(g.lower())"
    ),
    "a top-level argument is at its root among threads": Rule(
        "rules.receivers.is_among_threads",
        nothing,
        "wrong-state",
        "var g := new Up; spawn(g.lower()); Ruler.read(g, 0)",
    ),
    "a body's value has the result's state": Rule(
        "rules.state_types.result_in_state",
        nothing,
        "wrong-state",
        "class K { Gate⇓Up m() { new Down } } new K.m().height",
    ),
    "a returned value has the result's state": Rule(
        "rules.control.result_in_state",
        nothing,
        "wrong-state",
        "class K { Gate⇓Up m() { return new Down } } new K.m().height",
    ),
    "an overrider keeps a parameter's state": Rule(
        "rules.overriding.first_difference",
        overlooking(Difference.PARAMETER_STATE),
        "override-signature",
        "class K { void m(Gate g) { } } class L extends K { void m(Gate⇓Up g) { g.height } }"
        "K k := new L; k.m(new Down)",
    ),
    "an overrider keeps the result's state": Rule(
        "rules.overriding.first_difference",
        overlooking(Difference.RESULT_STATE),
        "override-signature",
        "class K { Gate⇓Up m() { new Up } } class L extends K { Gate m() { new Down } }"
        "K k := new L; k.m().height",
    ),
    "an overrider keeps a promise": Rule(
        "rules.overriding.weakened_promise",
        nothing,
        "override-signature",
        "class K { void m(Gate g) g⇓Up { g.lift() } } class L extends K { void m(Gate g) g⇓Gate { } }"
        "K k := new L; Gate g := new Down; k.m(g); g.height",
    ),
    "a body keeps a promise about a parameter": Rule(
        "rules.kept_promises.keeps_promises",
        nothing,
        "broken-promise",
        "class K { void m(Gate g) g⇓Up { } } Gate g := new Down; new K.m(g); g.height",
    ),
    "the tail true is checked": deciding("true"),
    "the tail false is checked": deciding("g.lift(); false"),
    "any other tail is checked": deciding("!g.toss(false)"),
    "a returned tail is checked": deciding("if (1 > 0) return true; g.toss(true)"),
    "a body does not assign a subject": Rule(
        "rules.kept_promises.assignments_in",
        no_assignments,
        "bad-promise",
        "class K { void m(Gate g) g⇓Up { g := new Down; g.lift() } }Gate g := new Down; new K.m(g); g.height",
    ),
    "nothing is learnt of a variable that a later argument assigns": Rule(
        "rules.promises.assignments_in",
        no_assignments,
        "member-not-in-state",
        "class K { void m(Gate g, Gate h) g⇓Up { g.lift() } }"
        "Gate g := new Down; new K.m(g, g := new Down); g.height",
    ),
    "outcomes that are not used are joined": Rule(
        "rules.promises.meet",
        lambda c, ways, *_: ways[0],
        "member-not-in-state",
        "Gate g := new Up; g.toss(false); g.height",
    ),
    "an origin meets itself": Rule(
        "rules.known.meeting",
        nothing,
        "member-not-in-state",
        "var g := new Up; var h := g; h.lower(); g.height",
    ),
    "an unknown origin meets any": Rule(
        "model.origins.Origin.may_meet",
        lambda one, other: one.is_given and other.is_given,
        "member-not-in-state",
        "var g := new Up; g.next := g; g.next.lower(); g.height",
    ),
    "two parameters meet": Rule(
        "model.origins.Origin.may_meet",
        lambda one, other: Kind.UNKNOWN in (one.kind, other.kind),
        "member-not-in-state",
        "class K { int m(Gate⇓Up g, Gate h) { h.lower(); g.height } } var g := new Up; new K.m(g, g)",
    ),
    "a join unites origins": Rule(
        "rules.flow.join_held",
        lambda ways: ways[0],
        "member-not-in-state",
        "var g := new Up; Gate h; if (1 < 0) h := new Up else h := g; h.lower(); g.height",
    ),
    "a loop is typed until origins settle": Rule(
        "rules.loops._knowledge",
        without_origins,
        "member-not-in-state",
        "var g := new Up; Gate h := new Up; for (int i := 0; i < 2; i++) { h.lower(); g.height; h := g }",
    ),
    "a variable that a try block assigns is unknown in a handler": Rule(
        "rules.exceptions.held_at_handler",
        lambda before, *_: before,
        "member-not-in-state",
        "var g := new Up; Gate h; try { h := g; 1 / 0 } catch (Exception e) { h.lower(); g.height }",
    ),
    "a handler is weakened by its block's targets": Rule(
        "rules.known.first_loss",
        nothing,
        "member-not-in-state",
        "var g := new Up; try { g.lower(); 1 / 0 } catch (Exception e) { g.height }",
    ),
    "a caught exception is unknown": Rule(
        "rules.exceptions.hold_caught",
        lambda c, local, _: origins.hold(c, local, None),
        "member-not-in-state",
        'root class Alarm extends RuntimeException { Alarm() { super("") } void mute() { this⇓Alarm } }'
        "state class Loud extends Alarm { int volume; }"
        "var a := new Loud; try { throw a } catch (Alarm e) { e.mute(); a.volume }",
    ),
    "a method that returns an older object is not creating": Rule(
        "program.summarise",
        lambda *given: summarise(*given)._replace(is_creating=True),
        "member-not-in-state",
        "class K { Gate m(Gate g) { g } } var g := new Up; new K.m(g).lower(); g.height",
    ),
    "an overrider can stop a method from being creating": Rule(
        "program.summarise",
        summary_without_overriders,
        "member-not-in-state",
        "class K { Gate m(Gate g) { new Up } } class L extends K { Gate m(Gate g) { g } }"
        "K k := new L; var g := new Up; k.m(g).lower(); g.height",
    ),
    "targets cover overriders, even under a written effect": Rule(
        "program.summarise",
        summary_without_overriders,
        "member-not-in-state",
        "class K { void m(Gate g) {Gate} { } } class L extends K { void m(Gate g) { g.lower() } }"
        "K k := new L; var g := new Up; k.m(g); g.height",
    ),
    "a constructor has targets": Rule(
        "rules.flow.targets_of_call",
        no_targets_for_new,
        "member-not-in-state",
        "class K { K(Gate g) { g.lower() } } var g := new Up; new K(g); g.height",
    ),
}


@pytest.mark.parametrize("title", RULES)
def test_rule_is_needed(title):
    rule = RULES[title]
    analysis, path, _ = at_cursor(GATES + rule.program)
    errors = [found.code for found in analysis.diagnostics(path) if found.severity.value == "error"]
    assert errors == [rule.code]
    with patch(f"fickle.check.{rule.name}", rule.replacement):
        assert explore(image_of(linked(GATES + rule.program))).verdict == "stuck"
