import pytest
from cursors import at_cursor, place
from fickle.ide.features.completion import completions
from fickle.ide.features.definition import definitions
from fickle.ide.features.hover import hover
from fickle.ide.features.inlay_hints import inlay_hints
from fickle.ide.features.rename import rename
from fickle.ide.features.this_class import this_class
from fickle.source.dialect import Dialect

FAN = """\
state class Fan {
  int hours;
  state STILL { void press() { this!!SLOW(1) } }
  state SLOW(int speed) { void press() { this!!FAST(speed, true) } void stop() { BODY } }
  state FAST(int speed, bool loud) { void press() { speed++; this!!STILL } }
}
state class Quiet extends Fan { state SLOW(int speed) { void press() { } } }
"""


def in_stop(body):
    return at_cursor(FAN.replace("BODY", body), Dialect.STATEJ)


@pytest.mark.parametrize(
    ("body", "shown"),
    [
        ("if (hours > 1) this!!STILL; $this", "this: Fan in SLOW | STILL"),
        ("$stop()", "A call may wait: in `STILL` or `FAST`"),
        ("$speed", "Attribute of `Fan` in `SLOW` and `FAST`"),
        ("this!!$FAST(1, true)", "state FAST(int speed, bool loud)"),
    ],
)
def test_hover(body, shown):
    assert shown in hover(*in_stop(body)).markdown


def test_a_call_leads_to_the_body_of_each_state():
    assert [place(span)[1] for span in definitions(*in_stop("$press()"))] == [3, 4, 5]


@pytest.mark.parametrize(
    ("body", "labels"),
    [
        ("this!!$", "STILL SLOW FAST"),
        ("this.$", "hours speed press stop"),
        ("this!!STILL; this.$", "hours press stop"),
        ("Fan other; other.$", "press stop"),
    ],
)
def test_completion(body, labels):
    assert {item.label for item in completions(*in_stop(body)).items} == set(labels.split())


@pytest.mark.parametrize(("body", "places"), [("$press()", 5), ("$speed", 6), ("this!!$SLOW(2)", 4)])
def test_rename_reaches_every_state_and_subclass(body, places):
    assert len(rename(*in_stop(body), "other")) == places


def test_hints_and_the_status_bar_show_states():
    at = in_stop("this!!STILL; $ hours++")
    assert this_class(*at) == "this: Fan in STILL"
    assert "this: Fan in FAST" in [hint.label for hint in inlay_hints(*at[:2])]
