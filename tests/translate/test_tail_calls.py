"""A self call in last position reuses its frame, on the machine and in Java; no other call does."""

import pytest
from java_runs import link_text, run_in_java
from programs import linked, outcome

METHODS = """
  bool any(int n) { n == 0 || any(n - 1) }
  bool all(int n) { return n > 0 && (n < 0 || (int less := n - 1; all(less))) }
  void bare(int n) { if (n > 0) { bare(n - 1); return; } print("bare") }
  void late(int n) { while (true) { if (n > 0) late(n - 1) else print("late"); { return } } }
  int again(int n) { try { 7 / (if (n > 0) 0 else 1) } catch (RuntimeException e) { again(n - 1) } }
"""
MAIN = "print(d.any({0})); print(d.all({0})); d.bare({0}); d.late({0}); print(d.again({0}));"
PRINTED = "true|false|bare|late|7"
CLASSES = {
    "fickle": f"class Down {{ {METHODS} }}",
    "statej": f"state class Down {{ state ON {{ {METHODS} }} }}",
}
NOT_LAST = """class Up {
  bool left(int n) { n == 0 || (left(n - 1) && (print(n); true)) }
  void guarded(int n) { try { if (n == 0) throw null; guarded(n - 1); return } catch (Exception e) {
    print(n); if (n < 2) throw null } }
  int outer(int n) { try { try { 1 / 0 } catch (Exception e) { if (n == 0) throw null; outer(n - 1) } }
    catch (Exception e) { if (n < 2) throw null; n } }
  int valued(int n) { if (n > 0) valued(n - 1); return n }
  void after(int n) { try { 1 / 0 } catch (Exception e) { if (n > 0) after(n - 1) } print(n) }
}
Up u := new Up; u.left(2); u.guarded(2); print(u.outer(3)); print(u.valued(3)); u.after(1);"""
NOT_LAST_PRINTED = "1|2|0|1|2|2|3|0|1"


def program(dialect, depth):
    return f"{CLASSES[dialect]} Down d := new Down; {MAIN.format(depth)}"


@pytest.mark.parametrize("dialect", CLASSES)
def test_on_the_machine(dialect, monkeypatch):
    monkeypatch.setattr("fickle.machine.runtime.calls.MAX_CALL_DEPTH", 10)
    assert outcome(linked(program(dialect, 50), dialect)) == (PRINTED, "ok")
    assert outcome(linked(NOT_LAST, dialect)) == (NOT_LAST_PRINTED, "ok")


def test_in_java(tmp_path):
    schemes = [("fickle", "notify"), ("statej", "notify"), ("statej", "fifo")]
    programs = [(link_text(tmp_path / (d + w), program(d, 10_000_000), d), w) for d, w in schemes]
    programs.append((link_text(tmp_path / "up", NOT_LAST), "notify"))
    runs = [(run.status, "|".join(run.out.split())) for run in run_in_java(tmp_path / "java", programs)]
    assert runs == [(0, PRINTED)] * 3 + [(0, NOT_LAST_PRINTED)]
