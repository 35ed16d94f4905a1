"""Classic exercises and corner cases, each with and without the reductions."""

import pytest
from cursors import at_cursor
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore.explorer import explore
from fickle.project.linking import link
from fickle.source.dialect import Dialect
from programs import linked


def found(source, dialect="fickle", **options):
    image = image_of(linked(source, dialect))
    plain, reduced = explore(image, takes_short_cuts=False, **options), explore(image, **options)
    for part in ("verdict", "outputs", "unreached", "may_starve", "excused"):
        assert getattr(plain, part) == getattr(reduced, part)
    return reduced


def mutex(enter, leave="want[me] := 0"):
    return f"""
class Mutex {{
  int[] want; int turn, inside;
  Mutex() {{ want := new int[2] }}
  void use(int me, int you) {{ while (true) {{ {enter}; inside := me; assert inside == me; {leave} }} }}
}}
Mutex m := new Mutex(); spawn(m.use(0, 1)); spawn(m.use(1, 0));
"""


DEKKER = """want[me] := 1;
while (want[you] == 1) { if (turn == you) { want[me] := 0; while (turn == you) { } want[me] := 1 } }"""


@pytest.mark.parametrize(
    ("source", "verdict"),
    [
        (mutex("want[me] := 1; turn := you; while (want[you] == 1 && turn == you) { }"), "ok"),
        (mutex("turn := you; want[me] := 1; while (want[you] == 1 && turn == you) { }"), "assertion"),
        (mutex(DEKKER, "turn := you; want[me] := 0"), "ok"),
        (mutex("want[me] := 1; while (want[you] == 1) { }"), "hang"),
        (mutex("want[me] := 1; while (true) { if (want[you] == 0) break }"), "hang"),
        (mutex("want[me] := 1; while (want[you] == 1) { want[me] := 0; want[me] := 1 }"), "ok"),
    ],
    ids=["peterson", "peterson-swapped", "dekker", "flags", "flags-with-break", "polite"],
)
def test_mutual_exclusion(source, verdict):
    assert found(source).verdict == verdict


CELL = """
class Cell { int v; void ever() { ever() } bool await() { while (true) { if (v == 0) return true } false } }
"""
RACE = CELL + "Cell c := new Cell; spawn(c.v := 1);"


def test_a_loop_counts_if_some_run_returns_from_it():
    [failure] = found(RACE + "c.await(); c.ever();").failures
    assert [(one.thread, one.in_loop, one.depth) for one in failure.caught] == [(1, True, 1)]


def test_it_is_a_hang_if_only_some_runs_can_end():
    [failure] = found(RACE + "if (c.v == 1) c.ever();").failures
    assert (failure.verdict, failure.caught) == ("hang", ())
    assert found(RACE + "c.ever();").verdict == "ok"


def test_a_loop_that_no_run_leaves_is_a_hang():
    [failure] = found(RACE + "spawn(while (true) { }); while (c.v < 2) { }").failures
    assert [(one.thread, one.is_never_left) for one in failure.caught] == [(1, True)]
    [failure] = found(RACE + "while (c.v == 1) { }").failures
    assert [(one.thread, one.is_never_left) for one in failure.caught] == [(1, False)]


def test_endless_outputs_give_the_shortest():
    result = found(RACE + 'while (c.v == 0) print("wait"); print("go");')
    assert (result.verdict, result.outputs_complete) == ("ok", False)
    assert result.outputs[:2] == [("go",), ("wait", "go")]


def test_all_gives_one_failure_for_each_place():
    source = RACE + "spawn(c.v := 2; print(0); assert false); assert c.v != 2; print(1 / c.v);"
    verdicts = [failure.verdict for failure in found(source, finds_all=True).failures]
    assert sorted(verdicts) == ["assertion", "assertion", "exception"]


def test_a_constructor_that_lets_this_out_is_seen_half_done():
    source = """
class Shelf { Jar jar; }
class Jar { int full; Jar(Shelf s) { s.jar := this; full := 1 } }
Shelf s := new Shelf; spawn(new Jar(s)); while (s.jar == null) { } print(s.jar.full);
"""
    assert found(source).outputs == [("0",), ("1",)]


def test_a_field_is_not_frozen_because_its_reader_ran_ahead():
    source = """
class Cell { int v; }
Cell go := new Cell, c := new Cell;
spawn(while (go.v == 0) { } c.v := 1); spawn(go.v := 1; assert c.v == 0);
"""
    assert found(source).verdict == "assertion"


def test_a_thread_that_computes_for_ever_puts_no_other_off():
    assert found(CELL + "spawn(while (true) { }); spawn((new Cell).ever()); spawn(assert false);").failures


def test_overlapping_calls_starve_one_that_waits_for_gamma():
    source = """
root class Door { void look() ⟨{}, {Door}⟩ { } void shut() {Door} { this!!Shut } }
state class Shut extends Door { }
Door d := new Shut;
for (int i := 0; i < 2; i++) spawn(while (true) d.look());
while (true) d.shut();
"""
    assert found(source).verdict == "ok"
    assert found(source, starvation=True).verdict == "starvation"


