import io
from contextlib import redirect_stdout
from pathlib import Path

import pytest
from connections import AdapterInProcess, Process
from debugging import Debugger
from fickle.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples"
TAP = """\
root class Tap { int turns; void turn() { } }
state class Shut extends Tap {
  void turn() {
    turns++;
    this⇓Open;
    flow := Help.twice(3);
  }
}
state class Open extends Tap { int flow; }
class Help { static int twice(int n) {
  int[] pair := new int[2];
  pair[1] := n;
  2 * n } }
Tap tap := new Shut;
spawn(tap.turn());

tap.turn();
print(tap.turns);
"""
LOOP = "int sum;\nfor (int i := 0; i < 30000; i++)\n  sum += i;\nprint(sum);\nprint(1);\n"


@pytest.fixture
def debug(tmp_path):
    started = []

    def start(program, *more, name="a.fickle", is_process=False, **launch):
        if isinstance(program, str):
            (tmp_path / name).write_text(program, "utf-8")
            program = tmp_path / name
        started.append(
            Debugger(Process("dap") if is_process else AdapterInProcess(), program, *more, **launch)
        )
        return started[-1]

    yield start
    for one in started:
        one.ask("disconnect")
        if isinstance(one.connection, Process):
            assert one.connection.exit_status() == 0
        else:
            assert not one.connection.adapter.is_serving


def fickle(*arguments):
    with redirect_stdout(io.StringIO()) as printed:
        main([*map(str, arguments)])
    return printed.getvalue()


def test_stepping_in_over_out_and_back_in_a_threaded_program(debug):
    d = debug(TAP, is_process=True, stopOnEntry=True)
    assert (d.wait(), d.stop["reason"], d.offers["supportsStepBack"]) == (14, "entry", True)
    assert d.go("next", "next", "stepIn", "next") == [15, 17, 4, 5]
    assert d.threads() == ["thread 1 (main)", "thread 2 (spawn on line 15)"]
    assert d.show("Locals", "this") == {"<class>": "Shut", "turns": "1"}
    assert d.show("γ") == {"Tap": "-1 (may be re-classified by thread 1)"}
    assert d.go("next", "stepIn", "next", "next") == [6, 11, 12, 13]
    assert [frame["name"] for frame in d.frames()] == ["Help.twice", "Shut.turn", "main"]
    assert d.show("Locals", "pair") == {"[0]": "0", "[1]": "3"}
    assert [d.value(one) for one in ("pair[1]", "pair.length", "pair[2]")] == [
        "3",
        "2",
        "there is no `[2]` here",
    ]
    assert d.go("stepOut") == [6] and d.show("Locals") == {"this": "Open#1"}
    assert d.go("stepBack", "stepBack") == [6, 5] and d.show("Locals") == {"this": "Shut#1"}
    assert d.go("stepBack", "stepBack") == [4, 17] and d.show("γ") == {"Tap": "0"}
    assert d.go("continue") == [None] and (d.stop["exitCode"], d.output) == (0, "1\n")


def test_stepping_a_thread_that_must_wait_lets_the_others_go_first(debug):
    d = debug(TAP, [5], stopOnEntry=True)
    assert [d.wait(), *d.go("next", "next", "next")] == [14, 15, 17, 5]
    d.thread = 2
    assert d.go("stepIn") == [15]
    d.ask("setBreakpoints", source=d.source, breakpoints=[])
    assert d.go("stepIn") == [18] and d.value("tap.flow") == "6"


def test_breakpoints_move_to_a_statement_and_are_met_backwards_too(debug):
    d = debug(TAP, [3, 16, 19])
    assert [one.get("line") for one in d.placed] == [4, 17, None]
    met = [d.wait(), *d.go("continue")]
    assert sorted(met) == [4, 17] and d.stop["reason"] == "breakpoint"
    assert d.go("reverseContinue", "reverseContinue") == [met[0], 14] and d.stop["reason"] == "entry"
    assert d.go("continue", "continue") == met


def test_conditions_and_watches_test_a_class(debug):
    program = (
        TAP.partition("Tap tap")[0] + "var tap := new Shut; Tap none;\nfor (int i; i < 2; i++)\n  tap.turn();"
    )
    one = debug(program, [(16, "tap instanceof Open && tap.flow > 0"), (15, "tap instanceof Opne")])
    assert "there is no class `Opne`" in one.placed[1]["message"]
    assert (one.wait(), one.value("i")) == (16, "1")
    watches = ["tap instanceof Tap", "tap instanceof Shut", "none instanceof Object"]
    assert [one.value(watch) for watch in watches] == ["true", "false", "false"]
    assert "needs an object, not `1`" in one.value("i instanceof Tap")


