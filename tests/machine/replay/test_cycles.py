"""A saved starvation replays only while its cycle still starves the thread."""

import pytest
from fickle.machine.compile.bodies import image_of
from fickle.machine.explore.explorer import explore
from fickle.machine.replay.endings import require_fit
from fickle.machine.replay.schedule_file import Schedule
from fickle.machine.replay.tidying import tidied
from fickle.machine.runtime.schedulers import ScheduleMismatchError
from programs import linked

DOOR = """
root class Door {
  int n;
  void look() ⟨{}, {Door}⟩ { n := n + 0 }
  void shut() {Door} { }
}
Door d := new Door;
for (int i := 0; i < 2; i++) spawn(while (true) d.look());
d.shut();
"""


def image(source):
    return image_of(linked(source, "fickle"))


def saved(source, **options):
    [failure] = explore(image(source), starvation=True, **options).failures
    assert failure.verdict == "starvation"
    schedule = Schedule(failure.turns, failure.verdict, True, failure.caught, failure.cycle_start)
    return tidied(image(source), schedule)


@pytest.mark.parametrize("reduces", [True, False])
def test_it_fits_until_the_program_changes(reduces):
    schedule = saved(DOOR, takes_short_cuts=reduces)
    require_fit(image(DOOR), schedule)
    with pytest.raises(ScheduleMismatchError, match="thread 1 can go on"):
        require_fit(image(DOOR.replace("shut() {Door}", "shut() ⟨{}, {Door}⟩")), schedule)
    with pytest.raises(ScheduleMismatchError, match="no longer lead back"):
        require_fit(image(DOOR.replace("n + 0", "n + 1")), schedule)


def test_it_must_be_fair_to_every_thread():
    source = DOOR.replace("d.shut();", "spawn(while (true) { }); d.shut();")
    schedule = saved(source)
    require_fit(image(source), schedule)
    start = schedule.cycle_start
    unfair = schedule.turns[:start] + [turn for turn in schedule.turns[start:] if turn[0] != 4]
    with pytest.raises(ScheduleMismatchError, match="not fair to thread 4"):
        require_fit(image(source), schedule._replace(turns=unfair))


def test_threads_may_come_and_go_on_the_cycle():
    relay = "spawn(while (true) { d.n := 1; spawn(d.n := 0); while (d.n == 1) { } }); d.shut();"
    source = DOOR.replace("d.shut();", relay).replace("n := n + 0", "")
    require_fit(image(source), saved(source, max_states=5_000))
