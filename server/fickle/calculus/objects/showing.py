"""Writes a configuration of Fickle_MT or FSJ in its paper's notation."""

from __future__ import annotations

from enum import Flag, auto
from typing import Any, assert_never

from ...check.model.effects import by_name
from ...machine.runtime.heap import describe
from ..records import Configuration, Entry, Kind, Part, Term
from ..writing import keyword, separated, word
from .choice import PendingStep
from .conditions import waits_for
from .fsj import locked_by
from .state import Array, Frame, Object, Thread, World
from .terms import UNIT, Address, Expr, Form

_MOST_ELEMENTS = 16


class _Grouping(Flag):
    """What decides whether a term, or a part of it, is written in parentheses."""

    LOOSE = auto()
    """The term needs parentheses when it is an operand or a receiver."""
    OPERATOR = auto()
    """The term is loose, and its parts are operands."""
    RECEIVES = auto()
    """Its first part is a receiver or an array."""
    ENCLOSES = auto()
    """A sequence needs no parentheses as one of its parts."""


GROUPING = {
    **dict.fromkeys((Form.SET_VARIABLE, Form.DECLARE, Form.IF, Form.LOOP), _Grouping.LOOSE),
    **dict.fromkeys((Form.ASSERT, Form.RETURN, Form.THROW), _Grouping.LOOSE),
    **dict.fromkeys((Form.OPERATOR, Form.JOIN, Form.SHORT_CIRCUIT, Form.INSTANCE_OF), _Grouping.OPERATOR),
    **dict.fromkeys((Form.SET_FIELD, Form.SET_ELEMENT, Form.MODIFY), _Grouping.LOOSE | _Grouping.RECEIVES),
    **dict.fromkeys((Form.FIELD, Form.ELEMENT, Form.LENGTH, Form.CALL), _Grouping.RECEIVES),
    **dict.fromkeys((Form.RET, Form.SPAWN, Form.SPAWN_RUN, Form.SEQUENCE, Form.TURN), _Grouping.ENCLOSES),
    Form.TRY: _Grouping.LOOSE | _Grouping.ENCLOSES,
    **dict.fromkeys((
        Form.VALUE, Form.THIS, Form.VARIABLE, Form.SUPER, Form.STATIC, Form.NEW, Form.NEW_ARRAY, Form.PRINT,
        Form.RECLASSIFY, Form.TRANSITION, Form.UNLOCK, Form.BREAK, Form.CONTINUE, Form.WRONG,
        Form.JOIN_THREADS,
    ), _Grouping(0)),
}  # fmt: skip
Piece = Term | str


def configuration(world: World, pending: dict[int, PendingStep]) -> Configuration:
    """Write out the heap, γ or the locks, and the threads, marking the redex of each pending step."""
    parts = [Part("heap", tuple(Entry(str(at), _heap_term(world, one)) for at, one in world.heap.items()))]
    if world.is_fsj:
        held = sorted((at.number, one.number) for one in world.threads for at in locked_by(one.term))
        parts.append(Part("locks", tuple(Entry(str(Address(at)), word(f"thread {by}")) for at, by in held)))
    elif gamma := world.gamma:
        parts.append(Part("γ", tuple(Entry(str(root), word(str(gamma[root]))) for root in by_name(gamma))))
    threads = tuple(_thread_entry(world, one, pending.get(one.number)) for one in world.threads)
    return Configuration((*parts, Part("threads", threads)), tuple(pending))


def _value_text(given: Any) -> str:
    """Write an address as ι with its number, `UNIT` as `()`, and any other value as a trace does."""
    return str(given) if isinstance(given, Address | tuple) else describe(given)


def _bindings(fields: Frame, arrow: str = ":") -> list[str]:
    """Write each field or variable as its name, the arrow and its value."""
    return [f"{name.strip('<>')}{arrow} {_value_text(given)}" for name, given in fields.items()]


def _heap_term(world: World, one: Object | Array) -> Term:
    """Write an object with its class and fields, or an array with its first elements."""
    if isinstance(one, Array):
        shown = [_value_text(given) for given in one.elements[:_MOST_ELEMENTS]]
        rest = [f"… {len(one.elements)} in all"] * (len(one.elements) > _MOST_ELEMENTS)
        return Term((f"[{', '.join(shown + rest)}] ", _class(one.type)))
    fields = _bindings(one.fields | one.attributes)
    if not world.is_fsj:
        return Term((f"⟦{', '.join(fields)}⟧", _class(one.cls)))
    rest = [f"state: {one.state}"] * bool(one.state) + fields
    return Term(("⟦class: ", _class(one.cls), "".join(f", {text}" for text in rest) + "⟧"))


def _thread_entry(world: World, thread: Thread, step: PendingStep | None) -> Entry:
    """Write a thread as ⟨frames, effect, term⟩ or, in FSJ, as its term with any variables after `where`."""
    writer = _Writer(world, thread.number, step)
    writer.write(thread.term)
    frames = [frame for frame in thread.stack if frame or not world.is_fsj]
    stack = " · ".join(f"[{', '.join(_bindings(frame, ' ↦'))}]" for frame in frames)
    awaited = "" if step else waits_for(world, thread)
    if not world.is_fsj:
        return Entry(str(thread.number), Term((f"⟨{stack}, {thread.effect}, ", *writer.pieces, "⟩")), awaited)
    variables: list[Piece] = [keyword(" where "), stack] if frames else []
    return Entry(str(thread.number), Term((*writer.pieces, *variables)), awaited)


def _class(of: object) -> Term:
    """Write the name of a class or type, highlighted as one."""
    return word(str(of), Kind.CLASS)


