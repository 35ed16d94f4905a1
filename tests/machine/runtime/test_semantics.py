import pytest
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore.explorer import explore
from programs import linked, outcome

CLASSES = """\
root class Ice { int grams := 5; int melt() { 0 } String tell(int n) { "ice" } }
state class Solid extends Ice { int edges := 6; int melt() { grams--; edges := 1; this⇓Slush; 1 } }
state class Slush extends Solid { String tell(int n) { grams + "/" + edges } }
class Tool {
  int n; bool flag;
  static int say(int n) { print(n); n }
  int down(int n) { if (n == 0) 0; else down(n - 1) }
  int deep(int n) { if (n == 0) 0; else 1 + deep(n - 1) }
}
"""


@pytest.mark.parametrize(
    ("main", "printed", "verdict"),
    [
        ("print(2147483647 + 1); print(-7 / 2); print(-7 % 2); 65536 * 65536", "-2147483648|-3|-1|0", "ok"),
        ("int x := 1; print(x + (x := 5) + x++ + x); x += x += 1", "17|13", "ok"),
        ('1 + 2 + "" + 1 + null + new Tool + (new Tool).flag', "31nullTooltrue", "ok"),
        ("false && Tool.say(1) > 0 || Tool.say(2) > 0", "2|true", "ok"),
        ("Ice ice := new Solid; ice.tell(ice.melt())", "4/6", "ok"),
        ("Tool tool; tool.n := Tool.say(1)", "1", "exception"),
        ("int[] a := new int[2]; int i; a[i++] += 3; print(a[0] + i); a[2]", "4", "exception"),
        ("for (int i; i < 5; i++) { try { if (i == 1) continue; print(6 / (2 - i)) } "
         "catch (ArithmeticException e) { break } }", "3", "ok"),
        ('try { throw new Exception("m") } catch (RuntimeException e) { } '
         "catch (Exception e) { print(e.getMessage()) }", "m", "ok"),
        ("assert 1 > 2; print(1)", "", "assertion"),
        ("(new Tool).down(200000)", "0", "ok"),
        ("(new Tool).deep(99000)", "99000", "ok"),
        ("(new Tool).deep(100001)", "", "incomplete"),
        (" + ".join(["1"] * 10_000), "10000", "ok"),
    ],
    ids=lambda value: value[:40],
)  # fmt: skip
def test_run(main, printed, verdict):
    assert outcome(linked(CLASSES + main)) == (printed, verdict)


def explored(source, dialect="fickle", **options):
    result = explore(image_of(linked(source, dialect)), **options)
    return result.verdict, ["".join(lines) for lines in result.outputs]


@pytest.mark.parametrize(
    ("effect", "outputs"),
    [("⟨{Pen}, {}⟩", ["aabb", "bbaa"]), ("⟨{}, {Pen}⟩", ["aabb", "abab", "abba", "baab", "baba", "bbaa"])],
)
def test_gamma_excludes_only_calls_that_may_reclassify(effect, outputs):
    pen = f"root class Pen {{ void write(String s) {effect} {{ print(s); print(s) }} }}"
    assert explored(pen + 'Pen p := new Pen; spawn(p.write("a")); p.write("b");') == ("ok", outputs)


def test_gamma_is_given_back_on_an_exception():
    pen = "root class Pen { int leak(int n) {Pen} { 1 / n } }"
    assert explored(pen + "try { (new Pen).leak(0) } catch (Exception e) { } (new Pen).leak(1)") == (
        "ok",
        ["1"],
    )


def test_endless_programs():
    assert explored("while (true) print(1)") == ("ok", [])
    assert (
        explored("int[] a := new int[1]; spawn(while (true) a[0]++); while (true) a[0]++", max_states=50)[0]
        == "incomplete"
    )
    assert explored("int[] a := new int[1]; spawn(a[0] := 1); while (a[0] == 0) print(0)")[0] == "ok"


def test_a_waiting_thread_gives_up_its_lock_at_every_depth():
    latch = """state class Latch {
      void run() { print(1); inner(); print(3) }  void inner() { through() }
      state SHUT { void lift() { print(2); this!!UP } }  state UP { void through() { } } }"""
    assert explored(latch + "spawn(new Latch()).lift();", "statej") == ("ok", ["123", "213"])


def test_a_seed_fixes_the_run_and_seeds_differ():
    program = linked("spawn(print(1)); spawn(print(2)); print(3);")
    runs = [outcome(program, seed=seed) for seed in range(20)]
    assert runs == [outcome(program, seed=seed) for seed in range(20)] and len(set(runs)) > 2


@pytest.mark.parametrize(
    ("call", "constructor", "verdict"),
    [
        ("run()", "this!!SET", "deadlock"),
        ("spawn(this)", "throw null", "deadlock"),
        ("spawn(this)", "this!!SET", "ok"),
    ],
)
def test_an_abstract_method_is_not_available_before_a_state_is_set(call, constructor, verdict):
    source = f"""abstract class Early {{ Early() {{ {call} }} abstract void run(); }}
      state class Late extends Early {{ Late() {{ {constructor} }} state SET {{ void run() {{ }} }} }}
      try {{ new Late() }} catch (RuntimeException e) {{ }}"""
    assert outcome(linked(source, "statej"))[1] == explored(source, "statej")[0] == verdict
