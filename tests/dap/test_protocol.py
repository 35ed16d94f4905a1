"""Sessions in which every message is checked against the protocol's schema, which debugpy carries."""

import json
import signal
from importlib.metadata import distribution
from types import MappingProxyType

import pytest
from connections import AdapterInProcess, Process
from debugging import Debugger
from jsonschema import Draft4Validator
from tools import needs_unix

SCHEMA = "debugpy/_vendored/pydevd/_pydevd_bundle/_debug_adapter/debugProtocol.json"
DEFINITIONS = json.loads(distribution("debugpy").locate_file(SCHEMA).read_text("utf-8"))["definitions"]
COUNTER = """\
class C { int sum; int[] seen;
  void add(int i) {
    sum += i;
  } }
C c := new C; c.seen := new int[2];
for (int i := 0; i < 9; i++)
  c.add(i);
"""


class PlainClient(Debugger):
    declares = MappingProxyType({})

    def __init__(self, *arguments, **launch):
        self.heard = []
        super().__init__(*arguments, **launch)

    def receive(self):
        self.heard.append(super().receive())
        return self.heard[-1]


@pytest.fixture
def debug(tmp_path):
    started = []

    def start(program, *more, is_process=False, **launch):
        (tmp_path / "a.fickle").write_text(program, "utf-8")
        connection = Process("dap") if is_process else AdapterInProcess()
        started.append(PlainClient(connection, tmp_path / "a.fickle", *more, **launch))
        assert started[-1].launched["success"], started[-1].launched
        return started[-1]

    yield start
    for client in started:
        client.connection.close()
        for message in client.heard:
            name = message.get("event") or (message["command"] if message["success"] else "error")
            kind = name[0].upper() + name[1:] + message["type"].title()
            Draft4Validator({"$ref": f"#/definitions/{kind}", "definitions": DEFINITIONS}).validate(message)


def test_a_client_gets_only_what_it_declared(debug):
    client = debug(COUNTER, [3])
    client.wait()
    assert set(client.ask("evaluate", expression="seen")) == {"result", "variablesReference"}
    assert client.show("Locals", "this")["sum"] == "0"
    assert set(client.heard[-1]["body"]["variables"][-1]) == {"name", "value", "variablesReference"}
    assert not client.request("goto")["success"]


def test_threads_come_and_go_in_both_directions(debug):
    client = debug("print(0);\nspawn(\n  print(1));\n", [1, 3])
    assert [client.wait(), *client.go("continue", "reverseContinue")] == [1, 3, 1]
    assert client.threads() == ["thread 1 (main)"]
    assert client.go("continue", "continue") == [3, None]
    events = [one["body"] for one in client.heard if one.get("event") == "thread"]
    assert [one["reason"] for one in events if one["threadId"] == 2] == ["started", "exited"] * 2


@pytest.mark.parametrize("closes", [True, False])
@needs_unix
def test_an_interrupt_is_an_ordinary_end(debug, closes):
    client = debug(COUNTER, [3], is_process=True)
    client.wait()
    if closes:
        client.connection.process.stdin.close()
    client.connection.process.send_signal(signal.SIGINT)
    assert client.connection.exit_status() == 0


def test_step_over_a_call_that_reuses_its_frame(debug):
    program = "class C { int down(int n) {\n if (n == 0) return 0;\n return down(n - 1);\n} }\n"
    client = debug(program + "int r := new C().down(5000);\nprint(r);\n", [(3, "n >= 4999")])
    assert [client.wait(), *client.go("stepIn", "next")] == [3, 2, 3]
    assert client.go("next") == [6]


@pytest.mark.parametrize(
    ("head", "line"),
    [("if (i < 1\n && i < 2)", 2), ("while (i < 1\n && i < 2)", 2), ("for (; i < 1;\n i++)", 2)],
)
@pytest.mark.parametrize("body", [" {\n i++;\n}", "\n i++;"])
def test_a_breakpoint_in_a_head_stays_out_of_the_body(debug, head, line, body):
    client = debug(f"int i;\n{head}{body}\n", [3])
    assert client.placed[0]["line"] == client.wait() == line


def test_a_condition_holds_in_both_directions(debug):
    client = debug(COUNTER, [(3, "i % 3 == 1 && this != null && (sum >= seen[0] || 1 / 0 == 0)")])
    client.wait()
    seen = [client.go(way) and client.value("i") for way in ("continue", "continue", "reverseContinue")]
    assert seen == ["4", "7", "4"]
    assert client.value('"" + -7 / 2 + -7 % 2 + (2147483647 + 1)') == '"-3-1-2147483648"'


@pytest.mark.parametrize(
    ("condition", "line", "reason"),
    [
        ("i >", None, "`i >` is not one whole expression"),
        ("i = 1", None, "to compare, write `==`"),
        ("add(1)", None, "only names, fields, elements and operators"),
        ("j > 1", 3, "there is no `j` here"),
        ("i", 3, "it gives `0`, not `true` or `false`"),
        ("i == true", 3, "`0` cannot be compared with `true`"),
        ("1 / i > 0", 3, "divides by zero"),
    ],
)
def test_a_bad_condition_says_why(debug, condition, line, reason):
    client = debug(COUNTER, [(3, condition)])
    assert (client.wait(), client.placed[0]["verified"]) == (line, line is not None)
    assert reason in client.output


def test_reverse_stops_at_throws(debug):
    program = (
        "for (int i := 0; i < 2; i++)\n try {\n  print(i / 0);\n } catch (Exception e) {\n  print(i);\n }\n"
    )
    client = debug(program + "print(2);\n", [5, 7], ["thrown"])
    assert [client.wait(), *client.go(*["continue"] * 4)] == [3, 5, 3, 5, 7]
    assert client.go("reverseContinue", "reverseContinue") == [5, 3]
    assert (client.value("i"), client.ask("exceptionInfo", threadId=1)["breakMode"]) == ("1", "always")
    assert client.go("reverseContinue", "reverseContinue", "continue") == [5, 3, 5]
    assert client.value("i") == "0"
