"""A configuration in its paper's notation."""

from __future__ import annotations

from typing import Any

from ...check.model.effects import by_name
from ...machine.runtime.heap import describe
from ..records import Configuration, Entry, Kind, Part, Term
from ..writing import keyword, separated, word
from .choice import Move
from .fsj import locked_by
from .state import Array, Frame, Object, Thread, World
from .terms import UNIT, Address, Expr, Form

_MOST_ELEMENTS = 16
_LOOSE = {
    Form.SET_VARIABLE, Form.DECLARE, Form.SET_FIELD, Form.SET_ELEMENT, Form.MODIFY, Form.IF, Form.OPERATOR,
    Form.JOIN, Form.SHORT_CIRCUIT, Form.INSTANCE_OF, Form.ASSERT, Form.LOOP, Form.RETURN, Form.THROW,
    Form.TRY,
}  # fmt: skip
"""These need parentheses as operands."""
_TIGHT = {Form.OPERATOR, Form.JOIN, Form.SHORT_CIRCUIT, Form.INSTANCE_OF}
_RECEIVING = {Form.FIELD, Form.SET_FIELD, Form.ELEMENT, Form.SET_ELEMENT, Form.LENGTH, Form.CALL, Form.MODIFY}
_BRACKETING = {Form.RET, Form.SPAWN, Form.SPAWN_RUN, Form.TRY}
Piece = Term | str


def configuration(w: World, moves: dict[int, Move]) -> Configuration:
    heap = Part("heap", tuple(Entry(str(at), _object(w, one)) for at, one in w.heap.items()))
    shared = []
    if w.is_fsj:
        held = sorted((at.number, t.number) for t in w.threads for at in locked_by(t.term))
        shared.append(Part("locks", tuple(Entry(str(Address(at)), word(f"thread {by}")) for at, by in held)))
    elif w.gamma:
        shared.append(Part("γ", tuple(Entry(str(c), word(str(w.gamma[c]))) for c in by_name(w.gamma))))
    threads = Part("threads", tuple(_thread(w, t, moves.get(t.number)) for t in w.threads))
    return Configuration((heap, *shared, threads), tuple(moves))


def _text(given: Any) -> str:
    return str(given) if isinstance(given, Address | tuple) else describe(given)


def _fields(fields: Frame, arrow: str = ":") -> list[str]:
    return [f"{name.strip('<>')}{arrow} {_text(given)}" for name, given in fields.items()]


def _object(w: World, one: Object | Array) -> Term:
    if isinstance(one, Array):
        shown = [_text(given) for given in one.elements[:_MOST_ELEMENTS]]
        rest = [f"… {len(one.elements)} in all"] * (len(one.elements) > _MOST_ELEMENTS)
        return Term((f"[{', '.join(shown + rest)}] ", _class(one.type)))
    fields = _fields(one.fields | one.attributes)
    if not w.is_fsj:
        return Term((f"⟦{', '.join(fields)}⟧", _class(one.cls)))
    rest = [f"state: {one.state}"] * bool(one.state) + fields
    return Term(("⟦class: ", _class(one.cls), "".join(f", {text}" for text in rest) + "⟧"))


def _thread(w: World, t: Thread, move: Move | None) -> Entry:
    writer = _Writer(w, t.number, move)
    writer.write(t.term)
    stack = " · ".join(f"[{', '.join(_fields(frame, ' ↦'))}]" for frame in t.stack if frame or not w.is_fsj)
    if not w.is_fsj:
        return Entry(str(t.number), Term((f"⟨{stack}, {t.effect}, ", *writer.pieces, "⟩")))
    variables: list[Piece] = [keyword(" where "), stack] if any(t.stack) else []
    return Entry(str(t.number), Term((*writer.pieces, *variables)))


def _class(of: object) -> Term:
    return word(str(of), Kind.CLASS)


def _arguments(parts: tuple[Expr, ...]) -> list[Piece | Expr]:
    return ["(", *separated(parts), ")"]


