"""Compares a `.sharing` program's run with its reduction and with its translations."""

from collections import Counter

from fickle.calculus.records import ReduceOptions
from fickle.calculus.sharing.reduction import reduce_sharing
from fickle.calculus.sharing.rules import Rules, as_body, has_ended
from fickle.ide.programs.sharing import run
from fickle.sharing.cores import Core
from fickle.sharing.translate import NotTranslatableError, translate
from fickle.syntax.tokens import scan
from random_sharing import checked
from sequential_reductions import redex_sequence, rules


def heap(program):
    """Reduce the program to its end, and write the last memory as a run prints it."""
    state, statements = Rules(program), as_body(program.file.main)
    while not has_ended(statements):
        _, statements = state.step(statements)
    memory, reached = state.memory, {}

    def visit(o):
        if o is not None and o not in reached:
            names = sorted(field.name for field in memory.types[o].fields())
            reached[o] = {a: memory.records[memory.lookup_field(o, a)][a] for a in names}
            for value in reached[o].values():
                visit(value)

    visit(1)
    names = {None: "null"} | {o: f"#{number}" for number, o in enumerate(reached, 1)}
    texts = {o: ", ".join(f"{a} = {names[v]}" for a, v in fields.items()) for o, fields in reached.items()}
    return [f"{names[o]} {memory.types[o]} {{ {text}{' ' * bool(text)}}}" for o, text in texts.items()]


def reduces_as_it_runs(program):
    events = []
    lines, halt, _ = run(program, trace=events.append)
    reduction, text = reduce_sharing(program, ReduceOptions(5000)), str(program.file.text)
    assert reduction.ending.verdict == (halt.verdict if halt else "ok"), text
    assert halt or heap(program) == lines, text
    statements = [rule.rstrip("*") for rule in rules(reduction) if rule.startswith(("ASS", "CALL"))]
    assert statements == [event.rule for event in events], text
    assert len(redex_sequence(reduction)) == len(reduction.steps)
    return reduction


def outcome(program, trace=None):
    lines, halt, _ = run(program, trace=trace)
    return halt.verdict if halt else lines


def comments(program):
    return Counter(token.text for token in scan(program.file.text.data) if token.is_comment)


def translated(program, core):
    result = checked(translate(program, core))
    assert result.errors == result.file.errors == [], str(result.file.text)
    assert {keyword.text for keyword in result.file.keywords} <= set(core.words)
    assert (outcome(result), comments(result)) == (outcome(program), comments(program)), str(
        program.file.text
    )
    return result


def round_trips(program):
    """Translate the program to each core and back, and give the number of cores that refused it."""
    refused = 0
    for core in Core:
        try:
            there = translated(program, core)
        except NotTranslatableError:
            assert program.core is Core.DELEGATION
            refused += 1
        else:
            translated(there, program.core)
    return refused
