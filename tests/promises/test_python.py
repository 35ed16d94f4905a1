import dataclasses
import inspect
from contextlib import suppress
from pathlib import Path

import fickle
import pytest
from fickle import cms
from fickle.cms import Basic, Const, Halt, Link, Module, Needs, Operator, Sum, Var


def errors(found):
    return [one for one in found if one.severity == "error"]


def ways_to_call(function):
    signature = inspect.signature(function)
    for count in range(len(signature.parameters) + 2):
        with suppress(TypeError):
            signature.bind(*range(count))
            yield f"can be called with {count}"
    for place, (name, parameter) in enumerate(signature.parameters.items()):
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"takes {name} at {place}"
        if parameter.kind in (parameter.KEYWORD_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"takes {name} by name"
        if isinstance(parameter.default, str | int | tuple | None):
            yield f"has {name}={parameter.default!r}"


def test_names_and_signatures(still_offers):
    found = {}
    for module in (fickle, cms):
        found[module.__name__] = {f"exports {name}" for name in module.__all__}
        for name in module.__all__:
            if callable(value := getattr(module, name)):
                found[f"{module.__name__}.{name}"] = set(ways_to_call(value))
    still_offers("python", found)
    assert isinstance(fickle.__version__, str)


def test_the_fields_of_a_diagnostic():
    (found,) = errors(fickle.check_string("class Kite { }\nclass Kite { }"))
    assert isinstance(found, fickle.Diagnostic)
    place = found.path, found.line, found.column, found.end_line, found.end_column
    assert (*place, found.severity, found.code) == ("<string>", 2, 7, 2, 11, "error", "duplicate-declaration")
    assert str(found) == f"<string>:2:7: error[duplicate-declaration]: {found.message}"
    assert type(found.notes) is type(found.related) is tuple
    first = found.related[0]
    assert isinstance(first, fickle.Related)
    assert (first.path, first.line, first.column, type(first.message)) == ("<string>", 1, 7, str)
    assert found in {dataclasses.replace(found)}


@pytest.mark.parametrize("name", ["moth.fickle", "bells.statej", "hosted/loaders.mcl", "shed.sharing"])
def test_each_dialect(name, stored):
    found = fickle.check_string(Path(name).read_text("utf-8"), dialect=name.split(".")[1])
    assert errors(found) == []


def test_paths_and_what_is_raised(stored):
    Path("wrong.fickle").write_text("int n := true;")
    found = fickle.check_path("moth.fickle", stored / "wrong.fickle")
    assert [(one.path, one.code) for one in errors(found)] == [("wrong.fickle", "type-mismatch")]
    with pytest.raises(OSError):
        fickle.check_path("absent.fickle")
    with pytest.raises(ValueError):
        fickle.check_path("moth.json")
    with pytest.raises(ValueError):
        fickle.check_string("", dialect="cobol")


def test_the_module_calculus():
    product = Operator("*", (Var("x"), Const(value=7)))
    client, library = Basic(Module({"x": "In"}, {}, {}), product), Module(outputs={"Out": Const(value=6)})
    linked = Link({"In": "Out"}, Sum(client, library))
    assert cms.reduce(linked, max_steps=100).value == 42
    needs = cms.step(client)
    assert isinstance(needs, Needs)
    assert (needs.name, needs.available) == tuple(needs) == ("In", frozenset())
    assert (linked.renaming, linked.configuration.module) == ({"In": "Out"}, library)
    assert linked.configuration.configuration.expression.parts[0].label == "x"
    assert (client.module.inputs, client.module.outputs, client.module.locals) == ({"x": "In"}, {}, {})
    with pytest.raises(Halt) as raised:
        cms.reduce(client)
    assert (raised.value.verdict, type(raised.value.message)) == ("stuck", str)