class _Writer:
    """The pieces are flat but for the redex, so that a deep term is no deep JSON."""

    def __init__(self, w: World, thread: int, move: Move | None) -> None:
        self.is_fsj, self.thread = w.is_fsj, thread
        self.redex = move and move.redex
        self.pieces: list[Piece] = []

    def write(self, term: Expr) -> None:
        # A loop holds its body twice, and the one that runs is the first.
        is_redex = term is self.redex
        if is_redex:
            outer, self.pieces, self.redex = self.pieces, [], None
        for piece in self.layout(term):
            if not isinstance(piece, Expr):
                self.add(piece)
                continue
            is_bracketed = _needs_parentheses(term, piece)
            self.add("(" * is_bracketed)
            self.write(piece)
            self.add(")" * is_bracketed)
        if is_redex:
            self.pieces = [*outer, Term(tuple(self.pieces), span=term.span, redex_of=self.thread)]

    def add(self, piece: Piece) -> None:
        if isinstance(piece, str) and self.pieces and isinstance(last := self.pieces[-1], str):
            self.pieces[-1] = last + piece
        elif piece:
            self.pieces.append(piece)

    def layout(self, term: Expr) -> list[Piece | Expr]:
        parts, label, k = term.parts, term.label, keyword
        becomes = "=" if self.is_fsj else ":="
        match term.form:
            case Form.VALUE:
                return [Term((_text(label),), Kind.VALUE)]
            case Form.THIS | Form.BREAK | Form.CONTINUE | Form.WRONG:
                return [k(term.form.name.lower())]
            case Form.VARIABLE:
                return [label]
            case Form.SET_VARIABLE:
                return [f"{label} {becomes} ", *parts]
            case Form.DECLARE:
                return [k("var") if label.is_var else _class(label.type), f" {label.name} {becomes} ", *parts]
            case Form.FIELD:
                return [parts[0], f".{label.strip('<>')}"]
            case Form.SET_FIELD:
                return [parts[0], f".{label.strip('<>')} {becomes} ", parts[1]]
            case Form.ELEMENT:
                return [parts[0], "[", parts[1], "]"]
            case Form.SET_ELEMENT:
                return [parts[0], "[", parts[1], f"] {becomes} ", parts[2]]
            case Form.LENGTH:
                return [*parts, ".length"]
            case Form.MODIFY:
                place = self.layout(label[0]._replace(parts=parts[:-1]))
                return [*place, f" {label[1]} ", parts[-1]] if "=" in label[1] else [*place, label[1]]
            case Form.SEQUENCE:
                return [*separated(parts, "; ")]
            case Form.IF:
                otherwise: list[Piece | Expr] = [] if parts[2] is UNIT else [k(" else "), parts[2]]
                if self.is_fsj:
                    return [k("if"), " (", parts[0], ") ", parts[1], *otherwise]
                return [k("if "), parts[0], k(" then "), parts[1], *otherwise]
            case Form.CALL:
                return [parts[0], f".{label}", *_arguments(parts[1:])]
            case Form.SUPER:
                name = "" if label[1].is_constructor else f".{label[1].name}"
                return [parts[0], ".", k("super"), name, *_arguments(parts[1:])]
            case Form.STATIC:
                return [_class(label.owner), f".{label.name}", *_arguments(parts)]
            case Form.NEW:
                return [k("new "), _class(label.owner), *(_arguments(parts) if parts or self.is_fsj else [])]
            case Form.NEW_ARRAY:
                return [k("new "), _class(label[0].element), "[", *parts, "]"]
            case Form.RECLASSIFY:
                return [k("this"), "⇓", _class(label)]
            case Form.TRANSITION:
                return [parts[0], f"!!{label}", *(_arguments(parts[1:]) if parts[1:] else [])]
            case Form.SPAWN | Form.SPAWN_RUN | Form.UNLOCK | Form.PRINT:
                return [k(term.form.name.lower().removesuffix("_run")), *_arguments(parts)]
            case Form.RET if label.locks:
                name = label.method.owner if label.method.is_constructor else label.method.name
                return [k("ret"), f"({label.receiver}, {name}, ", *parts, ")"]
            case Form.RET:
                return [k("returnⁿ" if label.counts else "returnˢ"), *_arguments(parts)]
            case Form.OPERATOR if len(parts) == 1:
                return [label, *parts]
            case Form.OPERATOR | Form.SHORT_CIRCUIT | Form.JOIN:
                return [parts[0], " + " if term.form is Form.JOIN else f" {label} ", parts[1]]
            case Form.INSTANCE_OF:
                return [*parts, k(" instanceof "), _class(label)]
            case Form.ASSERT | Form.RETURN | Form.THROW:
                return [k(f"{term.form.name.lower()} "), *parts]
            case Form.LOOP if len(parts) == 2:
                return [k("while"), " (", parts[0], ") ", parts[1]]
            case Form.LOOP:
                return [k("for"), " (; ", parts[0], "; ", parts[2], ") ", parts[1]]
            case Form.TURN:
                return [k("turn"), "(", parts[0], "); ", parts[1]]
            case Form.TRY:
                pieces: list[Piece | Expr] = [k("try"), " { ", parts[0], " }"]
                for (cls, variable), handler in zip(label, parts[1:], strict=True):
                    pieces += [k(" catch"), " (", _class(cls), f" {variable}) {{ ", handler, " }"]
                return pieces


def _needs_parentheses(outer: Expr, part: Expr) -> bool:
    if part.form in (Form.SEQUENCE, Form.TURN):
        return outer.form not in (*_BRACKETING, Form.SEQUENCE, Form.TURN)
    is_receiver = outer.form in _RECEIVING and part is outer.parts[0]
    is_operand = is_receiver or outer.form in _TIGHT or (outer.form is part.form is Form.IF)
    return (is_operand and part.form in _LOOSE) or (is_receiver and part.form is Form.NEW)