TOKEN = "state class Token { state OUT { void put() { this!!IN } } state IN { void take() { this!!OUT } } }"


def worker(name, body):
    return (
        f"class {name} {{ Token a, b; {name}(Token x, Token y) {{ a = x; b = y }} void run() {{ {body} }} }}"
    )


def test_a_thread_that_can_move_again_and_again_does_not_starve():
    source = TOKEN + worker("User", "while (true) { a.put(); a.take() }")
    source += "Token t = new Token; spawn(new User(t, t)); spawn(new User(t, t));"
    assert found(source, "statej", starvation=True).verdict == "ok"


def test_an_idle_server_is_told_from_a_circular_wait():
    start = "Token s = new Token, t = new Token; spawn(new W(s, t)); spawn(new W(t, s));"
    server = TOKEN + worker("W", "while (true) { a.take(); print(1) }") + start + "s.put();"
    assert found(server, "statej").suggested_mark.methods == ("Token.take",)
    assert found(server, "statej", may_wait=("Token.take",)).outputs == [("1",)]
    circle = found(
        TOKEN + worker("W", "while (true) { a.put(); b.put(); b.take(); a.take() }") + start, "statej"
    )
    assert (circle.verdict, circle.suggested_mark) == ("deadlock", None)


def test_a_deep_deadlock_is_found_early_and_shortened():
    source = TOKEN + worker("W", "while (true) { a.put(); b.put(); b.take(); a.take() }")
    source += """Token[] ts = new Token[14];
for (int i = 0; i < 14; i++) ts[i] = new Token;
for (int i = 0; i < 14; i++) spawn(new W(ts[i], ts[(i + 1) % 14]));"""
    [failure] = explore(image_of(linked(source, "statej")), max_states=20_000).failures
    assert failure.verdict == "deadlock" and len(failure.turns) <= 1 + 2 * 14


def test_threads_that_run_equal_objects_are_interchangeable():
    source = TOKEN + worker("W", "while (true) { a.put(); a.take(); b.put(); b.take() }")
    source += "Token s = new Token, t = new Token; for (int i = 0; i < 12; i++) spawn(new W(s, t));"
    assert explore(image_of(linked(source, "statej")), max_states=1_000).verdict == "ok"


@pytest.mark.parametrize(
    "wait",
    [
        "while (c.v == 1) { } 1 / zero",
        "c.await(); 1 / zero",
        "try { while (c.v == 1) { } 1 / zero } catch (ArithmeticException e) { 1 / zero }",
    ],
    ids=["condition", "return", "thrown-twice"],
)
def test_a_loop_counts_although_the_step_that_leaves_it_then_throws(wait):
    source = RACE + f"int zero := 0; try {{ {wait}; }} catch (ArithmeticException e) {{ }} c.ever();"
    assert found(source).verdict == "hang"


@pytest.mark.parametrize("leave", ["1 / zero", "none.poll(0, null)"])
def test_an_exception_is_a_way_out(leave):
    source = f"""
class Poller extends Cell {{
  int poll(int zero, Poller none) {{ while (true) {{ if (v == 0) {{ {leave}; }} }} 0 }}
}}
Poller p := new Poller; spawn(p.v := 1); try {{ p.poll(0, null); }} catch (Exception e) {{ }} p.ever();
"""
    assert found(CELL + source).verdict == "hang"
    assert found(CELL + source.replace("v == 0", "v == 2")).verdict == "ok"


@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        ("while (true) { }", "ok"),
        ("for (;;) { while (v == 0) break; }", "ok"),
        ("while ((true)) { if (v == 1) continue; }", "ok"),
        ("while (1 < 2) { }", "hang"),
        ("while (true) { if (v == 1) break; }", "hang"),
        ("while (true) { while (v == 1) return; }", "hang"),
        ("while (v == 0) { //~ may-wait\n}", "ok"),
        ("while (v == 0) {\nv := 0 //~ may-wait\n}", "hang"),
        ("go()", "ok"),
        ("if (v == 0) this.go() else go()", "ok"),
        ("if (v == 0) { go(); return; } go()", "ok"),
        ("if (v == 1) { while (true) { } } go()", "ok"),
        ("if (v == 0) go()", "hang"),
        ("if (v == 1) return; go()", "hang"),
        ("Job same := this; if (v == 0) same.go()", "hang"),
        ("if (v == 0) (new Server).go()", "ok"),
        ("//~ may-wait\nif (v == 0) go()", "ok"),
    ],
)
def test_which_loops_have_a_way_out(body, verdict):
    source = f"class Server {{ void go() {{ go() }} }}\nclass Job {{ int v; void go() {{ {body} }} }}\n"
    assert found(source + "(new Job).go();").verdict == verdict


def test_the_bodies_of_all_states_make_one_loop():
    source = """state class Lamp {
  state ON { void blink() { this!!OFF; blink() } }
  state OFF { void blink() { this!!ON; blink() } }
  state BROKEN { }
}
(new Lamp).blink();"""
    assert found(source, "statej").verdict == "ok"
    assert found(source.replace("BROKEN { }", "BROKEN { void blink() { } }"), "statej").verdict == "hang"


