import random
from contextlib import suppress

import pytest
from fickle.machine.compile.bodies import image_of
from fickle.machine.runtime import calls, schedulers, waiting_room
from fickle.machine.runtime.outcomes import Waiting
from fickle.machine.runtime.state import Machine
from fickle.source.limits import deep_recursion
from programs import linked, outcome

GATE = """state class Gate {
  int passed;
  state SHUT { void open() { this!!OPEN } }
  state OPEN { void run() { passed++; if (passed == CROWD) print("all") } }
}
Gate g = new Gate; for (int i = 0; i < CROWD; i++) spawn(g); g.open();"""
PEN = """root class Pen { int n; void write() {Pen} { n++; if (n == CROWD) print("all") } }
Pen p := new Pen; for (int i := 0; i < CROWD; i++) spawn(p.write());"""
CROWDS = pytest.mark.parametrize(
    ("source", "dialect"), [(GATE, "statej"), (PEN, "fickle")], ids=["lock", "γ"]
)


@CROWDS
def test_a_turn_does_not_ask_every_waiting_thread(source, dialect, monkeypatch):
    asked = []

    def counted(machine, thread):
        asked.append(thread)
        return calls.must_wait(machine, thread)

    for module in (schedulers, waiting_room):
        monkeypatch.setattr(module, "must_wait", counted)
    assert outcome(linked(source.replace("CROWD", "400"), dialect)) == ("all", "ok")
    assert 400 < len(asked) < 400 * 50


@CROWDS
@deep_recursion()
def test_the_room_agrees_with_asking_each_thread(source, dialect):
    machine = Machine(image_of(linked(source.replace("CROWD", "20"), dialect)), [].append)
    room, choose = waiting_room.WaitingRoom(machine), random.Random(0).choice
    while machine.threads:
        ready = room.ready()
        assert ready == [thread for thread in machine.threads if not calls.obstacle(machine, thread)]
        room.let_out(thread := choose(ready))
        machine.step(thread)


@CROWDS
@deep_recursion()
def test_threads_may_be_stepped_out_of_turn(source, dialect):
    lines, choose = [], random.Random(0).choice
    machine = Machine(image_of(linked(source.replace("CROWD", "20"), dialect)), lines.append)
    for thread, _ in schedulers.fair_turns(machine, 0):
        assert thread in machine.threads and not calls.obstacle(machine, thread)
        with suppress(Waiting):
            machine.step(choose(machine.threads))
    assert lines == ["all"]
