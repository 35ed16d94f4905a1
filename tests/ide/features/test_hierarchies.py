from fickle.ide.features.call_hierarchy import (
    calls_of_main,
    incoming_calls,
    outgoing_calls,
    prepare_call_hierarchy,
)
from fickle.ide.features.type_hierarchy import prepare_type_hierarchy, subtypes, supertypes
from kettles import at, lines


def names(items):
    return [item.name for item in items]


def shown(calls):
    return [(call.other.detail, call.other.name, lines(call.sites)) for call in calls]


def test_type_hierarchy():
    [item] = prepare_type_hierarchy(*at("this⇓$Heating"))
    assert (item.name, item.detail) == ("Heating", "state class extends Live")
    assert names(prepare_type_hierarchy(*at("use($mine)"))) == ["Kettle"]
    assert names(supertypes(*at("class $Heating"))) == ["Live"]
    assert names(subtypes(*at("class $Kettle"))) == ["Cold", "Live"]
    assert supertypes(*at("class $Kettle")) == []


def test_a_call_prepares_the_method_that_it_names():
    [item] = prepare_call_hierarchy(*at("super.$press"))
    assert (item.detail, item.name, lines([item.name_span])) == ("Heating", "press", [15])
    assert prepare_call_hierarchy(*at("int $water")) == []


def test_incoming_calls_are_those_that_may_run_the_method():
    dispatched = [("Cook", "use", [24]), ("main program", "untitled:test", [28])]
    assert shown(incoming_calls(*at("void $press() { this⇓Heating"))) == dispatched
    assert shown(incoming_calls(*at("void $press() { super"))) == dispatched
    assert shown(incoming_calls(*at("void $press() { this⇓Cold"))) == [
        ("Boiling", "press", [19]),
        *dispatched,
    ]


def test_constructors_are_called_by_new_and_by_an_implied_super():
    implied = ("default constructor", "Boiling", [18])
    assert shown(incoming_calls(*at("$Heating() {"))) == [implied, ("Cook", "buy", [23])]
    assert shown(outgoing_calls(*at("class $Boiling"))) == [("Heating", "Heating", [18])]


def test_outgoing_calls_leave_out_what_is_built_in():
    assert shown(outgoing_calls(*at("void $use"))) == [("Kettle", "press", [24])]
    called = [call.other.name for call in calls_of_main(*at("void $use")[:2])]
    assert called == ["buy", "press", "Cook", "use"]
