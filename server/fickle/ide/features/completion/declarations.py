"""Outside bodies: class headers, members, methods to override, and parameters."""

from __future__ import annotations

from ....check.model.symbols import Class, Method
from ....source.dialect import Dialect
from ....syntax.tokens import ARROWS
from ...records import Item, ItemKind
from ...support.stubs import override_body, override_header
from ...support.surroundings import Region
from .classes import classes, exceptions, family, variable_types
from .item import Site
from .keywords import EFFECT, METHOD, PROMISE, STATE, class_kinds, constructor, keywords

_MODIFIERS = ("public", "private", "abstract", "static")


def is_in_class_header(site: Site) -> bool:
    words = site.level.words
    begins_one = words[:1] in (["public"], ["abstract"]) or words in (["root"], ["state"])
    return site.level.region is Region.FILE and (begins_one or "class" in words)


def in_class_header(site: Site) -> list[Item]:
    words = site.level.words
    if "class" not in words:
        return (
            keywords("class")
            if words[-1] in ("root", "state")
            else keywords("class", *class_kinds(site.view.file.dialect))
        )
    if words[-1] != "extends":
        return keywords("extends") if words[-2:-1] == ["class"] else []
    table, is_state = site.view.program.table, "state" in words
    is_statej = site.view.file.dialect is Dialect.STATEJ
    itself = table.resolve(site.view.scope, words[-2])

    def can_be_extended(cls: Class) -> bool:
        fits = is_state or cls.kind is None if is_statej else bool(cls.root) == is_state
        return fits and not (isinstance(itself, Class) and cls.is_subclass_of(itself))

    return classes(site, can_be_extended)


def in_class(site: Site) -> list[Item]:
    written = site.level.words
    words = [word for word in written if word not in _MODIFIERS]
    if "throws" in words:
        return exceptions(site, as_variable=False) if words[-1] in ("throws", ",") else []
    is_fickle = site.view.file.dialect is Dialect.FICKLE
    root = site.owner.root if site.owner and is_fickle and "static" not in written else None
    if site.previous in ARROWS:
        return family(site, root, lambda cls: True)
    if "(" in words:
        if words[0] == "state" or {"=", ":"} & set(words):
            return []
        takes_effect = words[-1] == ")" and is_fickle
        takes_promise = root is not None and words.index("(") > 1 and not set(words) & set(ARROWS)
        return keywords("throws") + [EFFECT] * takes_effect + [PROMISE] * takes_promise
    methods = _overridable(site) if not {"static", "private", "abstract"} & set(written) else []
    if words:
        result = "".join(words).replace("boolean", "bool")
        return [_override(site, method, after_type=True) for method in methods if _result(method) == result]
    items = [_override(site, method, after_type=False) for method in methods]
    items += [
        *variable_types(site),
        *keywords("void", *[one for one in _MODIFIERS if one not in written]),
        METHOD,
    ]
    if len(site.around.levels) > 2:
        return items
    if site.owner and site.owner.kind and site.view.file.dialect is Dialect.STATEJ and not written:
        items += [*keywords("state"), STATE]
    if site.owner and site.owner.members.constructor.decl is None:
        items.append(constructor(site.owner.name))
    return items


def in_parameters(site: Site) -> list[Item]:
    return variable_types(site) if site.previous in ("", ",") else []


def _overridable(site: Site) -> list[Method]:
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


def _result(method: Method) -> str:
    return override_header(method).removeprefix("public ").split()[0].replace("boolean", "bool")


def _override(site: Site, method: Method, after_type: bool) -> Item:
    header, body = override_header(method).removeprefix("public "), override_body(method)
    typed = header.split(" ", 1)[1] if after_type else header
    detail = f"{'implement' if method.is_abstract else 'override'} {method}"
    if site.following == "(":
        return Item(header.split(" ", 1)[1], ItemKind.OVERRIDE, detail, plain=typed.partition("(")[0])
    return Item(
        header.split(" ", 1)[1],
        ItemKind.OVERRIDE,
        detail,
        snippet=f"{typed} {{\n\t${{0:{body}}}\n}}",
        plain=f"{typed} {{ {body} }}",
    )
