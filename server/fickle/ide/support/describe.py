"""Classes, members and locals in Markdown, for hovers and completion."""

from __future__ import annotations

from ...check.effects.inference import reasons
from ...check.model.effects import by_name
from ...check.model.scope import Scope
from ...check.model.symbols import Class, Field, Method, State, Symbol
from ...check.model.types import Type, innermost
from ...check.program import Program
from ...check.statej.selection import bodies_by_state, select, states_of
from ...source.dialect import Dialect
from ...source.place import Source, Span
from ...source.wording import a, quoted
from ...syntax.declarations import Decl
from ..records import Signature
from .doc_comments import doc_comment
from .markdown import code_block, prose

PRINT = Signature(
    "void print(value)", ("value",), "Writes a line: a value, or the class that an object has now."
)
_MOST_ROOTS_EXPLAINED = 6


def describe(program: Program, symbol: Symbol, seen_from: Source) -> list[str]:
    """Paragraphs, the declaration first."""
    if isinstance(symbol, Class):
        return [
            code_block(class_header(symbol)),
            *class_kind(symbol, seen_from),
            *_documentation(symbol.decl),
        ]
    if isinstance(symbol, Method):
        header = code_block(method_header(program, symbol, seen_from))
        return [header, *_role(symbol), *_effect(program, symbol, seen_from), *_method_documentation(symbol)]
    if isinstance(symbol, Field):
        header = code_block(f"{'private ' * symbol.is_private}{symbol.type} {symbol.name}")
        return [header, _field_role(symbol), *_documentation(symbol.decl)]
    if isinstance(symbol, State):
        cls = symbol.owner
        available = [name for name in cls.all_methods() if select(cls, symbol.name, name)]
        role = f"State of `{cls}`. Available in it: {quoted(available) or 'no method'}."
        return [code_block(f"state {symbol.header()}"), role, *_documentation(symbol.decl)]
    return [code_block(f"{symbol.type} {symbol.name}"), "Parameter." if symbol.is_parameter else "Local."]


def type_of(symbol: Symbol) -> Type:
    """Of a method, its result."""
    if isinstance(symbol, State):
        return symbol.owner
    return (
        symbol if isinstance(symbol, Class) else symbol.result if isinstance(symbol, Method) else symbol.type
    )


def loading(scope: Scope, of: Type) -> list[str]:
    """Under loaders, the chain of delegation that gives a type's class."""
    cls = innermost(of)
    provenance = scope.provenance(cls) if isinstance(cls, Class) else None
    return [f"`{cls}` is loaded by `{' → '.join(provenance.loaders)}`."] if provenance else []


def class_header(cls: Class) -> str:
    above = cls.declared_superclass
    extends = f" extends {above}" if above and above.superclass else ""
    return f"{'abstract ' * cls.is_abstract}{cls.kind + ' ' if cls.kind else ''}class {cls}{extends}"


def method_header(program: Program, method: Method, seen_from: Source | None = None) -> str:
    modifiers = (
        "private " * method.is_private + "abstract " * method.is_abstract + "static " * method.is_static
    )
    throws = " throws " + ", ".join(map(str, method.throws)) if method.throws else ""
    effect = f" {program.effect_of(method)}" if _has_effect(method, seen_from) else ""
    promiser = method.promiser()
    promise = f" ⇓{promiser.promise}" if promiser else ""
    return f"{modifiers}{method.header()}{effect}{promise}{throws}"


def _has_effect(method: Method, seen_from: Source | None) -> bool:
    """Only Fickle has effects."""
    sources = (method.owner.decl.source if method.owner.decl else None, seen_from)
    return all(source.dialect is Dialect.FICKLE for source in sources if source)


def class_kind(cls: Class, seen_from: Source) -> list[str]:
    is_plain = cls.decl is not None and cls.kind is None and cls.root is None
    if not is_plain or seen_from.dialect is Dialect.FICKLE:
        return _kind(cls)
    return ["Ordinary class: its objects have no states."] if seen_from.dialect is Dialect.STATEJ else []