def test_going_back_in_a_long_run(debug):
    d = debug(LOOP, [5])
    assert (d.wait(), d.output) == (5, "449985000\n")
    assert d.go("stepBack", "stepBack", "stepBack") == [4, 2, 3]
    assert d.show("Locals") == {"sum": str(449985000 - 29999), "i": "29999"}
    d.break_at(1)
    assert d.go("reverseContinue") == [1]


def test_breaking_on_a_change_of_class(debug):
    d = debug(TAP, [], ["reclassification"])
    assert (d.wait(), d.stop["text"]) == (5, "Shut#1 is about to become Open")
    assert d.go("continue") == [None]


def test_breaking_on_exceptions(debug):
    program = "class A { int m(int n) {\n 1 / n } }\n"
    program += "try { (new A).m(0) } catch (Exception e) {\n print(e) }\n(new A).m(0);"
    d = debug(program, [4], ["thrown", "uncaught"])
    assert (d.wait(), d.show("Locals")["n"]) == (2, "0")
    assert "division by zero" in d.ask("exceptionInfo", threadId=1)["description"]
    assert d.go("continue", "continue") == [4, 2] and d.stop["text"].startswith(
        "uncaught ArithmeticException"
    )
    assert d.go("continue") == [None] and d.stop["exitCode"] == 3


def test_a_saved_deadlock_is_replayed_and_wound_back(debug, tmp_path):
    program = EXAMPLES / "statej/philosophers-deadlock.statej"
    fickle("explore", program, "--save-schedule", tmp_path / "stuck.json")
    d = debug(program, schedule="stuck.json", cwd=str(tmp_path))
    assert d.wait() and d.stop["description"] == "Paused on deadlock"
    stuck = d.threads()
    assert len(stuck) > 1 and all("waits to call" in name for name in stuck)
    assert "not available" in d.show("Thread")["status"]
    assert all(d.go("stepBack", "stepBack")) and not all("waits" in name for name in d.threads())
    assert d.go("continue")[0] and d.threads() == stuck
    assert d.go("continue") == [None] and d.stop["exitCode"] == 3 and "deadlock" in d.output


@pytest.mark.parametrize(
    ("name", "verdict"), [("livelock.fickle", "hang"), ("statej/starvation.statej", "starvation")]
)
def test_a_saved_hang_or_starvation_stops_where_its_schedule_ends(debug, tmp_path, name, verdict):
    fickle("explore", EXAMPLES / name, "--starvation", "--save-schedule", tmp_path / "s.json")
    d = debug(EXAMPLES / name, schedule="s.json", cwd=str(tmp_path))
    assert d.wait() and d.stop["description"] == f"Paused on {verdict}"
    assert d.go("continue") == [None] and d.stop["exitCode"] == 3 and verdict in d.output


def test_an_idle_server_ends_well(debug):
    d = debug(EXAMPLES / "statej/idle-server.statej", mayWait=["Hatch.take"])
    assert d.wait() is None and d.stop["exitCode"] == 0 and d.output == "cooks soup\ncooks pie\n"


def test_a_marked_server_ends_well(debug):
    program = (EXAMPLES / "statej/idle-server.statej").read_text("utf-8")
    d = debug(program.replace("hatch.take()); }", "hatch.take()); } //~ may-wait"), name="a.statej")
    assert d.wait() is None and d.stop["exitCode"] == 0 and d.output == "cooks soup\ncooks pie\n"


def test_a_step_over_join_lets_the_other_threads_end(debug):
    d = debug(
        "int[] a := new int[1];\nspawn(for (int i := 0; i < 99; i++) a[0]++);\njoin();\nprint(a[0]);", [3]
    )
    assert d.wait() == 3 and d.go("next") == [4]
    assert d.go("continue") == [None] and d.output == "99\n"


def test_states_and_locks_are_shown(debug):
    program = (
        "state class L { L() { this!!HELD(2) }\n state HELD(int n) { void m() {\n n++ } } }\nnew L().m();"
    )
    d = debug(program, [3], name="a.statej")
    assert d.wait() == 3 and d.show("Locks") == {"L#1, held by thread 1": "L#1 in HELD"}
    assert d.show("Locals", "this") == {
        "<class>": "L",
        "<state>": "HELD",
        "<lock>": "held by thread 1",
        "n": "2",
    }


