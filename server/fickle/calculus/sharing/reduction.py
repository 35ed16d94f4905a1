"""A reduction in one of the cores, a rule a step."""

from __future__ import annotations

from ...machine.runtime.outcomes import Halt, Verdict
from ...sharing import tree as t
from ...sharing.program import Program
from ...source.limits import deep_recursion
from ...source.place import Span
from ..records import Configuration, Entry, Kind, Part, ReduceOptions, Reduction, Step, Term
from ..sequential import THREAD, Steps, gathered
from ..writing import keyword, separated, single, word
from .memory import Location
from .rules import Empty, Ready, Ret, Rules, Statement, Statements, body, has_ended, name_of, overridden


@deep_recursion()
def reduce_sharing(program: Program, options: ReduceOptions) -> Reduction:
    """The top-level statements on a new object of the first entity. There must be one."""
    rules, statements = Rules(program), body(program.file.main)
    return gathered(f"The {program.core} core", _shown(rules, statements), _steps(rules, statements), options)


def _steps(rules: Rules, statements: Statements) -> Steps:
    while not has_ended(statements):
        span = _redex_span(statements)
        try:
            move, statements = rules.step(statements)
        except KeyError as missing:
            raise Halt(Verdict.STUCK, f"there is no `{missing.args[0]}` here", span) from None
        except Halt as halt:
            raise Halt(halt.verdict, halt.message, span) from None
        after = _shown(rules, statements)
        yield Step(move.rule, after, is_ours=move.rule == "RET", span=span, premises=move.premises)
    return "no statement is left"


def _redex_span(statements: Statements) -> Span | None:
    match statements[0]:
        case Ret(_, call, inner):
            return call.span if has_ended(inner) else _redex_span(inner)
        case Ready(statement):
            return statement.span
        case t.Assign(value=t.Node() as node) | (t.Statement() as node):
            return node.span
    return None


def _shown(rules: Rules, statements: Statements) -> Configuration:
    memory, (current, location) = rules.memory, rules.receiver
    held = [o for o, record in memory.records.items() if record or isinstance(o, int)]
    families = tuple(
        Entry(entity.name, word(f"{{{', '.join(map(name_of, members))}}}"))
        for entity, members in memory.families().items()
    )
    parts = (
        Part("memory", tuple(Entry(name_of(o), _record(rules, o)) for o in held)),
        *([Part("Φ", families)] if families else []),
        single(rules.words.receiver, word(f"⟨{memory.types[location]}, {current}, {name_of(location)}⟩")),
        single("statements", _sequence(rules, statements, not has_ended(statements))),
    )
    return Configuration(parts, () if has_ended(statements) else (THREAD,))


def _record(rules: Rules, o: Location) -> Term:
    fields = ", ".join(f"{a} = {name_of(v)}" for a, v in rules.memory.records[o].items())
    record = f"{{ {fields} }}" if fields else "{ }"
    return Term(
        (word(rules.memory.types[o].name, Kind.CLASS), " ", record) if isinstance(o, int) else (record,)
    )


def _sequence(rules: Rules, statements: Statements, is_next: bool) -> Term:
    terms = [_statement(rules, s, is_next and index == 0) for index, s in enumerate(statements)]
    return Term(tuple(separated(terms, "; ")))


def _statement(rules: Rules, s: Statement, is_next: bool) -> Term:
    mark = THREAD if is_next else None
    match s:
        case Empty():
            return Term(("ε",), redex_of=mark)
        case Ret(_, call, inner):
            is_over = has_ended(inner)
            pieces = (keyword("ret"), "(", _sequence(rules, inner, is_next and not is_over), ")")
            return Term(pieces, span=call.span, redex_of=mark if is_over else None)
        case Ready(statement, v):
            assignment = (f"{_path(statement.target)} = ", word(name_of(v), Kind.VALUE))
            return Term(assignment, span=statement.span, redex_of=mark)
        case t.Assign():
            return Term(
                (f"{_path(s.target)} = ", _value(rules, s.value)._replace(redex_of=mark)), span=s.span
            )
        case t.OverriddenCall():
            return Term((f"{overridden(s)}()",), span=s.span, redex_of=mark)
    assert isinstance(s, t.Call)
    return Term((f"{_path(s.path)}()",), span=s.span, redex_of=mark)


def _value(rules: Rules, value: t.Node | None) -> Term:
    if isinstance(value, t.Create):
        return Term((keyword(rules.words.create), " ", word(value.entity.text, Kind.CLASS)))
    return word(_path(value)) if isinstance(value, t.Path) else keyword(rules.words.receiver)


def _path(path: t.Path) -> str:
    return f"{path.holder.text}.{path.name.text}" if path.holder else path.name.text
