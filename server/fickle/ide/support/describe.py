"""Describing classes, members and locals in Markdown, for hovers, completion and the panels.

A description is a list of paragraphs. The parameter `seen_from` is the file that the user is looking at. Its
dialect decides whether effects are mentioned, and places in other files are given with their file's name.
"""

from __future__ import annotations

from ...check.effects.inference import reasons
from ...check.model.effects import by_name
from ...check.model.origins import ANY_OBJECT
from ...check.model.promises import RECEIVER
from ...check.model.scope import Scope
from ...check.model.symbols import Class, Field, Local, Method, State, Symbol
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
JOIN = Signature("void join()", (), "Waits until every other thread has ended.")
_MOST_ROOTS_EXPLAINED = 6


def describe(program: Program, symbol: Symbol, seen_from: Source) -> list[str]:
    """Give the whole description of a symbol: its summary, and then its doc comment."""
    return [*summary(program, symbol, seen_from), *documentation(symbol)]


def summary(program: Program, symbol: Symbol, seen_from: Source) -> list[str]:
    """Give a symbol's declaration as a block of code, and then paragraphs about what it is."""
    if isinstance(symbol, Class):
        return [code_block(class_header(symbol)), *class_role(symbol, seen_from)]
    if isinstance(symbol, Method):
        header = code_block(method_header(program, symbol, seen_from))
        if _is_statej(symbol.owner):
            return [header, _method_role(symbol), *_availability(symbol)]
        changes = _objects_changed(program, symbol, seen_from)
        return [header, _method_role(symbol), *changes, *_explain_effect(program, symbol, seen_from)]
    if isinstance(symbol, Field):
        return [code_block(field_header(symbol)), _field_role(symbol)]
    if isinstance(symbol, State):
        cls = symbol.owner
        available = [name for name in cls.all_methods() if select(cls, symbol.name, name)]
        role = f"State of `{cls}`. Available in it: {quoted(available) or 'no method'}."
        return [code_block(f"state {symbol.header()}"), role]
    return [code_block(f"{symbol.type} {symbol.name}"), "Parameter." if symbol.is_parameter else "Local."]


def documentation(symbol: Symbol) -> list[str]:
    """Give a horizontal rule and a symbol's doc comment, or nothing if it has none.

    A method without a comment takes that of the nearest overridden method that has one.
    """
    while isinstance(symbol, Method) and not comment_of(symbol.decl) and (above := symbol.overridden()):
        symbol = above
    comment = "" if isinstance(symbol, Local) else comment_of(symbol.decl)
    return ["---", comment] if comment else []


def comment_of(decl: Decl | None) -> str:
    """Give a declaration's doc comment as Markdown, or an empty string if there is none."""
    return prose(doc_comment(decl)) if decl else ""


def type_of(symbol: Symbol) -> Type:
    """Give a variable's or field's type, a method's result type, a state's class, or a class itself."""
    if isinstance(symbol, State):
        return symbol.owner
    if isinstance(symbol, Method):
        return symbol.result
    return symbol if isinstance(symbol, Class) else symbol.type


def loading_note(scope: Scope, of: Type) -> list[str]:
    """Give a sentence that names the loaders through which `scope` gets the class of a type.

    An array has the class of its elements. The list is empty if no loader is involved.
    """
    cls = innermost(of)
    provenance = scope.provenance(cls) if isinstance(cls, Class) else None
    return [f"`{cls}` is loaded by `{' → '.join(provenance.loaders)}`."] if provenance else []


def class_header(cls: Class) -> str:
    """Write a class's header, such as `state class Open extends Door`. `extends Object` is left out."""
    above = cls.declared_superclass
    extends = f" extends {above}" if above and above.superclass else ""
    return f"{'abstract ' * cls.is_abstract}{cls.kind + ' ' if cls.kind else ''}class {cls}{extends}"


def field_header(field: Field) -> str:
    """Write a field as it is declared, such as `private int count`."""
    return f"{'private ' * field.is_private}{field.type} {field.name}"


def method_header(program: Program, method: Method, seen_from: Source | None = None) -> str:
    """Write a method's header, with its effect even if inferred, and its promises even if inherited."""
    modifiers = (
        "private " * method.is_private + "abstract " * method.is_abstract + "static " * method.is_static
    )
    throws = " throws " + ", ".join(map(str, method.throws)) if method.throws else ""
    effect = f" {program.effect_of(method)}" if _shows_effect(method, seen_from) else ""
    promises = ",".join(f" {promise.text(method)}" for promise, _ in method.binding_promises())
    return f"{modifiers}{method.header()}{effect}{promises}{throws}"


def _shows_effect(method: Method, seen_from: Source | None) -> bool:
    """Whether to mention a method's effect: neither its file nor `seen_from` is of a dialect without them."""
    sources = (method.owner.decl.source if method.owner.decl else None, seen_from)
    return all(source.dialect is Dialect.FICKLE for source in sources if source)


def class_role(cls: Class, seen_from: Source) -> list[str]:
    """Give a paragraph that says whether a class is a root, a state or ordinary, and lists related states.

    An ordinary class gets none in MCL, which has no other kind.
    """
    root = cls.root
    if cls.kind and _is_statej(cls):
        return [f"State class. Its states: {quoted(states_of(cls)) or 'none'}."]
    if root is None:
        if cls.decl is None:
            return ["Built-in class."]
        if cls.kind or seen_from.dialect is Dialect.FICKLE:
            return ["Ordinary class: its objects are never re-classified."]
        return ["Ordinary class: its objects have no states."] if seen_from.dialect is Dialect.STATEJ else []
    others = quoted(state for state in root.descendants() if state is not cls)
    if root is cls:
        return [f"Root class. Its state classes: {others}." if others else "Root class, with no states."]
    return [f"State class of the root `{root}`." + (f" Other states: {others}." if others else "")]