LAMPS = """state class Lamp { state ON { void blink() { blink() } } }
state class Cheap extends Lamp { state BROKEN { void blink() { } } }
state class Mended extends Cheap { state BROKEN { void blink() { blink() } } }
"""


@pytest.mark.parametrize(("cls", "verdict"), [("Lamp", "ok"), ("Cheap", "hang"), ("Mended", "ok")])
def test_the_class_of_the_receiver_decides_which_bodies_make_the_loop(cls, verdict):
    assert found(LAMPS + f"Lamp lamp = new {cls}; lamp.blink();", "statej").verdict == verdict


@pytest.mark.parametrize("choice", ["==", "!="])
def test_one_body_starves_a_thread_only_on_a_receiver_that_has_a_way_out(choice):
    source = f"""class Cell {{ int v; void run() {{ v = 1 }} }}
class Flicker {{ int v; void run() {{ while (true) {{ v = 1; v = 0 }} }} }}
state class Lamp {{
  state ON {{ void blink(Flicker f) {{ if (f.v == 1) wear(); blink(f) }} void wear() {{ }} }}
}}
state class Cheap extends Lamp {{
  state ON {{ void wear() {{ this!!BROKEN }} }}
  state BROKEN {{ void blink(Flicker f) {{ }} }}
}}
Cell c = new Cell; spawn(c); Lamp lamp = new Lamp;
if (c.v {choice} 0) lamp = new Cheap;
while (c.v == 0) {{ }}
lamp.blink(spawn(new Flicker));"""
    assert found(source, "statej", starvation=True).verdict == "starvation"


def test_a_caught_thread_is_followed_only_through_the_states_of_the_search():
    # The short threads pile up without bound in the orders that the search skips.
    source = CELL + "Cell c := new Cell; spawn(while (true) { spawn(1); c.v := 0 }); while (c.v == 0) { }"
    [failure] = explore(image_of(linked(source)), max_states=1_000).failures
    assert (failure.verdict, [one.thread for one in failure.caught]) == ("hang", [1])


def test_none_of_several_equal_threads_is_caught_because_another_moves_for_it():
    source = CELL + "Cell c := new Cell; for (int i := 0; i < 3; i++) spawn(while (true) c.v := 0);"
    assert found(source).verdict == "ok"


def test_a_loop_starves_a_thread_only_if_it_stays_inside():
    flicker = CELL + "Cell c := new Cell; spawn(while (true) { c.v := 1; c.v := 0 });"
    [failure] = found(flicker + "while (true) c.await();", starvation=True).failures
    assert [(one.thread, one.in_loop, one.depth) for one in failure.caught] == [(1, True, 1)]
    counting = "while (true) for (int i := 0; i < 2; i++) c.v;"
    assert found(flicker + counting, starvation=True).verdict == "ok"


def test_a_mark_on_a_spawn_excuses_only_that_thread():
    source = TOKEN + worker("W", "a.take()") + "Token t = new Token;\nspawn(new W(t, t)); //~ may-wait\n"
    assert found(source, "statej").verdict == "ok"
    assert found(source + "spawn(new W(t, t));", "statej").verdict == "deadlock"
    assert found(source + "join();", "statej").verdict == "deadlock"
    assert found(source + "join(); //~ may-wait", "statej").verdict == "ok"


def test_joining_a_thread_that_never_ends_is_a_hang():
    [failure] = found("spawn(while (true) { }); join();").failures
    assert [(one.thread, one.in_loop) for one in failure.caught] == [(1, False)]


def test_a_call_on_an_array_is_stuck_when_it_is_run_despite_the_error():
    analysis, path, _ = at_cursor("int[] a := new int[1]; spawn(a.m()); a.m()", Dialect.FICKLE)
    assert explore(image_of(link(analysis, path))).verdict == "stuck"


def test_threads_from_different_spawns_are_interchangeable():
    tally = "class T { int n; void add() { for (int i := 0; i < 2; i++) n := n + 1 } } T t := new T;"
    starts = "for (int i := 0; i < 3; i++) spawn(t.add());", "spawn(t.add());" * 3
    looped, written_out = (explore(image_of(linked(tally + start))) for start in starts)
    assert (written_out.verdict, written_out.states) == ("ok", looped.states)
    source = TOKEN + worker("W", "while (true) { a.put(); a.take(); b.put(); b.take() }")
    source += "Token s = new Token, t = new Token;" + "spawn(new W(s, t));" * 12
    assert explore(image_of(linked(source, "statej")), max_states=1_000).verdict == "ok"


def test_a_thread_keeps_what_follows_its_call():
    source = "class T { int n; int set() { n := 1 } } T t := new T;"
    source += "spawn(t.set()); spawn(t.set(); print(2)); t.set()"
    assert found(source).outputs == [("1", "2"), ("2", "1")]