def _arguments(parts: tuple[Expr, ...]) -> list[Piece | Expr]:
    """Lay out terms as an argument list, with its parentheses and commas."""
    return ["(", *separated(parts), ")"]


class _Writer:
    """Writes one thread's term into `pieces`. Only the redex is nested, so a deep term makes no deep JSON."""

    def __init__(self, world: World, thread: int, step: PendingStep | None) -> None:
        self.is_fsj, self.thread = world.is_fsj, thread
        self.redex = step and step.redex
        self.pieces: list[Piece] = []

    def write(self, term: Expr) -> None:
        """Append a term and all its parts, wrapping the redex in a marked `Term` of its own."""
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
        """Append one piece, joining plain text to the plain text before it."""
        if isinstance(piece, str) and self.pieces and isinstance(last := self.pieces[-1], str):
            self.pieces[-1] = last + piece
        elif piece:
            self.pieces.append(piece)

    def layout(self, term: Expr) -> list[Piece | Expr]:
        """List a term's own words and symbols, with its parts in their places and not yet written out."""
        parts, label = term.parts, term.label
        becomes = "=" if self.is_fsj else ":="
        match term.form:
            case Form.VALUE:
                return [Term((_value_text(label),), Kind.VALUE)]
            case Form.THIS | Form.BREAK | Form.CONTINUE | Form.WRONG:
                return [keyword(term.form.name.lower())]
            case Form.VARIABLE:
                return [label]
            case Form.SET_VARIABLE:
                return [f"{label} {becomes} ", *parts]
            case Form.DECLARE:
                declared = keyword("var") if label.is_var else _class(label.type)
                return [declared, f" {label.name} {becomes} ", *parts]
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
                place, symbol = label
                target = self.layout(place._replace(parts=parts[:-1]))
                return [*target, f" {symbol} ", parts[-1]] if "=" in symbol else [*target, symbol]
            case Form.SEQUENCE:
                return [*separated(parts, "; ")]
            case Form.IF:
                otherwise: list[Piece | Expr] = [] if parts[2] is UNIT else [keyword(" else "), parts[2]]
                if self.is_fsj:
                    return [keyword("if"), " (", parts[0], ") ", parts[1], *otherwise]
                return [keyword("if "), parts[0], keyword(" then "), parts[1], *otherwise]
            case Form.CALL:
                return [parts[0], f".{label}", *_arguments(parts[1:])]
            case Form.SUPER:
                _, method = label
                name = "" if method.is_constructor else f".{method.name}"
                return [parts[0], ".", keyword("super"), name, *_arguments(parts[1:])]
            case Form.STATIC:
                return [_class(label.owner), f".{label.name}", *_arguments(parts)]
            case Form.NEW:
                arguments = _arguments(parts) if parts or self.is_fsj else []
                return [keyword("new "), _class(label.owner), *arguments]
            case Form.NEW_ARRAY:
                array_type, _ = label
                return [keyword("new "), _class(array_type.element), "[", *parts, "]"]
            case Form.RECLASSIFY:
                return [keyword("this"), "⇓", _class(label)]
            case Form.TRANSITION:
                return [parts[0], f"!!{label}", *(_arguments(parts[1:]) if parts[1:] else [])]
            case Form.SPAWN | Form.SPAWN_RUN | Form.UNLOCK | Form.PRINT:
                return [keyword(term.form.name.lower().removesuffix("_run")), *_arguments(parts)]
            case Form.JOIN_THREADS:
                return [keyword("join"), "()"]
            case Form.RET if label.holds_lock:
                name = label.method.owner if label.method.is_constructor else label.method.name
                return [keyword("ret"), f"({label.receiver}, {name}, ", *parts, ")"]
            case Form.RET:
                return [keyword("returnⁿ" if label.holds_effect else "returnˢ"), *_arguments(parts)]
            case Form.OPERATOR if len(parts) == 1:
                return [label, *parts]
            case Form.OPERATOR | Form.SHORT_CIRCUIT | Form.JOIN:
                return [parts[0], " + " if term.form is Form.JOIN else f" {label} ", parts[1]]
            case Form.INSTANCE_OF:
                return [*parts, keyword(" instanceof "), _class(label)]
            case Form.ASSERT | Form.RETURN | Form.THROW:
                return [keyword(f"{term.form.name.lower()} "), *parts]
            case Form.LOOP if len(parts) == 2:
                return [keyword("while"), " (", parts[0], ") ", parts[1]]
            case Form.LOOP:
                return [keyword("for"), " (; ", parts[0], "; ", parts[2], ") ", parts[1]]
            case Form.TURN:
                return [keyword("turn"), "(", parts[0], "); ", parts[1]]
            case Form.TRY:
                pieces: list[Piece | Expr] = [keyword("try"), " { ", parts[0], " }"]
                for (cls, variable), handler in zip(label, parts[1:], strict=True):
                    pieces += [keyword(" catch"), " (", _class(cls), f" {variable}) {{ ", handler, " }"]
                return pieces
        assert_never(term.form)


def _needs_parentheses(outer: Expr, part: Expr) -> bool:
    """Whether `part` must be put in parentheses where it stands in `outer`."""
    around = GROUPING[outer.form]
    if part.form in (Form.SEQUENCE, Form.TURN):
        return _Grouping.ENCLOSES not in around
    is_receiver = _Grouping.RECEIVES in around and part is outer.parts[0]
    is_operand = is_receiver or around is _Grouping.OPERATOR or (outer.form is part.form is Form.IF)
    is_loose = bool(GROUPING[part.form] & (_Grouping.LOOSE | _Grouping.OPERATOR))
    return (is_operand and is_loose) or (is_receiver and part.form is Form.NEW)