def _is_statej(cls: Class) -> bool:
    """Whether a class is declared in a StateJ file."""
    return cls.decl is not None and cls.decl.source.dialect is Dialect.STATEJ


def _availability(method: Method) -> list[str]:
    """Say in which states a method of a StateJ state class is available, and what a call may wait for.

    Constructors, static methods and the methods of ordinary classes get no paragraphs.
    """
    cls = method.owner
    if cls.kind is None or method.is_constructor or method.is_static:
        return []
    having = bodies_by_state(cls, method.name)
    lacking = [state for state in states_of(cls) if state not in having]
    waits = f"A call may wait: in {quoted(lacking, 'or')} it is not available."
    return [f"Available in {quoted(having)}.", waits if lacking else "A call waits only for the lock."]


def place_text(span: Span, seen_from: Source) -> str:
    """Say where a span is: `line 3` if it is in `seen_from`, and otherwise as in `door.fickle:3`."""
    return f"line {span.line_number}" if span.source is seen_from else prose(span.file_and_line)


def _field_role(field: Field) -> str:
    """Say which class a field belongs to, and whether a change of class or state keeps its value."""
    if field.is_attribute:
        having = [
            name for name, state in states_of(field.owner).items() if field.name in dict(state.attributes)
        ]
        return f"Attribute of `{field.owner}` in {quoted(having)}, replaced by every transition."
    if field.owner.kind and _is_statej(field.owner):
        return f"Field of `{field.owner}`, kept by every transition."
    fate = ", reset by every `⇓`" if field.owner.is_state else ", kept by `⇓`" if field.owner.root else ""
    return f"Field of `{field.owner}`{fate}."


def _method_role(method: Method) -> str:
    """Say which class a method or constructor belongs to, what it overrides, and which states it promises."""
    if method.is_constructor:
        is_default = method.decl is None and not method.is_built_in
        return f"{'Default constructor' if is_default else 'Constructor'} of `{method.owner}`."
    above = method.overridden()
    role = f"Method of `{method.owner}`" + (f", overriding `{above}`." if above else ".")
    for promise, promiser in method.binding_promises():
        who = "It" if promiser is method else f"Like `{promiser}`, it"
        when = (
            f"if it returns `true`, and {a(promise.if_false)} if `false`"
            if promise.decides
            else "when it returns"
        )
        role += (
            f" {who} promises that {_subject_text(method, promise.subject)} is {a(promise.if_true)} {when}."
        )
    return role


def _subject_text(method: Method, subject: int) -> str:
    """Name the receiver of a method, or its parameter at a position, for use in a sentence."""
    if subject != RECEIVER:
        return f"`{method.parameters[subject][0]}`"
    return "the new object" if method.is_constructor else "its receiver"


def _objects_changed(program: Program, method: Method, seen_from: Source) -> list[str]:
    """Give a paragraph that says which objects a call may re-classify, and whether its result is new.

    There is none in a dialect without effects, or for a built-in method.
    """
    if method.is_built_in or not _shows_effect(method, seen_from):
        return []
    effect, targets, is_creating = program.summary_of(method)
    anywhere = by_name({root for root, subject in targets if subject == ANY_OBJECT})
    subjects = sorted({subject for root, subject in targets if root not in anywhere})
    objects = [_subject_text(method, subject) for subject in subjects] + [
        f"any `{root}`" for root in anywhere
    ]
    listed = " and ".join(filter(None, [", ".join(objects[:-1]), *objects[-1:]]))
    if anywhere:
        text = (
            f"It may re-classify {listed}, since it changes one that comes from a field, an array or a call."
        )
    elif objects:
        text = f"It may re-classify {listed}, but no other object that exists before the call."
    else:
        text = f"It re-classifies no object{' that exists before the call' * bool(effect.phi)}."
    if is_creating and isinstance(method.result, Class) and method.result.root and not method.is_constructor:
        text += " Any object that it returns is a new one."
    return [text]


def _explain_effect(program: Program, method: Method, seen_from: Source) -> list[str]:
    """Give a paragraph that says whether a method's effect is declared or inferred, and lists its roots.

    Each inferred root comes with the chain of reasons for it. There is no paragraph in a dialect without
    effects, or for a built-in method with an empty effect.
    """
    if not _shows_effect(method, seen_from):
        return []
    effect = program.effect_of(method)
    if method.is_built_in and not effect.roots:
        return []
    inferred = "The effect is inferred." if method.declared_phi is None else "φ is declared, ψ is inferred."
    lines = ["The effect is declared." if method.declared_effect else inferred, ""]
    for root in [*by_name(effect.phi), *by_name(effect.psi)][:_MOST_ROOTS_EXPLAINED]:
        in_phi = root in effect.phi
        level = f"`{root}` in φ (may be re-classified)" if in_phi else f"`{root}` in ψ (may receive calls)"
        is_declared = method.declared_effect or (in_phi and method.declared_phi)
        chain = [] if is_declared else reasons(program, method, root, in_phi)
        why = "; ".join(f"{reason.text} ({place_text(reason.at.span, seen_from)})" for reason in chain)
        lines.append(f"- {level}: {why}" if why else f"- {level}")
    return ["\n".join(lines).strip()]