def _is_statej(cls: Class) -> bool:
    return cls.decl is not None and cls.decl.source.dialect is Dialect.STATEJ


def _availability(method: Method) -> list[str]:
    cls = method.owner
    if cls.kind is None or method.is_constructor or method.is_static:
        return []
    having = bodies_by_state(cls, method.name)
    lacking = [state for state in states_of(cls) if state not in having]
    waits = f"A call may wait: in {quoted(lacking, 'or')} it is not available."
    return [f"Available in {quoted(having)}.", waits if lacking else "A call waits only for the lock."]


def where(span: Span, seen_from: Source) -> str:
    return f"line {span.line_number}" if span.source is seen_from else prose(span.file_and_line)


def _kind(cls: Class) -> list[str]:
    root = cls.root
    if cls.kind and _is_statej(cls):
        return [f"State class. Its states: {quoted(states_of(cls)) or 'none'}."]
    if root is None:
        return [
            "Built-in class." if cls.decl is None else "Ordinary class: its objects are never re-classified."
        ]
    others = [state for state in root.descendants() if state is not cls]
    if root is cls:
        return [
            f"Root class. Its state classes: {quoted(others)}." if others else "Root class, with no states."
        ]
    return [f"State class of the root `{root}`." + (f" Other states: {quoted(others)}." if others else "")]


def _field_role(field: Field) -> str:
    if field.is_attribute:
        having = [
            name for name, state in states_of(field.owner).items() if field.name in dict(state.attributes)
        ]
        return f"Attribute of `{field.owner}` in {quoted(having)}, replaced by every transition."
    if field.owner.kind and _is_statej(field.owner):
        return f"Field of `{field.owner}`, kept by every transition."
    fate = ", reset by every `⇓`" if field.owner.is_state else ", kept by `⇓`" if field.owner.root else ""
    return f"Field of `{field.owner}`{fate}."


def _role(method: Method) -> list[str]:
    if method.is_constructor:
        is_default = method.decl is None and not method.is_built_in
        return [f"{'Default constructor' if is_default else 'Constructor'} of `{method.owner}`."]
    above = method.overridden()
    role = f"Method of `{method.owner}`" + (f", overriding `{above}`." if above else ".")
    if (promiser := method.promiser()) and promiser.promise:
        who = "It" if promiser is method else f"Like `{promiser}`, it"
        role += f" {who} promises that its receiver is {a(promiser.promise)} when it returns."
    return [role]


def _effect(program: Program, method: Method, seen_from: Source) -> list[str]:
    if _is_statej(method.owner):
        return _availability(method)
    if not _has_effect(method, seen_from):
        return []
    effect = program.effect_of(method)
    if method.is_built_in and not effect.roots:
        return []
    if method.declared:
        lines = ["The effect is declared.", ""]
    else:
        lines = [
            "The effect is inferred." if method.declared_phi is None else "φ is declared, ψ is inferred.",
            "",
        ]
    for root in [*by_name(effect.phi), *by_name(effect.psi)][:_MOST_ROOTS_EXPLAINED]:
        in_phi = root in effect.phi
        level = f"`{root}` in φ (may be re-classified)" if in_phi else f"`{root}` in ψ (may receive calls)"
        way = (
            []
            if method.declared or (in_phi and method.declared_phi)
            else reasons(program, method, root, in_phi)
        )
        why = "; ".join(f"{reason.text} ({where(reason.at.span, seen_from)})" for reason in way)
        lines.append(f"- {level}: {why}" if why else f"- {level}")
    return ["\n".join(lines).strip()]


def _method_documentation(method: Method) -> list[str]:
    """Its own comment, or else that of the nearest method that it overrides."""
    current: Method | None = method
    while current and not _documentation(current.decl):
        current = current.overridden()
    return _documentation(current.decl) if current else []


def _documentation(decl: Decl | None) -> list[str]:
    comment = doc_comment(decl) if decl else ""
    return ["---", prose(comment)] if comment else []
