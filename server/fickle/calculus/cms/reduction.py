"""A reduction of CMS, a rule a step."""

from __future__ import annotations

from ...machine.runtime.outcomes import Halt, Verdict
from ...source.limits import deep_recursion
from .. import records as r
from ..sequential import THREAD, Steps, gathered
from ..writing import keyword, separated, single, word
from .core import Core, Focus, is_value, printed
from .rules import Move, Needs, move
from .terms import Basic, Configuration, Const, Declaration, Link, Module, Sum, Term, layout

_OURS = ("c-op", "link⁻/swap")


class _Marked(Term):
    """Its one part is the redex."""


@deep_recursion()
def reduce_cms(configuration: Configuration, options: r.ReduceOptions) -> r.Reduction:
    return gathered("CMS", _shown(configuration), _steps(configuration), options)


def _move(configuration: Configuration | Module) -> Move:
    return move(configuration, Core(pauses=True))


def _steps(configuration: Configuration | Module) -> Steps:
    while not isinstance((made := _move(configuration)).outcome, Term):
        if isinstance(made.outcome, Needs):
            raise Halt(Verdict.STUCK, f"nothing links the input `{made.outcome.name}`")
        configuration = made.outcome
        expression = _basic(configuration).expression
        line = printed(expression) if is_value(expression) else None
        after, is_ours = _shown(configuration), made.rule in _OURS
        yield r.Step(made.rule, after, is_ours=is_ours, via=made.via, printed=line, premises=_premises(made))
    return f"the value is {_term(made.outcome)}"


def _premises(made: Move) -> tuple[str, ...]:
    if made.premise is None:
        return ()
    needs, rules = made.premise.outcome, list[str]()
    assert isinstance(needs, Needs)
    while made.premise:
        made = made.premise
        rules.insert(0, f"({made.rule})")
    return (f"err({needs.name}, {{{', '.join(sorted(needs.available))}}}) by {', '.join(rules)}",)


def _basic(configuration: Configuration | Module) -> Basic:
    assert not isinstance(configuration, Module)
    return configuration if isinstance(configuration, Basic) else _basic(configuration.configuration)


def _shown(configuration: Configuration | Module) -> r.Configuration:
    redex: Configuration | Module | None
    try:
        made = _move(configuration)
        redex = None if isinstance(made.outcome, Term | Needs) else made.redex
    except Halt:
        redex = None
    module = _basic(configuration).module
    parts = (
        r.Part("ι", tuple(r.Entry(x, word(name)) for x, name in module.inputs.items())),
        r.Part("o", tuple(r.Entry(name, word(str(e))) for name, e in module.outputs.items())),
        r.Part("ρ", tuple(r.Entry(x, _term(e)) for x, e in module.locals.items())),
        single("configuration", _operators(configuration, redex)),
    )
    return r.Configuration(parts, (THREAD,) if redex else ())


def _operators(c: Configuration | Module, redex: Configuration | Module | None) -> r.Term:
    if isinstance(c, Module):
        assignments = [
            ", ".join(f"{k} : {v}" for k, v in one.items()) for one in (c.inputs, c.outputs, c.locals)
        ]
        return word(f"[{'; '.join(assignments)}]")
    if isinstance(c, Basic):
        focus = Focus(c.expression)
        expression = focus.around(_Marked("", (focus.term,))) if c is redex else c.expression
        return r.Term(("⟨[ι; o; ρ], ", _term(expression), "⟩"))
    inner, mark = _operators(c.configuration, redex), THREAD if c is redex else None
    if isinstance(c, Link):
        links = separated(f"{name} : {target}" for name, target in c.renaming.items())
        return r.Term((keyword("link⁻"), "{", *links, "} ", inner), redex_of=mark)
    assert isinstance(c, Sum)
    return r.Term(("(", inner, " + ", _operators(c.module, redex), ")"), redex_of=mark)


def _term(term: Term) -> r.Term:
    if isinstance(term, _Marked):
        return _term(term.parts[0])._replace(redex_of=THREAD)
    if isinstance(term, Declaration):  # Its text stands once, in o.
        return word(f"cd({term.label})", r.Kind.CLASS)
    pieces = tuple([piece if isinstance(piece, str) else _term(piece) for piece in layout(term)])
    return r.Term(pieces, r.Kind.VALUE if isinstance(term, Const) else r.Kind.PLAIN)