def test_mcl_under_loaders(debug):
    d = debug(EXAMPLES / "loaders/child-first/main.mcl", stopOnEntry=True)
    assert d.wait() == 3 and d.go("stepIn") == [1]
    assert d.frames()[0]["name"].startswith("Greeting@Guest.") and "guest" in d.frames()[0]["source"]["path"]


@pytest.mark.parametrize("seed", range(4))
def test_without_steps_a_seed_gives_the_run_that_it_gives_in_the_terminal(debug, tmp_path, seed):
    d = debug("spawn(print(1); print(2)); spawn(print(3); print(4));\nprint(5); print(6);", [2], seed=seed)
    assert d.wait() == 2 and d.go("continue") == [None]
    assert d.output == fickle("run", tmp_path / "a.fickle", "--seed", seed)


def test_an_endless_run_can_be_paused_and_a_spinning_call_stepped_over(debug):
    d = debug(
        "class F { bool b; void spin() { while (b) { } } }\n"
        "F f := new F;\nspawn(f.b := false);\nf.spin();\nwhile (true) { }",
        is_process=True,
        stopOnEntry=True,
    )
    assert [d.wait(), *d.go("next", "next", "next")] == [2, 3, 4, 5]
    d.ask("continue", threadId=1)
    assert d.request("stackTrace", threadId=1)["message"] == "the program is not stopped"
    assert d.go("pause") == [5]


@pytest.mark.parametrize(
    ("program", "launch", "said"),
    [
        ("1 + true", {}, "type-mismatch"),
        ("class A { }", {}, "nothing to run"),
        ("m()", {"name": "a.sharing"}, "cannot be debugged"),
        (Path("gone.fickle"), {}, "there is no file"),
        ("1", {"schedule": "gone.json"}, "there is no file"),
        (
            "1",
            {
                "schedule": {
                    "format": "fickle-schedule",
                    "version": 1,
                    "verdict": "stuck",
                    "sync": True,
                    "turns": [],
                }
            },
            "no longer fits",
        ),
        ("1", {"mayWait": ["A.b"]}, "there is no class `A`"),
        ("1", {"mayWait": [1]}, "a list of names"),
        ("1", {"seed": "x"}, "`seed` has the wrong type"),
    ],
)
def test_a_launch_that_cannot_work_says_why(debug, program, launch, said):
    d = debug(program, **launch)
    assert not d.launched["success"] and said in d.launched["message"]
    assert d.request("no-such")["message"] == "there is no request `no-such`"


THREADS = "int a := 1;\nspawn(\n  print(1);\n  print(2));\nprint(3);\nprint(4);"


@pytest.mark.parametrize("seed", range(4))
def test_a_detour_into_the_past_does_not_change_the_run(debug, tmp_path, seed):
    d = debug(THREADS, [3], seed=seed)
    assert [d.wait(), *d.go("stepBack")] == [3, 2] and d.thread == 1
    assert d.go("reverseContinue") == [1]
    d.output = ""
    assert d.go("continue", "continue") == [3, None]
    assert d.output == fickle("run", tmp_path / "a.fickle", "--seed", seed)


def test_a_step_off_the_end_of_a_thread_stops_once_in_the_next(debug):
    d = debug(THREADS, stopOnEntry=True)
    assert [d.wait(), *d.go(*["next"] * 6)] == [1, 2, 5, 6, 3, 4, None]


def test_a_breakpoint_stays_in_its_statement_and_its_method(debug):
    d = debug(
        "class A {\n A next; void f() { }\n void g() {\n print(1 +\n 2)\n }\n}\n(new A).g();", [2, 5, 6]
    )
    assert [one.get("line") for one in d.placed] == [None, 4, None] and d.wait() == 4
    assert d.request("evaluate", expression="next.next")["message"] == "`null` has no `next`"


def test_threads_and_objects_have_the_names_of_the_program(debug):
    program = """state class Bell { state STILL { } state RUNG { void hear() { } } }
    class Ear { Bell bell; void run() { bell.hear() } }
    Ear ear = new Ear; ear.bell = new Bell; spawn(ear);"""
    d = debug(program, name="a.statej")
    d.wait()
    (waiting,) = d.threads()
    assert waiting.startswith("thread 2 (Ear.run): waits to call hear on ear.bell (Bell#2)")
