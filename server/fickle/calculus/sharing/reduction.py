"""Records a reduction of a `.sharing` program, one rule a step, and writes out its states."""

from __future__ import annotations

from typing import assert_never

from ...machine.runtime.outcomes import Halt, Verdict
from ...sharing import tree as t
from ...sharing.program import Program
from ...sharing.run import why_missing
from ...source.limits import deep_recursion
from ...source.place import Span
from ..records import Configuration, Entry, Kind, Part, ReduceOptions, Reduction, Step, Term
from ..sequential import THREAD, Steps, halting_at, record_steps
from ..unjudged import unjudged
from ..writing import keyword, one_term_part, separated, word
from .memory import Location
from .rules import Empty, Ready, Ret, Rules, Statement, Statements, as_body, has_ended, name_of


@deep_recursion()
def reduce_sharing(program: Program, options: ReduceOptions) -> Reduction:
    """Reduce the top-level statements on a new object of the first entity, which must exist."""
    rules, statements = Rules(program), as_body(program.file.main)
    start = _shown(rules, statements)
    reduction = record_steps(f"The {program.core} core", start, _steps(rules, statements), options)
    return (
        unjudged(reduction, "the paper types only programs, and not their runs")
        if options.types
        else reduction
    )


def _steps(rules: Rules, statements: Statements) -> Steps:
    """Yield each step until no statement is left. A missing member makes the reduction stuck."""
    while not has_ended(statements):
        span = _redex_span(statements)
        try:
            with halting_at(span):
                applied, statements = rules.step(statements)
        except KeyError as missing:
            raise Halt(Verdict.STUCK, why_missing(missing), span) from None
        after = _shown(rules, statements)
        yield Step(
            applied.rule,
            after,
            is_ours=applied.is_ours,
            span=span,
            premises=applied.premises,
            departure=applied.departure,
        )
    return "no statement is left"


def _redex_span(statements: Statements) -> Span | None:
    """Give the source text that the next step works on, or None if that step only drops an ε."""
    match first := statements[0]:
        case Ret():
            return first.call.span if has_ended(first.body) else _redex_span(first.body)
        case Ready():
            return first.statement.span
        case t.Assign():
            return (first.value or first).span
        case t.MethodCall() | t.OverriddenCall():
            return first.span
        case Empty():
            return None
    assert_never(first)


def _shown(rules: Rules, statements: Statements) -> Configuration:
    """Write out the memory, the clone families, the receiver and the statements, with the redex marked."""
    memory, (current, location) = rules.memory, rules.receiver
    held = [one for one, record in memory.records.items() if record or isinstance(one, int)]
    families = tuple(
        Entry(entity.name, word(f"{{{', '.join(map(name_of, members))}}}"))
        for entity, members in memory.families().items()
    )
    receiver = word(f"⟨{memory.types[location]}, {current}, {name_of(location)}⟩")
    parts = (
        Part("memory", tuple(Entry(name_of(one), _record_term(rules, one)) for one in held)),
        *([Part("Φ", families)] if families else []),
        one_term_part(rules.words.receiver, receiver),
        one_term_part("statements", _sequence_term(rules, statements, not has_ended(statements))),
    )
    return Configuration(parts, () if has_ended(statements) else (THREAD,))


def _record_term(rules: Rules, location: Location) -> Term:
    """Write the fields that a location holds itself. An object's follow the name of its entity."""
    fields = ", ".join(f"{name} = {name_of(value)}" for name, value in rules.memory.records[location].items())
    record = f"{{ {fields} }}" if fields else "{ }"
    entity = word(rules.memory.types[location].name, Kind.CLASS)
    return Term((entity, " ", record) if isinstance(location, int) else (record,))


def _sequence_term(rules: Rules, statements: Statements, has_redex: bool) -> Term:
    """Write a sequence. If `has_redex` is set, the redex is marked in its first statement."""
    terms = [_statement_term(rules, one, has_redex and index == 0) for index, one in enumerate(statements)]
    return Term(tuple(separated(terms, "; ")))


def _statement_term(rules: Rules, statement: Statement, has_redex: bool) -> Term:
    """Write one statement. If `has_redex` is set, the next step is taken in it, and its redex is marked."""
    mark = THREAD if has_redex else None
    match statement:
        case Empty():
            return Term(("ε",), redex_of=mark)
        case Ret():
            is_over = has_ended(statement.body)
            body = _sequence_term(rules, statement.body, has_redex and not is_over)
            mark = mark if is_over else None
            return Term((keyword("ret"), "(", body, ")"), span=statement.call.span, redex_of=mark)
        case Ready():
            assignment, value = statement.statement, word(name_of(statement.value), Kind.VALUE)
            return Term((f"{assignment.target} = ", value), span=assignment.span, redex_of=mark)
        case t.Assign():
            value = _value_term(rules, statement.value)._replace(redex_of=mark)
            return Term((f"{statement.target} = ", value), span=statement.span)
        case t.OverriddenCall():
            return Term((f"{statement.callee}()",), span=statement.span, redex_of=mark)
        case t.MethodCall():
            return Term((f"{statement.path}()",), span=statement.span, redex_of=mark)
    assert_never(statement)


def _value_term(rules: Rules, value: t.Value | None) -> Term:
    """Write the right side of an assignment in the words of the program's core."""
    match value:
        case t.Create():
            return Term((keyword(rules.words.create), " ", word(value.entity.text, Kind.CLASS)))
        case t.Path():
            return word(str(value))
        case t.Receiver() | None:
            return keyword(rules.words.receiver)
    assert_never(value)
