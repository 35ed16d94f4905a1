"""Completion outside bodies: in class headers, among members, and in parameter lists."""

from __future__ import annotations

import re

from ....check.model.symbols import Class, Method
from ....source.dialect import Dialect
from ....syntax.tokens import ARROWS
from ...records import Completion, CompletionKind
from ...support.stubs import override_body, override_header
from ...support.surroundings import Region
from .classes import class_items, exceptions, variable_types
from .headers import after_parameters, states_of_type
from .keywords import METHOD, STATE, class_kinds, constructor, keywords
from .site import Site

_MODIFIERS = ("public", "private", "abstract", "static")


def is_in_class_header(site: Site) -> bool:
    """Whether the top-level words before the site begin a class, as `abstract` or `root class A` do."""
    words = site.level.words
    begins_one = words[:1] in (["public"], ["abstract"]) or words in (["root"], ["state"])
    return site.level.region is Region.FILE and (begins_one or "class" in words)


def in_class_header(site: Site) -> list[Completion]:
    """Offer the next keyword of a class header, or after `extends` the classes that can be extended."""
    words = site.level.words
    if "class" not in words:
        has_kind = words[-1] in ("root", "state")
        return keywords("class") if has_kind else keywords("class", *class_kinds(site.dialect))
    if words[-1] != "extends":
        return keywords("extends") if words[-2:-1] == ["class"] else []
    table, is_state = site.view.program.table, "state" in words
    is_statej = site.dialect is Dialect.STATEJ
    itself = table.resolve(site.view.scope, words[-2])

    def can_be_extended(cls: Class) -> bool:
        """Whether the dialect lets this kind of class extend `cls`, and that would make no cycle."""
        fits = (is_state or cls.kind is None) if is_statej else (bool(cls.root) == is_state)
        return fits and not (isinstance(itself, Class) and cls.is_subclass_of(itself))

    return class_items(site, can_be_extended)


def in_class(site: Site) -> list[Completion]:
    """Give the completions directly inside a class or a StateJ state block.

    At the start of a member they are modifiers, types, snippets and methods to override. After a type they
    are the methods to override that have that result. After a parameter list they are an effect, promises
    and `throws`, and then the classes that those take.
    """
    written = site.level.words
    words = [word for word in written if word not in _MODIFIERS]
    if "throws" in words:
        return exceptions(site, as_variable=False) if words[-1] in ("throws", ",") else []
    if "(" in words:
        return [] if words[0] == "state" or {"=", ":"} & set(words) else after_parameters(site)
    if site.previous in ARROWS:
        return states_of_type(site)
    methods = _overridable_methods(site) if not {"static", "private", "abstract"} & set(written) else []
    if words:
        result = _plain_type("".join(words))
        return [_override_item(site, one, after_type=True) for one in methods if _result_text(one) == result]
    items = [_override_item(site, method, after_type=False) for method in methods]
    modifiers = [one for one in _MODIFIERS if one not in written]
    items += [*variable_types(site), *keywords("void", *modifiers), METHOD]
    is_in_state_block = len(site.around.levels) > 2
    if is_in_state_block:
        return items
    if site.owner and site.owner.kind and site.dialect is Dialect.STATEJ and not written:
        items += [*keywords("state"), STATE]
    if site.owner and site.owner.members.constructor.decl is None:
        items.append(constructor(site.owner.name))
    return items


def in_parameters(site: Site) -> list[Completion]:
    """Offer types at the start of a parameter, states after its `⇓`, and nothing for its name."""
    if site.previous in ARROWS:
        return states_of_type(site)
    return variable_types(site) if site.previous in ("", ",") else []


def _overridable_methods(site: Site) -> list[Method]:
    """List the inherited methods that the site's class can override and has not overridden yet."""
    owner = site.owner
    if owner is None or owner.superclass is None:
        return []
    return [
        method
        for name, method in owner.superclass.all_methods().items()
        if name
        and not (method.is_static or method.is_private or method.is_guessed)
        and name not in owner.members.methods
    ]


def _result_text(method: Method) -> str:
    return _plain_type(override_header(method).removeprefix("public ").split()[0])


def _plain_type(written: str) -> str:
    """Write a type with `bool` for `boolean` and `⇓` for any arrow, so that two can be compared."""
    return re.sub("|".join(ARROWS), "⇓", written.replace("boolean", "bool"))


def _override_item(site: Site, method: Method, after_type: bool) -> Completion:
    """Make the completion that writes an override of `method`, with a body that calls `super` or throws.

    It leaves out the result type if that has been typed (`after_type`). If a `(` follows already, it writes
    nothing beyond the name.
    """
    header, body = override_header(method).removeprefix("public "), override_body(method)
    _, _, label = header.partition(" ")
    inserted = label if after_type else header
    detail = f"{'implement' if method.is_abstract else 'override'} {method}"
    if site.following == "(":
        return Completion(label, CompletionKind.OVERRIDE, detail=detail, plain=inserted.partition("(")[0])
    snippet = f"{inserted} {{\n\t${{0:{body}}}\n}}"
    return Completion(
        label, CompletionKind.OVERRIDE, detail=detail, snippet=snippet, plain=f"{inserted} {{ {body} }}"
    )
